code: F.BA.003
body_area: full
regions: [balance_falls, hip]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [F.BA.001, L.BA.007, U.BA.005]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 75}
        knee: {flexion: 85}
        other_hip: {abduction: -5}
        other_ankle: {inversion: -5}
        other_shoulder: {flexion: 155}
      lifts: [foot]
      seconds: 1.3
  view: {around_deg: 55, above_deg: 8}
  highlights: [thigh, shin, other_shoulder, other_elbow, other_wrist]
text:
  en:
    name: Opposite arm and leg, on one foot
    synonyms: [standing cross crawl, contralateral arm and knee lift, march with arm raise]
    starting_position: Stand tall with your feet hip-width apart and your arms by your sides.
    steps:
      - Lift your [left|right] knee and raise your [right|left] arm at the same time.
      - Lower both, and steady yourself on two feet.
    change_sides: Then do the same with the other leg and arm.
    mistakes:
      - Leaning back as the arm goes up.
      - Hurrying, so that the foot drops.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
      - After a hip replacement, keep your knee lower than your hip for as long as your surgeon
        advises.
  it:
    name: Braccio e gamba opposti, su un piede
    synonyms: [schema crociato in piedi, marcia con le braccia]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e le braccia lungo i
      fianchi.
    steps:
      - Sollevi insieme il ginocchio [sinistro|destro] e il braccio [destro|sinistro].
      - Li abbassi e ritrovi l'equilibrio su due piedi.
    change_sides: Poi faccia lo stesso con l'altra gamba e l'altro braccio.
    mistakes:
      - Inclinarsi indietro mentre il braccio sale.
      - Andare di fretta e lasciar cadere il piede.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Dopo una protesi d'anca, tenga il ginocchio più basso dell'anca per il tempo indicato dal
        chirurgo.
