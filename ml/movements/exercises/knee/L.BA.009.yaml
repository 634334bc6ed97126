code: L.BA.009
body_area: lower
regions: [knee, hip, transfers_walking]
category: strength
sides: in_turn
joint: knee
plane: sagittal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [step-taps, mini-squat]
harder: [step-down]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 56}
        knee: {flexion: 85}
        ankle: {dorsiflexion: 12}
        other_hip: {abduction: -3}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 8}
        hip: {flexion: 61}
        knee: {flexion: 62}
        ankle: {dorsiflexion: 9}
        other_hip: {flexion: 3, abduction: 0}
        other_knee: {flexion: 2}
      rests: {foot: step}
      seconds: 0.4
    - angles:
        pelvis: {tilt: 12}
        hip: {flexion: 36}
        knee: {flexion: 40}
        ankle: {dorsiflexion: 16}
        other_hip: {flexion: 8}
        other_knee: {flexion: 38}
        other_ankle: {dorsiflexion: -10}
      lifts: [other_foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 5}
        hip: {flexion: 12}
        knee: {flexion: 13}
        other_hip: {flexion: 26}
        other_knee: {flexion: 58}
        other_ankle: {dorsiflexion: 10}
      seconds: 0.3
      stops: false
    - angles:
        pelvis: {tilt: 0}
        both_hips: {flexion: 2}
        both_knees: {flexion: 3}
        both_ankles: {dorsiflexion: 1}
      rests: {other_foot: step}
      seconds: 0.4
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Step-up
    synonyms: [step up, forward step-up, stair practice, step ups]
    equipment: step
    starting_position: Stand facing a low, firm step or the bottom stair.
    steps:
      - Put your whole [left|right] foot on the step.
      - Push through that foot to rise, and bring your [right|left] foot up beside it.
      - Step down backward with your [right|left] foot, then with your [left|right] foot.
    change_sides: Then do the same, leading with the other foot.
    mistakes:
      - Pushing off the lower foot instead of working the upper leg.
      - Letting the knee fall inward.
      - Leaving the heel over the edge.
    precautions:
      - Use a step that cannot slide, with a rail or counter within reach.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Salita sul gradino
    synonyms: [step up, salire il gradino, esercizio sulle scale]
    equipment: gradino
    starting_position: Si metta di fronte a un gradino basso e stabile, o al primo scalino.
    steps:
      - Appoggi tutto il piede [sinistro|destro] sul gradino.
      - Spinga su quel piede per salire e porti accanto il piede [destro|sinistro].
      - Scenda all'indietro con il piede [destro|sinistro], poi con il [sinistro|destro].
    change_sides: Poi faccia lo stesso partendo con l'altro piede.
    mistakes:
      - Spingersi con il piede a terra invece di usare la gamba sul gradino.
      - Lasciar cadere il ginocchio verso l'interno.
      - Lasciare il tallone fuori dal bordo.
    precautions:
      - Usi un gradino che non scivola, con un corrimano o un appoggio a portata di mano.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
