code: L.BA.004
body_area: lower
regions: [balance_falls, transfers_walking]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: ankle
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [L.BA.001]
harder: [L.BA.010]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 24}
        knee: {flexion: 42}
        ankle: {dorsiflexion: 4}
        other_hip: {flexion: -1, abduction: -3}
        other_knee: {flexion: 3}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 2}
        hip: {flexion: 24}
        knee: {flexion: 12}
        ankle: {dorsiflexion: -9}
        other_hip: {flexion: -12, abduction: 0}
        other_knee: {flexion: 3}
        shoulder: {flexion: -10}
        other_shoulder: {flexion: 14}
      rests: {foot: floor}
      seconds: 0.6
  view: {around_deg: 80, above_deg: 6}
text:
  en:
    name: Forward step and return
    synonyms: [forward stepping, step forward and back, anterior step]
    starting_position: Stand tall with your feet hip-width apart and clear floor in front of you.
    steps:
      - Take one step forward with your [left|right] foot, and let it take some weight.
      - Push off it and bring it back beside the other foot.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Dragging the foot.
      - Stepping across the other foot.
      - Looking down all the time.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Passo avanti e ritorno
    synonyms: [passo anteriore, passo in avanti]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e spazio libero davanti a
      sé.
    steps:
      - Faccia un passo avanti con il piede [sinistro|destro] e vi porti un po' di peso.
      - Si dia una spinta e lo riporti accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Trascinare il piede.
      - Incrociare il passo davanti all'altro piede.
      - Guardare sempre in basso.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
