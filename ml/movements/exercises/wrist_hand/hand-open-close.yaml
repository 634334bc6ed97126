code: hand-open-close
body_area: upper
regions: [wrist_hand, arm_after_stroke]
category: mobility
sides: one_side
joint: fingers
plane: sagittal
phone: cannot_feel_it
muscle: flexor digitorum superficialis
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 30}
harder: [grip-squeeze]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 34, abduction: 5, external_rotation: 0}
      elbow: {flexion: 128, supination: -70}
      wrist: {flexion: -5}
      fingers: {flexion: -5}
    rests: {elbow: table}
  poses:
    - angles:
        wrist: {flexion: -20}
        fingers: {flexion: 165}
      seconds: 1.2
  view: {around_deg: -5, above_deg: 8}
text:
  en:
    name: Open and close the hand
    synonyms: [make a fist, fist pumps, finger flexion and extension, hand pumps]
    equipment: chair, table
    starting_position: Rest your [left|right] elbow on a table, with the hand up and open.
    steps:
      - Close your [left|right] hand into a gentle fist, with the thumb outside.
      - Open it, and spread the fingers as wide as you can.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Opening the fingers only halfway.
      - Rushing.
    precautions:
      - After a tendon repair in the hand, do only the movements that your hand therapist has shown you.
      - Take off any rings if the hand is swollen.
  it:
    name: Aprire e chiudere la mano
    synonyms: [pugno, flesso-estensione delle dita, apertura della mano]
    equipment: sedia, tavolo
    starting_position: Appoggi il gomito [sinistro|destro] sul tavolo, con la mano in alto e aperta.
    steps:
      - Chiuda la mano [sinistra|destra] a pugno senza stringere, con il pollice all'esterno.
      - La apra e allarghi le dita il più possibile.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Aprire le dita solo a metà.
      - Andare di fretta.
    precautions:
      - Dopo la riparazione di un tendine della mano, faccia solo i movimenti mostrati dal terapista.
      - Tolga gli anelli se la mano è gonfia.
