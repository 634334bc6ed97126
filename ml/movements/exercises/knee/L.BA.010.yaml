code: L.BA.010
body_area: lower
regions: [knee, hip, balance_falls]
category: strength
sides: in_turn
joint: knee
plane: sagittal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 8, times_a_day: 1, rest_s: 60}
easier: [L.BA.004, L.BS.001]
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
        hip: {flexion: 40}
        knee: {flexion: 55}
        ankle: {dorsiflexion: 5}
        other_hip: {flexion: -4}
        other_knee: {flexion: 4}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 4}
        hip: {flexion: 39}
        knee: {flexion: 20}
        ankle: {dorsiflexion: -14}
        other_hip: {flexion: -18}
        other_knee: {flexion: 16}
        other_ankle: {dorsiflexion: 22}
      lifts: [other_heel]
      rests: {foot: floor}
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 5}
        hip: {flexion: 74}
        knee: {flexion: 82}
        other_hip: {flexion: 12}
        other_knee: {flexion: 91}
        other_ankle: {dorsiflexion: 24}
      seconds: 0.9
  view: {around_deg: 80, above_deg: 6}
text:
  en:
    name: Free lunge, forward
    synonyms: [forward lunge, front lunge, anterior lunge]
    starting_position: Stand tall with your feet hip-width apart and your hands on your hips.
    steps:
      - Take a long step forward with your [left|right] foot.
      - Bend both knees and lower your body, letting the back heel lift.
      - Push through the front foot and step back to standing.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the front knee fall inward.
      - Tipping the trunk forward.
      - Hitting the floor with the back knee.
    precautions:
      - After knee or hip surgery, lunge only when your therapist says so, and only as deep as you
        were shown.
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
  it:
    name: Affondo libero in avanti
    synonyms: [affondo frontale, affondo anteriore]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e le mani sui fianchi.
    steps:
      - Faccia un lungo passo avanti con il piede [sinistro|destro].
      - Pieghi entrambe le ginocchia e scenda, lasciando salire il tallone dietro.
      - Spinga sul piede davanti e torni alla posizione di partenza.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar cadere verso l'interno il ginocchio davanti.
      - Inclinare il busto in avanti.
      - Battere a terra il ginocchio dietro.
    precautions:
      - Dopo un intervento al ginocchio o all'anca, faccia gli affondi solo quando lo indica il
        fisioterapista e scenda solo quanto le è stato mostrato.
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
