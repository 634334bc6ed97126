code: L.BA.015
body_area: lower
regions: [balance_falls]
category: core
kind: hold
sides: in_turn
joint: ankle
plane: frontal
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 15, times_a_day: 2}
easier: [feet-together-stand]
harder: [L.BA.016, L.BA.014]
movement:
  position: standing
  start:
    angles:
      other_shoulder: {flexion: 13, abduction: 18, external_rotation: 20}
      other_elbow: {flexion: 23, supination: -85}
      other_wrist: {flexion: -44}
      other_fingers: {flexion: 5}
    rests: {other_palm: counter}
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
        hip: {flexion: 14, abduction: -6}
        knee: {flexion: 12}
        ankle: {dorsiflexion: -2, inversion: -6}
        other_hip: {flexion: -1, abduction: -6}
        other_knee: {flexion: 14}
        other_ankle: {inversion: -6}
        lower_back: {flexion: 0, side_bend: 0}
        upper_back: {flexion: 0, side_bend: 0}
        other_shoulder: {flexion: -17}
        other_elbow: {flexion: 57}
      rests: {foot: floor}
      seconds: 0.8
  view: {around_deg: 72, above_deg: 12}
  highlights: [both_shins, both_feet]
text:
  en:
    name: Heel-to-toe stand, holding on
    synonyms: [supported tandem stance, tandem stand with support, heel toe standing]
    equipment: sturdy chair or kitchen counter
    starting_position: Stand tall with your [right|left] hand on a counter or the back of a sturdy
      chair.
    steps:
      - Put your [left|right] foot straight in front of the other, heel touching toes.
      - Stay steady, with your weight on both feet and your eyes ahead.
      - Step back, so that your feet are side by side.
    change_sides: Then do the same with the other foot in front.
    mistakes:
      - Leaning on the support.
      - Turning the feet out.
      - Looking down at your feet.
    precautions:
      - Hold something that cannot slide or tip.
      - After a hip replacement, ask your therapist before you put one foot in line with the other.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Tacco-punta, con appoggio
    synonyms: [posizione tandem con sostegno, stazione eretta in tandem]
    equipment: sedia robusta o piano della cucina
    starting_position: Stia in piedi con la mano [destra|sinistra] sul piano della cucina o sullo
      schienale di una sedia robusta.
    steps:
      - Metta il piede [sinistro|destro] proprio davanti all'altro, con il tallone contro la punta.
      - Resti in equilibrio, con il peso su entrambi i piedi e lo sguardo avanti.
      - Riporti il piede accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altro piede davanti.
    mistakes:
      - Scaricare il peso sull'appoggio.
      - Girare i piedi in fuori.
      - Guardarsi i piedi.
    precautions:
      - Si tenga a qualcosa che non può scivolare né ribaltarsi.
      - Dopo una protesi d'anca, chieda al fisioterapista prima di mettere un piede in linea con
        l'altro.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
