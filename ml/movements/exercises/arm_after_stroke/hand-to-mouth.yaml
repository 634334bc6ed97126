code: hand-to-mouth
body_area: upper
regions: [arm_after_stroke, elbow]
category: coordination
sides: one_side
joint: elbow
plane: sagittal
phone: wrist
sensors: [wrist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [table-wipe]
harder: [pouring]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 30, abduction: 6, external_rotation: -12}
      elbow: {flexion: 58, supination: 0}
      wrist: {flexion: -15}
      fingers: {flexion: 95}
    slides: {wrist: table}
  poses:
    - angles:
        shoulder: {flexion: 64, abduction: -3, external_rotation: -33}
        elbow: {flexion: 130, supination: -25}
        wrist: {flexion: -10, radial_deviation: -15}
      lifts: [wrist]
      seconds: 2
  props:
    - {kind: cup, at: hand}
  view: {around_deg: 65}
text:
  en:
    name: Hand to mouth
    synonyms: [drinking task, cup to mouth, feeding practice, task practice]
    equipment: chair, table, empty plastic cup
    starting_position: Sit at a table, with your [left|right] hand around an empty cup.
    steps:
      - Lift the cup to your lips with your [left|right] hand, keeping your head up.
      - Put it gently back on the table.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Bringing the head down to the cup.
      - Lifting the elbow out to the side.
    precautions:
      - Keep the cup empty, above all if swallowing is hard or the hand feels little.
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
  it:
    name: Mano alla bocca
    synonyms: [gesto del bere, bicchiere alla bocca, esercizio funzionale]
    equipment: sedia, tavolo, bicchiere di plastica vuoto
    starting_position: Sieda al tavolo, con la mano [sinistra|destra] intorno a un bicchiere vuoto.
    steps:
      - Porti il bicchiere alle labbra con la mano [sinistra|destra], tenendo alta la testa.
      - Lo riappoggi piano sul tavolo.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Abbassare la testa verso il bicchiere.
      - Alzare il gomito di lato.
    precautions:
      - Tenga il bicchiere vuoto, soprattutto se deglutisce a fatica o ha poca sensibilità alla mano.
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
