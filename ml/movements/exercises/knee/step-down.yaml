code: step-down
body_area: lower
regions: [knee, hip, transfers_walking]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: thigh
sensors: [thigh, ankle, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [L.BA.009]
movement:
  position: standing
  start:
    angles:
      other_shoulder: {flexion: 2, abduction: 18, external_rotation: 20}
      other_elbow: {flexion: 34, supination: -85}
      other_wrist: {flexion: -42}
      other_fingers: {flexion: 5}
    rests: {other_palm: counter, both_feet: step}
  poses:
    - angles:
        pelvis: {tilt: 4, side_bend: 0, rotation: 0}
        hip: {flexion: 14, abduction: -4}
        knee: {flexion: 18}
        ankle: {dorsiflexion: 8, inversion: -4}
        other_hip: {flexion: 32}
        other_knee: {flexion: 24}
        other_ankle: {dorsiflexion: 2}
      lifts: [other_foot]
      seconds: 0.7
      stops: false
    - angles:
        pelvis: {tilt: 18, side_bend: 0, rotation: 0}
        lower_back: {side_bend: 0}
        upper_back: {side_bend: 0}
        neck: {flexion: -6}
        hip: {flexion: 64}
        knee: {flexion: 76}
        ankle: {dorsiflexion: 30}
        other_hip: {flexion: 46}
        other_knee: {flexion: 3}
        other_ankle: {dorsiflexion: -4}
        shoulder: {flexion: 40}
      slides: {other_heel: floor}
      seconds: 1.3
  sizes_m: {step: 0.1, counter: 1.02}
  view: {around_deg: 75, above_deg: 8}
text:
  en:
    name: Step-down
    synonyms: [forward step-down, eccentric step-down, heel tap, step downs]
    equipment: low step, rail or counter
    starting_position: Stand on a low step with your toes at its edge and your [right|left] hand on
      a rail or counter.
    steps:
      - Reach your [right|left] foot forward off the step.
      - Bend your [left|right] knee slowly, until the other heel just touches the floor.
      - Straighten the knee and bring the foot back onto the step.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the bent knee fall inward.
      - Letting one side of the pelvis drop.
      - Landing with your weight on the lower foot.
    precautions:
      - Use a step that cannot slide, and a lower one if it hurts behind the kneecap.
      - After knee surgery, wait until your therapist says that the leg can control your whole
        weight.
  it:
    name: Discesa dal gradino
    synonyms: [step down, discesa controllata, discesa eccentrica]
    equipment: gradino basso, corrimano o piano d'appoggio
    starting_position: Stia su un gradino basso, con le punte dei piedi sul bordo e la mano
      [destra|sinistra] sul corrimano o su un piano.
    steps:
      - Porti il piede [destro|sinistro] in avanti, fuori dal gradino.
      - Pieghi lentamente il ginocchio [sinistro|destro], finché l'altro tallone sfiora il
        pavimento.
      - Distenda il ginocchio e riporti il piede sul gradino.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar cadere verso l'interno il ginocchio piegato.
      - Lasciar scendere un lato del bacino.
      - Scaricare il peso sul piede che scende.
    precautions:
      - Usi un gradino che non scivola, e uno più basso se sente dolore dietro la rotula.
      - Dopo un intervento al ginocchio, attenda che il fisioterapista confermi che la gamba
        controlla tutto il suo peso.
