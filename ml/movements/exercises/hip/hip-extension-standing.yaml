code: hip-extension-standing
body_area: lower
regions: [hip, balance_falls]
category: strength
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [L.BA.003]
harder: [hip-extension-prone]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 13, abduction: 5}
      both_elbows: {flexion: 33, supination: -85}
      both_wrists: {flexion: -40}
      both_fingers: {flexion: 5}
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 8, side_bend: 0, rotation: 0}
        lower_back: {flexion: -3}
        hip: {flexion: -15}
        knee: {flexion: 5}
        ankle: {dorsiflexion: 10}
        other_hip: {flexion: 9, abduction: -4}
        other_ankle: {inversion: -4}
      lifts: [foot]
      seconds: 1.5
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Standing leg raise behind
    synonyms: [standing hip extension, leg back, glute kickback, backward leg lift]
    equipment: kitchen counter
    starting_position: Stand tall, with both hands on a counter.
    steps:
      - Squeeze your buttock and take your [left|right] leg behind you, with the knee straight.
      - Pause, with the foot just off the floor.
      - Bring the leg back slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Arching the lower back.
      - Leaning over the counter.
      - Bending the knee.
    precautions:
      - After a hip replacement from the front, take the leg behind you only as far as your surgeon
        allows.
      - Stand on the other leg only if it may take your full weight.
  it:
    name: Estensione dell'anca in piedi
    synonyms: [gamba indietro, slancio posteriore controllato, grande gluteo]
    equipment: piano della cucina
    starting_position: Stia in piedi con entrambe le mani sul piano della cucina.
    steps:
      - Stringa il gluteo e porti indietro la gamba [sinistra|destra], con il ginocchio dritto.
      - Resti così, con il piede appena sollevato.
      - Riporti lentamente avanti la gamba.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Piegarsi sul piano.
      - Piegare il ginocchio.
    precautions:
      - Dopo una protesi d'anca per via anteriore, porti indietro la gamba solo quanto consente il
        chirurgo.
      - Resti sull'altra gamba solo se può caricarvi tutto il peso.
