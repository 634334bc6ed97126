code: reach-forward-standing
body_area: full
regions: [balance_falls]
category: coordination
sides: together
joint: hip
plane: sagittal
phone: trunk
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 8, hold_s: 2, times_a_day: 1, rest_s: 30}
easier: [feet-together-stand, lean-forward-seated]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 88, abduction: 2}
      both_elbows: {flexion: 4, supination: -70}
      both_fingers: {flexion: 8}
  poses:
    - angles:
        pelvis: {tilt: 24}
        lower_back: {flexion: 5}
        neck: {flexion: -16}
        both_hips: {flexion: 28}
        both_knees: {flexion: 2}
        both_shoulders: {flexion: 116}
        both_shoulder_blades: {forward_cm: 4}
      seconds: 1.8
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Standing forward reach
    synonyms: [functional reach, reaching in standing, limits of stability, forward lean]
    equipment: kitchen counter within reach
    starting_position: Stand with your feet hip-width apart and both arms straight out in front of
      you.
    steps:
      - Reach forward as far as you can without lifting your heels or taking a step.
      - Pause, then come back to upright.
    mistakes:
      - Lifting the heels.
      - Reaching down instead of forward.
      - Coming back with a jerk.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - If you have fallen lately, have someone stand beside you.
      - Stop and sit down if you feel dizzy.
  it:
    name: Allungarsi in avanti in piedi
    synonyms: [functional reach, raggiungimento in avanti, limiti di stabilità]
    equipment: piano della cucina a portata di mano
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e le braccia tese davanti
      a sé.
    steps:
      - Si allunghi in avanti il più possibile, senza sollevare i talloni né fare un passo.
      - Resti così, poi torni con il busto dritto.
    mistakes:
      - Sollevare i talloni.
      - Allungarsi verso il basso invece che in avanti.
      - Tornare indietro di scatto.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
      - Si fermi e si sieda se le gira la testa.
