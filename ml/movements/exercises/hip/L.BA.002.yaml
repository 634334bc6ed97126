code: L.BA.002
body_area: lower
regions: [hip, balance_falls]
category: mobility
sides: in_turn
joint: hip
plane: frontal
phone: ankle
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [L.BA.001]
harder: [L.BA.006, hip-abduction-standing]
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
        pelvis: {tilt: 6, side_bend: 0}
        hip: {flexion: 9, abduction: 24}
        knee: {flexion: 2}
        ankle: {dorsiflexion: -22, inversion: 8}
        other_hip: {flexion: 20, abduction: -4}
        other_knee: {flexion: 28}
        other_ankle: {inversion: -4}
      lifts: [heel]
      slides: {forefoot: floor}
      seconds: 1.5
  view: {around_deg: 15, above_deg: 8}
text:
  en:
    name: Foot slide to the side
    synonyms: [lateral foot slide, side slider, standing hip abduction slide]
    starting_position: Stand tall on a smooth floor, with your hands on your hips.
    steps:
      - Keep your weight on your [right|left] leg, and let that knee bend a little.
      - Slide your [left|right] foot out to the side, keeping the toes on the floor.
      - Draw the foot back in.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Moving your weight onto the sliding foot.
      - Leaning the trunk to the side.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Wear a shoe that grips on the standing foot.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Scivolamento del piede di lato
    synonyms: [scivolamento laterale, abduzione dell'anca con piede a terra]
    starting_position: Stia in piedi su un pavimento liscio, con le mani sui fianchi.
    steps:
      - Tenga il peso sulla gamba [destra|sinistra] e pieghi un poco quel ginocchio.
      - Faccia scivolare di lato il piede [sinistro|destro], senza staccare la punta da terra.
      - Riporti il piede accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Spostare il peso sul piede che scivola.
      - Inclinare il busto di lato.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Al piede d'appoggio porti una scarpa che non scivola.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
