code: L.BA.003
body_area: lower
regions: [hip, balance_falls]
category: mobility
sides: in_turn
joint: hip
plane: sagittal
phone: ankle
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
harder: [L.BA.005, hip-extension-standing]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: -28, abduction: 36, external_rotation: -46}
      both_elbows: {flexion: 92, supination: -20}
      both_wrists: {flexion: -25}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        pelvis: {tilt: 12}
        hip: {flexion: -10}
        knee: {flexion: 6}
        other_hip: {flexion: 25, abduction: -4}
        other_knee: {flexion: 28}
        other_ankle: {inversion: -4}
      lifts: [heel]
      slides: {forefoot: floor}
      seconds: 1.5
  view: {around_deg: 80, above_deg: 6}
text:
  en:
    name: Foot slide behind
    synonyms: [backward foot slide, reverse slider, standing hip extension slide]
    starting_position: Stand tall on a smooth floor, with your hands on your hips.
    steps:
      - Keep your weight on your [right|left] leg, and let that knee bend a little.
      - Slide your [left|right] foot backward, keeping the toes on the floor.
      - Draw the foot forward again.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Arching the lower back.
      - Moving your weight onto the sliding foot.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - After a hip replacement from the front, take the leg behind you only as far as your surgeon
        allows.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Scivolamento del piede indietro
    synonyms: [scivolamento posteriore, estensione dell'anca con piede a terra]
    starting_position: Stia in piedi su un pavimento liscio, con le mani sui fianchi.
    steps:
      - Tenga il peso sulla gamba [destra|sinistra] e pieghi un poco quel ginocchio.
      - Faccia scivolare indietro il piede [sinistro|destro], senza staccare la punta da terra.
      - Riporti il piede accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Spostare il peso sul piede che scivola.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Dopo una protesi d'anca per via anteriore, porti indietro la gamba solo quanto consente il
        chirurgo.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
