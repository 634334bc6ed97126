code: L.BA.016
body_area: lower
regions: [balance_falls]
category: core
kind: hold
sides: in_turn
joint: ankle
plane: frontal
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 20, times_a_day: 1}
easier: [L.BA.015]
harder: [walking-heel-to-toe, L.BA.013]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 80}
      both_elbows: {flexion: 4}
      both_fingers: {flexion: 8}
  poses:
    - angles:
        hip: {flexion: 24}
        knee: {flexion: 36}
        ankle: {dorsiflexion: 8}
        other_hip: {abduction: -4}
      lifts: [foot]
      seconds: 0.7
      stops: false
    - angles:
        pelvis: {tilt: 0, side_bend: 0, rotation: 0}
        hip: {flexion: 15, abduction: -6}
        knee: {flexion: 12}
        ankle: {dorsiflexion: -3, inversion: -6}
        other_hip: {flexion: -2, abduction: -6}
        other_knee: {flexion: 14}
        other_ankle: {inversion: -6}
      rests: {foot: floor}
      seconds: 0.8
  view: {around_deg: 62, above_deg: 12}
  highlights: [both_shins, both_feet]
text:
  en:
    name: Heel-to-toe stand, arms out
    synonyms: [tandem stance, unsupported tandem stand, heel toe standing]
    starting_position: Stand tall with your arms spread to the sides.
    steps:
      - Put your [left|right] foot straight in front of the other, heel touching toes.
      - Stay steady, with your weight on both feet and your eyes ahead.
      - Step back, so that your feet are side by side.
    change_sides: Then do the same with the other foot in front.
    mistakes:
      - Turning the feet out.
      - Looking down at your feet.
      - Holding your breath.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - After a hip replacement, ask your therapist before you put one foot in line with the other.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Tacco-punta, braccia aperte
    synonyms: [posizione tandem, equilibrio in tandem]
    starting_position: Stia in piedi con le braccia aperte di lato.
    steps:
      - Metta il piede [sinistro|destro] proprio davanti all'altro, con il tallone contro la punta.
      - Resti in equilibrio, con il peso su entrambi i piedi e lo sguardo avanti.
      - Riporti il piede accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altro piede davanti.
    mistakes:
      - Girare i piedi in fuori.
      - Guardarsi i piedi.
      - Trattenere il respiro.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Dopo una protesi d'anca, chieda al fisioterapista prima di mettere un piede in linea con
        l'altro.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
