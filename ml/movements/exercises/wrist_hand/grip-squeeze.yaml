code: grip-squeeze
body_area: upper
regions: [wrist_hand]
category: strength
sides: one_side
joint: fingers
plane: sagittal
phone: cannot_feel_it
muscle: flexor digitorum superficialis
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 2, rest_s: 30}
easier: [hand-open-close]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 26, abduction: 4, external_rotation: -10}
      elbow: {flexion: 62, supination: 50}
      wrist: {flexion: -5}
      fingers: {flexion: 45}
    rests: {forearm: table}
  poses:
    - angles:
        wrist: {flexion: -10}
        fingers: {flexion: 120}
      seconds: 1
  sizes_m: {table: 0.7}
  props:
    - {kind: ball, at: hand}
  view: {around_deg: 30, above_deg: 35}
  highlights: [hand, fingertips]
text:
  en:
    name: Grip squeeze
    synonyms: [grip strengthening, hand squeeze, putty squeeze, stress ball, power grip]
    equipment: chair, table, soft ball or rolled sock
    starting_position: Rest your [left|right] forearm on a table, with a soft ball in the hand.
    steps:
      - Squeeze the ball with all the fingers of your [left|right] hand.
      - Hold the squeeze, then let the hand relax fully.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Curling the wrist forward as you squeeze.
      - Holding your breath.
    precautions:
      - After a tendon repair in the hand, do not squeeze until your surgeon allows it.
      - If the hand tends to stay closed after a stroke, ask your therapist first.
  it:
    name: Presa con la pallina
    synonyms: [rinforzo della presa, stringere la pallina, presa di forza]
    equipment: sedia, tavolo, pallina morbida o calzino arrotolato
    starting_position: Appoggi l'avambraccio [sinistro|destro] sul tavolo, con una pallina morbida in mano.
    steps:
      - Stringa la pallina con tutte le dita della mano [sinistra|destra].
      - Mantenga la stretta, poi rilassi del tutto la mano.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Piegare il polso in avanti mentre stringe.
      - Trattenere il respiro.
    precautions:
      - Dopo la riparazione di un tendine della mano, non stringa finché il chirurgo non lo consente.
      - Se dopo un ictus la mano tende a restare chiusa, chieda prima al fisioterapista.
