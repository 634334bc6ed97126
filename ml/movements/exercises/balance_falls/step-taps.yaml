code: step-taps
body_area: lower
regions: [balance_falls, hip, transfers_walking]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [both_thighs, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [L.BA.001]
harder: [L.BA.009]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 50}
        knee: {flexion: 80}
        ankle: {dorsiflexion: 10}
        other_hip: {abduction: -5}
        other_ankle: {inversion: -5}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        hip: {flexion: 54}
        knee: {flexion: 55}
        ankle: {dorsiflexion: -2}
      rests: {forefoot: step}
      seconds: 0.4
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Step taps
    synonyms: [toe taps on a step, alternate step taps, stair taps, step touch]
    equipment: step
    starting_position: Stand facing a low, firm step or the bottom stair.
    steps:
      - Lift your [left|right] foot and tap the top of the step lightly.
      - Bring the foot back to the floor.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Putting weight on the step.
      - Catching the toes on the edge.
      - Swinging the leg round instead of lifting the knee.
    precautions:
      - Use a step that cannot slide, with a rail or counter within reach.
      - Do this only once you are allowed to put your full weight on each leg.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Tocchi sul gradino
    synonyms: [tocchi alternati sul gradino, toccare lo scalino con il piede]
    equipment: gradino
    starting_position: Si metta di fronte a un gradino basso e stabile, o al primo scalino.
    steps:
      - Sollevi il piede [sinistro|destro] e tocchi leggermente il piano del gradino.
      - Riporti il piede a terra.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Caricare il peso sul gradino.
      - Urtare il bordo con la punta.
      - Far girare la gamba di lato invece di alzare il ginocchio.
    precautions:
      - Usi un gradino che non scivola, con un corrimano o un appoggio a portata di mano.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
