code: ball-squeeze
body_area: lower
regions: [hip, knee]
category: strength
sides: together
joint: hip
plane: frontal
phone: cannot_feel_it
muscle: adductor longus
dose: {sets: 2, repetitions: 10, hold_s: 5, times_a_day: 1, rest_s: 30}
harder: [bridge]
movement:
  position: sitting
  start:
    angles:
      both_hips: {abduction: 8}
      both_shoulders: {flexion: -2, abduction: 14, external_rotation: 0}
      both_elbows: {flexion: 14, supination: 0}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 50}
  poses:
    - angles:
        both_hips: {abduction: 5, external_rotation: -3}
      seconds: 1
  props:
    - {kind: ball, at: knee, to: other_knee}
  view: {around_deg: 25, above_deg: 18}
  highlights: [both_thighs]
text:
  en:
    name: Ball squeeze between the knees
    synonyms: [isometric hip adduction, adductor squeeze, pillow squeeze, inner thigh squeeze]
    equipment: chair, soft ball or folded pillow
    starting_position: Sit tall with your feet flat and a soft ball or a folded pillow between your
      knees.
    steps:
      - Squeeze the ball with both knees.
      - Keep squeezing, and go on breathing.
      - Relax, without dropping the ball.
    mistakes:
      - Holding your breath.
      - Pressing with one leg only.
    precautions:
      - After a hip replacement, use a high chair and a ball large enough to keep your knees apart.
      - Squeeze more gently if it hurts in the groin or at the front of the pelvis.
  it:
    name: Stringere la palla tra le ginocchia
    synonyms: [isometria degli adduttori, adduzione isometrica, stringere il cuscino]
    equipment: sedia, palla morbida o cuscino piegato
    starting_position: Si sieda con la schiena dritta, i piedi a terra e una palla morbida o un
      cuscino piegato tra le ginocchia.
    steps:
      - Stringa la palla con entrambe le ginocchia.
      - Mantenga la stretta e continui a respirare.
      - Si rilassi, senza far cadere la palla.
    mistakes:
      - Trattenere il respiro.
      - Premere con una gamba sola.
    precautions:
      - Dopo una protesi d'anca, usi una sedia alta e una palla abbastanza grande da tenere separate
        le ginocchia.
      - Stringa meno se sente dolore all'inguine o al pube.
