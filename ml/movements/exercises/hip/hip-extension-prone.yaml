code: hip-extension-prone
body_area: lower
regions: [hip, back_core]
category: strength
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 1, rest_s: 45}
easier: [hip-extension-standing]
harder: [bridge-one-leg]
movement:
  position: lying_on_front
  poses:
    - angles:
        hip: {flexion: -15}
        knee: {flexion: 2}
        ankle: {dorsiflexion: -40}
      lifts: [knee]
      seconds: 1.6
  view: {around_deg: 95, above_deg: 12}
text:
  en:
    name: Leg raise, lying on your front
    synonyms: [prone hip extension, prone leg lift, prone straight leg raise]
    equipment: bed or mat
    starting_position: Lie on your front with your legs straight.
    steps:
      - Squeeze your buttock and lift your [left|right] leg a little, with the knee straight.
      - Pause, with both hip bones on the bed.
      - Lower the leg slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting so high that the back arches.
      - Rolling the pelvis.
      - Bending the knee.
    precautions:
      - If your back aches, put a pillow under your stomach. Stop if pain runs down the leg.
      - After a hip replacement from the front, take the leg behind you only as far as your surgeon
        allows.
  it:
    name: Sollevamento della gamba a pancia in giù
    synonyms: [estensione dell'anca da proni, alzata della gamba da proni]
    equipment: letto o tappetino
    starting_position: Si sdrai a pancia in giù con le gambe distese.
    steps:
      - Stringa il gluteo e sollevi un poco la gamba [sinistra|destra], con il ginocchio dritto.
      - Resti così, con entrambi i lati del bacino appoggiati.
      - Riabbassi lentamente la gamba.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Salire tanto da inarcare la schiena.
      - Ruotare il bacino.
      - Piegare il ginocchio.
    precautions:
      - Se la schiena fa male, metta un cuscino sotto la pancia. Si fermi se il dolore scende lungo
        la gamba.
      - Dopo una protesi d'anca per via anteriore, porti indietro la gamba solo quanto consente il
        chirurgo.
