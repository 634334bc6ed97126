code: hip-flexor-stretch
body_area: lower
regions: [hip, back_core]
category: stretching
kind: hold
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh, waist]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [L.BA.003]
movement:
  position: standing
  start:
    angles:
      other_shoulder: {flexion: 2, abduction: 18, external_rotation: 20}
      other_elbow: {flexion: 34, supination: -85}
      other_wrist: {flexion: -42}
      other_fingers: {flexion: 5}
      shoulder: {flexion: -28, abduction: 36, external_rotation: -46}
      elbow: {flexion: 92, supination: -20}
      wrist: {flexion: -25}
    rests: {other_palm: counter}
  poses:
    - angles:
        hip: {flexion: 14}
        knee: {flexion: 40}
        ankle: {dorsiflexion: 14}
        other_hip: {flexion: 6}
        other_knee: {flexion: 7}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 6}
        hip: {flexion: -14}
        knee: {flexion: 15}
        ankle: {dorsiflexion: 12}
        toes: {extension: 26}
        other_hip: {flexion: 36}
        other_knee: {flexion: 30}
      rests: {forefoot: floor}
      seconds: 0.8
    - angles:
        pelvis: {tilt: 0}
        hip: {flexion: -28}
        knee: {flexion: 11}
        ankle: {dorsiflexion: 11}
        other_hip: {flexion: 33}
        other_knee: {flexion: 46}
      seconds: 1.5
  view: {around_deg: 80, above_deg: 6}
  highlights: [hip, thigh]
text:
  en:
    name: Standing hip flexor stretch
    synonyms: [iliopsoas stretch, psoas stretch, front of hip stretch, lunge stretch]
    equipment: kitchen counter
    starting_position: Stand side-on to a counter, and hold it with your [right|left] hand.
    steps:
      - Step back with your [left|right] foot, and let that heel lift.
      - Tuck your tailbone under and bend the front knee, until the front of your [left|right] hip
        stretches.
      - Stay there with your body upright, then step back in.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Arching the lower back.
      - Leaning forward.
      - Turning the back foot out.
    precautions:
      - After a hip replacement from the front, take the leg behind you only as far as your surgeon
        allows.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Allungamento dei flessori dell'anca in piedi
    synonyms: [stretching dell'ileopsoas, stretching dello psoas, stretching in affondo]
    equipment: piano della cucina
    starting_position: Stia in piedi di fianco al piano della cucina e si tenga con la mano
      [destra|sinistra].
    steps:
      - Faccia un passo indietro con il piede [sinistro|destro] e lasci salire quel tallone.
      - Porti il coccige in sotto e pieghi il ginocchio davanti, finché sente tirare davanti
        all'anca [sinistra|destra].
      - Resti così con il busto dritto, poi riporti avanti il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Inclinarsi in avanti.
      - Girare in fuori il piede dietro.
    precautions:
      - Dopo una protesi d'anca per via anteriore, porti indietro la gamba solo quanto consente il
        chirurgo.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
