code: F.BA.001
body_area: full
regions: [balance_falls, back_core]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [march-seated]
harder: [F.BA.003]
movement:
  position: sitting
  start:
    angles:
      both_shoulders: {flexion: 2, abduction: 10, external_rotation: -8}
      both_elbows: {flexion: 55}
  poses:
    - angles:
        hip: {flexion: 110}
        knee: {flexion: 98}
        shoulder: {flexion: -4, abduction: 14, external_rotation: 0}
        elbow: {flexion: 12, supination: 0}
        wrist: {flexion: 0}
        other_shoulder: {flexion: 155, abduction: 8, external_rotation: 0}
        other_elbow: {flexion: 8, supination: 0}
        other_wrist: {flexion: 0}
      lifts: [foot]
      seconds: 1.4
  view: {around_deg: 55, above_deg: 8}
  highlights: [thigh, shin, other_shoulder, other_elbow, other_wrist]
text:
  en:
    name: Opposite arm and leg, seated
    synonyms: [seated cross crawl, contralateral arm and leg lift, seated march with arms]
    equipment: chair
    starting_position: Sit tall on a firm chair, with your feet flat and your hands on your thighs.
    steps:
      - Lift your [left|right] knee and raise your [right|left] arm at the same time.
      - Lower both together, slowly.
    change_sides: Then do the same with the other leg and arm.
    mistakes:
      - Lifting the arm and leg of the same side.
      - Leaning back or to one side.
    precautions:
      - After a hip replacement, keep your knee lower than your hip for as long as your surgeon
        advises.
      - Raise the arm only as far as your shoulder is comfortable.
  it:
    name: Braccio e gamba opposti, da seduti
    synonyms: [schema crociato da seduti, coordinazione braccio e gamba]
    equipment: sedia
    starting_position: Si sieda su una sedia stabile con la schiena dritta, i piedi a terra e le
      mani sulle cosce.
    steps:
      - Sollevi insieme il ginocchio [sinistro|destro] e il braccio [destro|sinistro].
      - Li abbassi insieme, lentamente.
    change_sides: Poi faccia lo stesso con l'altra gamba e l'altro braccio.
    mistakes:
      - Sollevare braccio e gamba dello stesso lato.
      - Inclinarsi indietro o di lato.
    precautions:
      - Dopo una protesi d'anca, tenga il ginocchio più basso dell'anca per il tempo indicato dal
        chirurgo.
      - Alzi il braccio solo finché la spalla non dà fastidio.
