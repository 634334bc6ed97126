code: knee-bend-standing
body_area: lower
regions: [knee, balance_falls]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [knee-bend-seated, knee-bend-prone]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 13, abduction: 5}
      both_elbows: {flexion: 33, supination: -85}
      both_wrists: {flexion: -40}
      both_fingers: {flexion: 5}
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 0, side_bend: 0, rotation: 0}
        hip: {flexion: 11}
        knee: {flexion: 32}
        ankle: {dorsiflexion: 12}
        other_hip: {flexion: 2, abduction: -4}
        other_ankle: {inversion: -4}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {side_bend: 0, rotation: 0}
        hip: {flexion: 3}
        knee: {flexion: 95}
        ankle: {dorsiflexion: -10}
      seconds: 1.1
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Standing knee bend
    synonyms: [standing hamstring curl, standing knee flexion, heel to buttock, leg curl]
    equipment: kitchen counter
    starting_position: Stand tall, with both hands on a counter.
    steps:
      - Bend your [left|right] knee, bringing the heel up toward your buttock.
      - Pause, with your knees side by side.
      - Lower the foot slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Bringing the knee forward.
      - Leaning over the counter or arching the back.
    precautions:
      - After ACL surgery with a hamstring graft, or a meniscus repair, wait until your surgeon
        allows this.
      - Stand on the other leg only if it may take your full weight.
  it:
    name: Flessione del ginocchio in piedi
    synonyms: [tallone al gluteo, leg curl in piedi, rinforzo dei flessori]
    equipment: piano della cucina
    starting_position: Stia in piedi con entrambe le mani sul piano della cucina.
    steps:
      - Pieghi il ginocchio [sinistro|destro], portando il tallone verso il gluteo.
      - Resti così, con le ginocchia una accanto all'altra.
      - Riabbassi lentamente il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Portare avanti il ginocchio.
      - Piegarsi sul piano o inarcare la schiena.
    precautions:
      - Dopo una ricostruzione del crociato con i tendini flessori, o una sutura del menisco,
        attenda il via libera del chirurgo.
      - Resti sull'altra gamba solo se può caricarvi tutto il peso.
