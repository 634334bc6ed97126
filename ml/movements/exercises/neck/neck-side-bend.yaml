code: neck-side-bend
body_area: trunk
regions: [neck]
category: mobility
sides: in_turn
joint: neck
plane: frontal
phone: cannot_feel_it
sensors: [head]
dose: {sets: 1, repetitions: 10, hold_s: 2, times_a_day: 3}
easier: [neck-rotation]
harder: [neck-side-stretch]
movement:
  position: sitting
  poses:
    - angles:
        neck: {side_bend: 28}
        head: {side_bend: 8}
      seconds: 2
  view: {around_deg: 0, above_deg: 5}
text:
  en:
    name: Head tilt to the side
    synonyms: [cervical side flexion, lateral flexion, ear to shoulder, neck side bend]
    equipment: chair
    starting_position: Sit tall with your feet flat and your hands on your thighs.
    steps:
      - Tilt your [left|right] ear slowly toward your [left|right] shoulder, looking ahead.
      - Pause, then bring your head upright.
    change_sides: Then do the same on the other side.
    mistakes:
      - Lifting the shoulder to meet the ear.
      - Turning the face as you tilt.
    precautions:
      - Stop if you feel dizzy. With double vision, slurred speech or sudden weakness, call emergency services.
      - Stop and tell your therapist if pain, tingling or numbness spreads down an arm.
      - After a neck injury or operation, or with rheumatoid arthritis, ask your therapist first.
  it:
    name: Inclinazione laterale del collo
    synonyms: [flessione laterale cervicale, orecchio alla spalla]
    equipment: sedia
    starting_position: Sieda con la schiena dritta, i piedi a terra e le mani sulle cosce.
    steps:
      - Avvicini lentamente l'orecchio [sinistro|destro] alla spalla [sinistra|destra], guardando avanti.
      - Resti lì un momento, poi raddrizzi la testa.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Alzare la spalla verso l'orecchio.
      - Girare il viso mentre inclina la testa.
    precautions:
      - Si fermi se ha capogiri. Se vede doppio, parla a fatica o perde forza all'improvviso, chiami i soccorsi.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo un braccio.
      - Dopo un trauma o un intervento al collo, o se ha l'artrite reumatoide, chieda prima al fisioterapista.
