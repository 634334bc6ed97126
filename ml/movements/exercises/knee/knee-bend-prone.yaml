code: knee-bend-prone
body_area: lower
regions: [knee]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 1, rest_s: 30}
easier: [heel-slide]
harder: [knee-bend-standing]
movement:
  position: lying_on_front
  poses:
    - angles:
        knee: {flexion: 100}
        ankle: {dorsiflexion: -25}
      seconds: 2
  view: {around_deg: 95, above_deg: 14}
text:
  en:
    name: Knee bend, lying on your front
    synonyms: [prone knee flexion, prone hamstring curl, prone leg curl]
    equipment: bed
    starting_position: Lie on your front with your legs straight.
    steps:
      - Bend your [left|right] knee, bringing the heel toward your buttock.
      - Pause, with your hips flat on the bed.
      - Lower the foot slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the hip off the bed.
      - Letting the foot drift to one side.
    precautions:
      - After ACL surgery with a hamstring graft, or a meniscus repair, wait until your surgeon
        allows this.
      - Do not lie on a fresh wound. If your back aches, put a pillow under your stomach.
  it:
    name: Flessione del ginocchio a pancia in giù
    synonyms: [flessione del ginocchio da proni, leg curl da proni]
    equipment: letto
    starting_position: Si sdrai a pancia in giù con le gambe distese.
    steps:
      - Pieghi il ginocchio [sinistro|destro], portando il tallone verso il gluteo.
      - Resti così, con il bacino ben appoggiato.
      - Riabbassi lentamente il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Staccare l'anca dal letto.
      - Lasciar cadere il piede di lato.
    precautions:
      - Dopo una ricostruzione del crociato con i tendini flessori, o una sutura del menisco,
        attenda il via libera del chirurgo.
      - Non si sdrai su una ferita recente. Se la schiena fa male, metta un cuscino sotto la pancia.
