code: terminal-knee-extension
body_area: lower
regions: [knee]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 12, hold_s: 3, times_a_day: 1, rest_s: 30}
easier: [short-arc-quad, straight-leg-raise, quad-set]
harder: [mini-squat]
movement:
  position: standing
  start:
    angles:
      other_shoulder: {flexion: 4, abduction: 20, external_rotation: 20}
      other_elbow: {flexion: 36, supination: -85}
      other_wrist: {flexion: -39}
      other_fingers: {flexion: 5}
      hip: {flexion: 21}
      knee: {flexion: 38}
      ankle: {dorsiflexion: 7}
      toes: {extension: 10}
    lifts: [heel]
    rests: {other_palm: counter}
  poses:
    - angles:
        pelvis: {side_bend: 0, rotation: 0}
        hip: {flexion: -4}
        knee: {flexion: 2}
        ankle: {dorsiflexion: 6}
        toes: {extension: 0}
      rests: {heel: floor}
      seconds: 1.3
  props:
    - {kind: band, at: knee, anchor: in_front}
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Standing knee straightening with a band
    synonyms: [TKE, terminal knee extension, banded terminal knee extension]
    equipment: elastic band, kitchen counter
    starting_position: Fix a band at knee height and loop it just above the back of your
      [left|right] knee. Face the fixing, hold a counter, and let the band bend the knee a little.
    steps:
      - Tighten your thigh and straighten the knee against the band, pressing the heel down.
      - Pause with the knee straight.
      - Let the knee bend again slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Snapping the knee backward.
      - Pulling the hip back instead of straightening the knee.
    precautions:
      - Tie the band to something that cannot move, check it for tears, and keep it off your wound.
      - Put no more weight on the leg than you are allowed.
  it:
    name: Estensione del ginocchio in piedi con elastico
    synonyms: [TKE, estensione terminale del ginocchio]
    equipment: elastico, piano della cucina
    starting_position: Fissi un elastico all'altezza del ginocchio e lo passi dietro la coscia,
      appena sopra il ginocchio [sinistro|destro]. Guardi il punto di fissaggio, si tenga al piano e
      lasci piegare un poco il ginocchio.
    steps:
      - Contragga la coscia e distenda il ginocchio contro l'elastico, premendo il tallone a terra.
      - Resti così, con il ginocchio dritto.
      - Lasci che il ginocchio si pieghi di nuovo, lentamente.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Far scattare il ginocchio all'indietro.
      - Tirare indietro l'anca invece di distendere il ginocchio.
    precautions:
      - Leghi l'elastico a qualcosa che non può spostarsi, controlli che non abbia tagli e lo tenga
        lontano dalla ferita.
      - Non carichi sulla gamba più peso di quanto le è consentito.
