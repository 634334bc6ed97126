code: neck-nod
body_area: trunk
regions: [neck]
category: mobility
sides: together
joint: neck
plane: sagittal
phone: cannot_feel_it
sensors: [head]
dose: {sets: 1, repetitions: 10, hold_s: 2, times_a_day: 3}
harder: [chin-tuck]
movement:
  position: sitting
  poses:
    - angles:
        neck: {flexion: 28}
        head: {flexion: 18}
      seconds: 2
  view: {around_deg: 80, above_deg: 5}
text:
  en:
    name: Head nod
    synonyms: [cervical flexion, neck flexion, chin to chest, look down]
    equipment: chair
    starting_position: Sit tall with your feet flat and your hands on your thighs.
    steps:
      - Nod your chin down, then let your head bow slowly toward your chest.
      - Pause, then lift your head until you look ahead.
    mistakes:
      - Rounding the back.
      - Pulling on the head with your hands.
    precautions:
      - Stop if you feel dizzy. With double vision, slurred speech or sudden weakness, call emergency services.
      - Stop and tell your therapist if you feel tingling or a shock down your back, arms or legs.
      - After a neck injury or operation, or with rheumatoid arthritis, ask your therapist first.
  it:
    name: Flessione del collo
    synonyms: [flessione cervicale, mento al petto]
    equipment: sedia
    starting_position: Sieda con la schiena dritta, i piedi a terra e le mani sulle cosce.
    steps:
      - Abbassi il mento, poi lasci scendere lentamente la testa verso il petto.
      - Resti lì un momento, poi rialzi la testa fino a guardare avanti.
    mistakes:
      - Incurvare la schiena.
      - Tirare la testa con le mani.
    precautions:
      - Si fermi se ha capogiri. Se vede doppio, parla a fatica o perde forza all'improvviso, chiami i soccorsi.
      - Si fermi e avvisi il fisioterapista se sente formicolio o una scossa lungo la schiena, le braccia o le gambe.
      - Dopo un trauma o un intervento al collo, o se ha l'artrite reumatoide, chieda prima al fisioterapista.
