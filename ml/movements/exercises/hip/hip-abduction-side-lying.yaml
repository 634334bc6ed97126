code: hip-abduction-side-lying
body_area: lower
regions: [hip, knee]
category: strength
sides: one_side
joint: hip
plane: frontal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 1, rest_s: 45}
easier: [clam, hip-abduction-standing]
movement:
  position: lying_on_side
  start:
    angles:
      hip: {flexion: 0, abduction: -12}
      knee: {flexion: 2}
      ankle: {dorsiflexion: 0}
      other_hip: {flexion: 38}
      other_knee: {flexion: 70}
  poses:
    - angles:
        hip: {abduction: 27}
      seconds: 1.8
  view: {around_deg: -85, above_deg: 15}
text:
  en:
    name: Side-lying leg raise
    synonyms: [side-lying hip abduction, side leg lift, lateral leg raise, gluteus medius]
    equipment: bed or mat, pillow
    starting_position: Lie on your [right|left] side, with the lower knee bent and your [left|right]
      leg straight, in line with your body.
    steps:
      - Lift the top leg, with the toes pointing forward.
      - Pause, without rolling backward.
      - Lower the leg slowly.
    change_sides: Then turn over and do the same with the other leg.
    mistakes:
      - Letting the leg drift forward.
      - Turning the toes up to the ceiling.
      - Rolling the pelvis back.
    precautions:
      - After a hip replacement, lie on your side only when allowed, with a pillow between your
        legs.
      - After a repair of the muscles at the side of the hip, wait until your surgeon allows this.
  it:
    name: Sollevamento della gamba sul fianco
    synonyms: [abduzione dell'anca in decubito laterale, medio gluteo, alzata laterale della gamba]
    equipment: letto o tappetino, cuscino
    starting_position: Si sdrai sul fianco [destro|sinistro], con il ginocchio di sotto piegato e la
      gamba [sinistra|destra] tesa, in linea con il corpo.
    steps:
      - Sollevi la gamba di sopra, con la punta del piede in avanti.
      - Resti così, senza ruotare all'indietro.
      - Riabbassi lentamente la gamba.
    change_sides: Poi si giri sull'altro fianco e faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar andare la gamba in avanti.
      - Girare la punta del piede verso il soffitto.
      - Ruotare il bacino all'indietro.
    precautions:
      - Dopo una protesi d'anca, si metta sul fianco solo quando ne ha il permesso, con un cuscino
        tra le gambe.
      - Dopo una riparazione dei muscoli laterali dell'anca, attenda il via libera del chirurgo.
