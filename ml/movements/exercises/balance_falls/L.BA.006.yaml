code: L.BA.006
body_area: lower
regions: [balance_falls, transfers_walking, hip]
category: coordination
sides: in_turn
joint: hip
plane: frontal
phone: ankle
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [L.BA.001, L.BA.002]
harder: [L.BA.012, walking-sideways]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 12}
  poses:
    - angles:
        hip: {flexion: 20, abduction: 8}
        knee: {flexion: 38}
        ankle: {dorsiflexion: 8}
        other_hip: {abduction: -2}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {side_bend: 0}
        hip: {flexion: 7, abduction: 13}
        knee: {flexion: 12}
        ankle: {dorsiflexion: 5, inversion: 13}
        other_hip: {abduction: 14}
        other_ankle: {inversion: 14}
        both_shoulders: {abduction: 18}
      rests: {foot: floor}
      seconds: 0.6
  view: {around_deg: 12, above_deg: 8}
text:
  en:
    name: Sideways step and return
    synonyms: [side step, lateral step, step out and in]
    starting_position: Stand tall with your feet hip-width apart and clear floor on each side.
    steps:
      - Take one step to the side with your [left|right] foot, and let it take some weight.
      - Push off it and bring it back beside the other foot.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Turning the toes out.
      - Dragging the foot.
      - Leaning the trunk to the side.
    precautions:
      - Face a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Passo di lato e ritorno
    synonyms: [passo laterale, apri e chiudi]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e spazio libero ai lati.
    steps:
      - Faccia un passo di lato con il piede [sinistro|destro] e vi porti un po' di peso.
      - Si dia una spinta e lo riporti accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Girare la punta del piede in fuori.
      - Trascinare il piede.
      - Inclinare il busto di lato.
    precautions:
      - Si metta di fronte al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
