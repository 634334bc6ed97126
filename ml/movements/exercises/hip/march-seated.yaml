code: march-seated
body_area: lower
regions: [hip, balance_falls]
category: strength
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [both_thighs]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
harder: [L.BA.007, F.BA.001]
movement:
  position: sitting
  start:
    angles:
      both_shoulders: {flexion: -2, abduction: 12, external_rotation: 0}
      both_elbows: {flexion: 14, supination: 0}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 50}
  poses:
    - angles:
        hip: {flexion: 110}
        knee: {flexion: 100}
      lifts: [foot]
      seconds: 1
  view: {around_deg: 70, above_deg: 8}
text:
  en:
    name: Seated march
    synonyms: [seated marching, seated hip flexion, seated knee lift, chair march]
    equipment: chair
    starting_position: Sit tall on a firm chair, with your feet flat and your hands at the sides of
      the seat.
    steps:
      - Lift your [left|right] knee, so that the foot leaves the floor.
      - Lower the foot gently.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Leaning back as the knee rises.
      - Stamping the foot down.
    precautions:
      - After a hip replacement, do not do this while you are told not to bend the hip past a right
        angle.
      - Use a chair without wheels, and one with arms if you are unsteady when you sit.
  it:
    name: Marcia da seduti
    synonyms: [flessione dell'anca da seduti, marcia sulla sedia, ginocchia in alto da seduti]
    equipment: sedia
    starting_position: Si sieda su una sedia stabile con la schiena dritta, i piedi a terra e le
      mani ai lati della seduta.
    steps:
      - Sollevi il ginocchio [sinistro|destro], staccando il piede da terra.
      - Riappoggi piano il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inclinarsi indietro mentre il ginocchio sale.
      - Battere il piede a terra.
    precautions:
      - Dopo una protesi d'anca, non lo faccia finché ha il divieto di piegare l'anca oltre l'angolo
        retto.
      - Usi una sedia senza ruote, e con i braccioli se l'equilibrio da seduti è incerto.
