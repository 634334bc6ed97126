code: L.BA.007
body_area: lower
regions: [hip, balance_falls]
category: mobility
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [march-seated]
harder: [L.BA.017, F.BA.003]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 72}
        knee: {flexion: 82}
        other_hip: {abduction: -5}
        other_ankle: {inversion: -5}
      lifts: [foot]
      seconds: 1.1
  view: {around_deg: 70, above_deg: 6}
text:
  en:
    name: Knee lift
    synonyms: [standing march, marching on the spot, standing hip flexion, high knees]
    starting_position: Stand tall with your feet hip-width apart.
    steps:
      - Lift your [left|right] knee in front of you, no higher than your hip.
      - Lower the foot gently to the floor.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Leaning back as the knee rises.
      - Stamping the foot down.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
      - After a hip replacement, keep your knee lower than your hip for as long as your surgeon
        advises.
  it:
    name: Sollevamento del ginocchio
    synonyms: [marcia sul posto, flessione dell'anca in piedi]
    starting_position: Stia in piedi con la schiena dritta e i piedi alla larghezza del bacino.
    steps:
      - Sollevi il ginocchio [sinistro|destro] davanti a sé, non più in alto dell'anca.
      - Riappoggi piano il piede a terra.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inclinarsi indietro mentre il ginocchio sale.
      - Battere il piede a terra.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Dopo una protesi d'anca, tenga il ginocchio più basso dell'anca per il tempo indicato dal
        chirurgo.
