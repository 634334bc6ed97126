code: neck-rotation
body_area: trunk
regions: [neck]
category: mobility
sides: in_turn
joint: neck
plane: transverse
phone: cannot_feel_it
sensors: [head]
dose: {sets: 1, repetitions: 10, hold_s: 2, times_a_day: 3}
harder: [neck-side-bend]
movement:
  position: sitting
  poses:
    - angles:
        neck: {rotation: 32}
        head: {rotation: 35}
      seconds: 2
  view: {around_deg: 10, above_deg: 8}
text:
  en:
    name: Head turn
    synonyms: [cervical rotation, neck rotation, look over the shoulder, neck AROM]
    equipment: chair
    starting_position: Sit tall with your feet flat and your hands on your thighs.
    steps:
      - Turn your head slowly to the [left|right], as far as is comfortable.
      - Pause, then turn back to the front.
    change_sides: Then do the same on the other side.
    mistakes:
      - Turning the shoulders too.
      - Letting the chin lift or drop.
    precautions:
      - Stop if you feel dizzy. With double vision, slurred speech or sudden weakness, call emergency services.
      - Stop and tell your therapist if pain, tingling or numbness spreads down an arm.
      - After a neck injury or operation, or with rheumatoid arthritis, ask your therapist first.
  it:
    name: Rotazione del collo
    synonyms: [rotazione cervicale, girare la testa]
    equipment: sedia
    starting_position: Sieda con la schiena dritta, i piedi a terra e le mani sulle cosce.
    steps:
      - Giri lentamente la testa verso [sinistra|destra], fin dove riesce senza dolore.
      - Resti lì un momento, poi torni al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Ruotare anche le spalle.
      - Alzare o abbassare il mento.
    precautions:
      - Si fermi se ha capogiri. Se vede doppio, parla a fatica o perde forza all'improvviso, chiami i soccorsi.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo un braccio.
      - Dopo un trauma o un intervento al collo, o se ha l'artrite reumatoide, chieda prima al fisioterapista.
