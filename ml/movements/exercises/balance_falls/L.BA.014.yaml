code: L.BA.014
body_area: lower
regions: [balance_falls, ankle_foot]
category: core
kind: hold
sides: in_turn
joint: hip
plane: several
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 15, times_a_day: 2}
easier: [L.BA.015]
harder: [L.BA.013]
movement:
  position: standing
  start:
    angles:
      other_shoulder: {flexion: 2, abduction: 18, external_rotation: 20}
      other_elbow: {flexion: 34, supination: -85}
      other_wrist: {flexion: -42}
      other_fingers: {flexion: 5}
    rests: {other_palm: counter}
  poses:
    - angles:
        pelvis: {side_bend: 0}
        other_hip: {flexion: 16}
        other_knee: {flexion: 28}
        other_ankle: {dorsiflexion: 10}
        hip: {abduction: -5}
        ankle: {inversion: -5}
      lifts: [other_foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {side_bend: 0, rotation: 0}
        other_hip: {flexion: 14}
        other_knee: {flexion: 80}
        other_ankle: {dorsiflexion: -8}
      seconds: 0.8
  view: {around_deg: 70, above_deg: 8}
text:
  en:
    name: One-leg stand, holding on
    synonyms: [supported single leg stance, SLS with support, supported one leg balance]
    equipment: sturdy chair or kitchen counter
    starting_position: Stand tall with your [right|left] hand on a counter or the back of a sturdy
      chair.
    steps:
      - Move your weight onto your [left|right] leg and lift your [right|left] foot.
      - Stay steady, holding on as lightly as you safely can.
      - Put the foot down gently.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Leaning on the support.
      - Letting one side of the pelvis drop.
      - Looking down at your feet.
    precautions:
      - Hold something that cannot slide or tip.
      - Do this only once you are allowed to put your full weight on each leg.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Su una gamba, con appoggio
    synonyms: [appoggio monopodalico con sostegno, equilibrio su una gamba con sostegno]
    equipment: sedia robusta o piano della cucina
    starting_position: Stia in piedi con la mano [destra|sinistra] sul piano della cucina o sullo
      schienale di una sedia robusta.
    steps:
      - Porti il peso sulla gamba [sinistra|destra] e sollevi il piede [destro|sinistro].
      - Resti in equilibrio, tenendosi solo quanto serve per la sua sicurezza.
      - Riappoggi piano il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Scaricare il peso sull'appoggio.
      - Lasciar scendere un lato del bacino.
      - Guardarsi i piedi.
    precautions:
      - Si tenga a qualcosa che non può scivolare né ribaltarsi.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
