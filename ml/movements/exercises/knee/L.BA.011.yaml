code: L.BA.011
body_area: lower
regions: [knee, hip, balance_falls]
category: strength
sides: in_turn
joint: knee
plane: sagittal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 8, times_a_day: 1, rest_s: 60}
easier: [L.BA.005, L.BS.001]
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
        hip: {flexion: 18}
        knee: {flexion: 40}
        ankle: {dorsiflexion: 12}
        other_hip: {flexion: 8}
        other_knee: {flexion: 9}
      lifts: [foot]
      seconds: 0.3
      stops: false
    - angles:
        pelvis: {tilt: 7}
        hip: {flexion: 0}
        knee: {flexion: 48}
        ankle: {dorsiflexion: 8}
        other_hip: {flexion: 25}
        other_knee: {flexion: 28}
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 10}
        hip: {flexion: -16}
        knee: {flexion: 20}
        ankle: {dorsiflexion: 10}
        toes: {extension: 36}
        other_hip: {flexion: 48}
        other_knee: {flexion: 50}
      rests: {forefoot: floor}
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 8}
        other_hip: {flexion: 74}
        other_knee: {flexion: 83}
        hip: {flexion: 15}
        knee: {flexion: 89}
        ankle: {dorsiflexion: 28}
      seconds: 0.9
  view: {around_deg: 80, above_deg: 6}
text:
  en:
    name: Free lunge, backward
    synonyms: [reverse lunge, backward lunge, step-back lunge]
    starting_position: Stand tall with your hands on your hips and clear floor behind you.
    steps:
      - Take a long step back with your [left|right] foot, onto its toes.
      - Bend both knees and lower your body, keeping the front heel down.
      - Push through the front foot and come back to standing.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the front knee fall inward.
      - Putting the back foot directly behind the front one.
      - Hitting the floor with the back knee.
    precautions:
      - After knee or hip surgery, lunge only when your therapist says so, and only as deep as you
        were shown.
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
  it:
    name: Affondo libero all'indietro
    synonyms: [affondo posteriore, affondo indietro]
    starting_position: Stia in piedi con le mani sui fianchi e spazio libero dietro di sé.
    steps:
      - Faccia un lungo passo indietro con il piede [sinistro|destro], appoggiando la punta.
      - Pieghi entrambe le ginocchia e scenda, con il tallone davanti a terra.
      - Spinga sul piede davanti e torni alla posizione di partenza.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar cadere verso l'interno il ginocchio davanti.
      - Mettere i piedi sulla stessa linea.
      - Battere a terra il ginocchio dietro.
    precautions:
      - Dopo un intervento al ginocchio o all'anca, faccia gli affondi solo quando lo indica il
        fisioterapista e scenda solo quanto le è stato mostrato.
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
