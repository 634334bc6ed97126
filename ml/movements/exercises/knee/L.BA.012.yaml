code: L.BA.012
body_area: lower
regions: [knee, hip, balance_falls]
category: strength
sides: in_turn
joint: knee
plane: frontal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 8, times_a_day: 1, rest_s: 60}
easier: [L.BA.006, L.BS.001]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: -28, abduction: 36, external_rotation: -46}
      both_elbows: {flexion: 92, supination: -20}
      both_wrists: {flexion: -25}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        hip: {flexion: 26, abduction: 12}
        knee: {flexion: 42}
        ankle: {dorsiflexion: 8}
        other_hip: {abduction: 3}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 6, side_bend: 0}
        hip: {flexion: 16, abduction: 20}
        knee: {flexion: 18}
        ankle: {dorsiflexion: 8, inversion: 20}
        other_hip: {flexion: 8, abduction: 21}
        other_knee: {flexion: 3}
        other_ankle: {inversion: 21}
      rests: {foot: floor}
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 28, side_bend: 3, rotation: -2}
        neck: {flexion: -14}
        hip: {flexion: 73}
        knee: {flexion: 63}
        ankle: {inversion: 10}
        other_knee: {flexion: 2}
        other_ankle: {inversion: 32}
      seconds: 0.9
  view: {around_deg: 20, above_deg: 8}
text:
  en:
    name: Free lunge, sideways
    synonyms: [side lunge, lateral lunge]
    starting_position: Stand tall with your hands on your hips and clear floor on each side.
    steps:
      - Take a wide step to the side with your [left|right] foot.
      - Bend that knee and push your hips back, keeping your [right|left] leg straight.
      - Push off the bent leg and come back to standing.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the bent knee fall inward.
      - Lifting a heel.
      - Rounding the back.
    precautions:
      - After knee or hip surgery, lunge only when your therapist says so, and only as deep as you
        were shown.
      - Shorten the step if it pulls in your groin, and keep a firm support within reach.
  it:
    name: Affondo libero di lato
    synonyms: [affondo laterale, squat laterale]
    starting_position: Stia in piedi con le mani sui fianchi e spazio libero ai lati.
    steps:
      - Faccia un passo largo di lato con il piede [sinistro|destro].
      - Pieghi quel ginocchio e porti indietro il bacino, tenendo tesa la gamba [destra|sinistra].
      - Spinga sulla gamba piegata e torni alla posizione di partenza.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar cadere verso l'interno il ginocchio piegato.
      - Sollevare un tallone.
      - Incurvare la schiena.
    precautions:
      - Dopo un intervento al ginocchio o all'anca, faccia gli affondi solo quando lo indica il
        fisioterapista e scenda solo quanto le è stato mostrato.
      - Accorci il passo se sente tirare all'inguine e tenga un appoggio stabile a portata di mano.
