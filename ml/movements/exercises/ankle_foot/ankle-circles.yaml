code: ankle-circles
body_area: lower
regions: [ankle_foot]
category: mobility
sides: one_side
joint: ankle
plane: several
phone: foot
sensors: [foot, ankle]
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 15}
easier: [ankle-pumps]
harder: [ankle-band-push]
movement:
  position: sitting_legs_out
  start:
    angles:
      hip: {flexion: 69}
      knee: {flexion: 5}
      ankle: {dorsiflexion: 10}
    lifts: [heel]
    slides: {shin: roll}
    seconds: 0.6
  poses:
    - angles:
        ankle: {dorsiflexion: -15, inversion: -14, toe_out: 16}
      seconds: 0.6
    - angles:
        ankle: {dorsiflexion: -42, inversion: 0, toe_out: 0}
      seconds: 0.6
      turning_point: true
    - angles:
        ankle: {dorsiflexion: -15, inversion: 22, toe_out: -16}
      seconds: 0.6
  returns: flowing
  sizes_m: {roll: 0.1}
  view: {around_deg: 45, above_deg: 22}
text:
  en:
    name: Ankle circles
    synonyms: [ankle rotations, foot circles, ankle circumduction]
    equipment: bed, rolled towel
    starting_position: Sit on the bed with a rolled towel under your [left|right] calf, so that the
      heel is free.
    steps:
      - Draw a large, slow circle with the toes of your [left|right] foot.
      - Keep the knee still, so that only the ankle moves.
      - Circle the other way in your next set.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Rolling the whole leg.
      - Cutting off the stiff part of the circle.
    precautions:
      - After a sprain, turn the sole inward only as far as is free of pain. After a fracture or
        surgery, wait until you are allowed to.
  it:
    name: Circonduzioni della caviglia
    synonyms: [cerchi con il piede, rotazioni della caviglia]
    equipment: letto, asciugamano arrotolato
    starting_position: Si sieda sul letto con un asciugamano arrotolato sotto il polpaccio
      [sinistro|destro], in modo che il tallone sia libero.
    steps:
      - Disegni un cerchio ampio e lento con la punta del piede [sinistro|destro].
      - Tenga fermo il ginocchio, in modo da muovere solo la caviglia.
      - Nella serie successiva giri nell'altro senso.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Ruotare tutta la gamba.
      - Saltare la parte più rigida del cerchio.
    precautions:
      - Dopo una distorsione, giri la pianta verso l'interno solo finché non fa male. Dopo una
        frattura o un intervento, attenda di averne il permesso.
