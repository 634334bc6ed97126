code: clam
body_area: lower
regions: [hip, knee]
category: strength
sides: one_side
joint: hip
plane: transverse
phone: thigh
sensors: [thigh, waist]
dose: {sets: 2, repetitions: 12, hold_s: 2, times_a_day: 1, rest_s: 30}
easier: [knee-fall-out]
harder: [hip-abduction-side-lying]
movement:
  position: lying_on_side
  start:
    angles:
      hip: {flexion: 45, abduction: -13, external_rotation: -4}
      other_hip: {flexion: 45}
      both_knees: {flexion: 90}
    touches: {ankle: other_ankle}
  poses:
    - angles:
        hip: {flexion: 36, abduction: 17, external_rotation: 40}
        knee: {flexion: 90}
      seconds: 1.5
  view: {around_deg: -62, above_deg: 16}
  highlights: [hip, thigh]
text:
  en:
    name: Clam
    synonyms: [clamshell, clam shell, side-lying hip external rotation, gluteus medius]
    equipment: bed or mat, pillow
    starting_position: Lie on your [right|left] side, with your hips and knees bent and your heels
      together.
    steps:
      - Keep your heels touching, and lift your [left|right] knee.
      - Pause, without rolling backward.
      - Lower the knee slowly.
    change_sides: Then turn over and do the same with the other leg.
    mistakes:
      - Rolling the pelvis back to get the knee higher.
      - Letting the heels come apart.
    precautions:
      - After a hip replacement, do this only when your surgeon allows it, with a pillow between
        your knees.
      - Stop if it brings on a sharp pain at the side of the hip.
  it:
    name: Conchiglia
    synonyms: [clamshell, rotazione esterna dell'anca sul fianco, apertura del ginocchio sul fianco]
    equipment: letto o tappetino, cuscino
    starting_position: Si sdrai sul fianco [destro|sinistro], con anche e ginocchia piegate e i
      talloni uniti.
    steps:
      - Tenga i talloni a contatto e sollevi il ginocchio [sinistro|destro].
      - Resti così, senza ruotare all'indietro.
      - Riabbassi lentamente il ginocchio.
    change_sides: Poi si giri sull'altro fianco e faccia lo stesso con l'altra gamba.
    mistakes:
      - Ruotare il bacino all'indietro per salire di più.
      - Separare i talloni.
    precautions:
      - Dopo una protesi d'anca, lo faccia solo quando il chirurgo lo consente, con un cuscino tra
        le ginocchia.
      - Si fermi se compare un dolore acuto sul lato dell'anca.
