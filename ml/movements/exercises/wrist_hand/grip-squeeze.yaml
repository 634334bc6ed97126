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
      shoulder: {flexion: 34, abduction: 5, external_rotation: 0}
      elbow: {flexion: 115, supination: -20}
      wrist: {flexion: -5}
      fingers: {flexion: 25}
    rests: {elbow: table}
  poses:
    - angles:
        wrist: {flexion: -20}
        fingers: {flexion: 130}
      seconds: 1
  props:
    - {kind: ball, at: hand}
  view: {around_deg: -35, above_deg: 10}
text:
  en:
    name: Grip squeeze
    synonyms: [grip strengthening, hand squeeze, putty squeeze, stress ball, power grip]
    equipment: chair, table, soft ball or rolled sock
    starting_position: Rest your [left|right] elbow on a table, with a soft ball in the hand.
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
    starting_position: Appoggi il gomito [sinistro|destro] sul tavolo, con una pallina morbida in mano.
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
