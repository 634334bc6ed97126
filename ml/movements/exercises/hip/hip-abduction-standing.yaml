code: hip-abduction-standing
body_area: lower
regions: [hip, balance_falls]
category: strength
sides: one_side
joint: hip
plane: frontal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [hip-abduction-lying, L.BA.002]
harder: [hip-abduction-side-lying]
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
        pelvis: {side_bend: -2, rotation: 0}
        lower_back: {side_bend: 1}
        hip: {flexion: 1, abduction: 26}
        ankle: {dorsiflexion: 5}
        other_hip: {abduction: -4}
        other_ankle: {inversion: -5}
      lifts: [foot]
      seconds: 1.5
  view: {around_deg: 12, above_deg: 6}
text:
  en:
    name: Standing leg raise to the side
    synonyms: [standing hip abduction, side leg raise, side kick, side hip strengthening]
    equipment: kitchen counter
    starting_position: Stand tall, side-on to a counter, and hold it with your [right|left] hand.
    steps:
      - Lift your [left|right] leg out to the side, with the knee straight and the toes pointing
        forward.
      - Pause, keeping your body upright.
      - Lower the leg slowly.
    change_sides: Then turn round and do the same with the other leg.
    mistakes:
      - Leaning toward the counter.
      - Turning the toes out.
      - Swinging the leg.
    precautions:
      - Stand on the other leg only if it may take your full weight.
      - After a repair of the muscles at the side of the hip, wait until your surgeon allows this.
  it:
    name: Apertura laterale della gamba in piedi
    synonyms: [abduzione dell'anca in piedi, slancio laterale controllato]
    equipment: piano della cucina
    starting_position: Stia in piedi di fianco al piano della cucina e si tenga con la mano
      [destra|sinistra].
    steps:
      - Sollevi di lato la gamba [sinistra|destra], con il ginocchio dritto e la punta del piede in
        avanti.
      - Resti così, con il busto dritto.
      - Riabbassi lentamente la gamba.
    change_sides: Poi si giri e faccia lo stesso con l'altra gamba.
    mistakes:
      - Inclinarsi verso il piano.
      - Girare la punta del piede in fuori.
      - Slanciare la gamba.
    precautions:
      - Resti sull'altra gamba solo se può caricarvi tutto il peso.
      - Dopo una riparazione dei muscoli laterali dell'anca, attenda il via libera del chirurgo.
