code: L.BA.005
body_area: lower
regions: [balance_falls, transfers_walking]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: ankle
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [L.BA.003]
harder: [L.BA.011]
movement:
  position: standing
  poses:
    - angles:
        hip: {flexion: 14}
        knee: {flexion: 42}
        ankle: {dorsiflexion: 14}
        other_hip: {flexion: 5, abduction: -3}
        other_knee: {flexion: 5}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 4}
        hip: {flexion: -8}
        knee: {flexion: 7}
        ankle: {dorsiflexion: 19}
        other_hip: {flexion: 24, abduction: 0}
        other_knee: {flexion: 10}
        shoulder: {flexion: 14}
        other_shoulder: {flexion: -10}
      rests: {foot: floor}
      seconds: 0.6
  view: {around_deg: 80, above_deg: 6}
text:
  en:
    name: Backward step and return
    synonyms: [backward stepping, step back and forward, posterior step]
    starting_position: Stand tall with your feet hip-width apart and clear floor behind you.
    steps:
      - Take one step back with your [left|right] foot, toes first, and let it take some weight.
      - Push off it and bring it back beside the other foot.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Leaning the shoulders backward.
      - Putting the foot directly behind the other one.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Check first that there is no rug or furniture behind you.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Passo indietro e ritorno
    synonyms: [passo posteriore, passo all'indietro]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e spazio libero dietro di
      sé.
    steps:
      - Faccia un passo indietro con il piede [sinistro|destro], appoggiando prima la punta, e vi
        porti un po' di peso.
      - Si dia una spinta e lo riporti accanto all'altro.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inclinare le spalle all'indietro.
      - Mettere il piede proprio dietro l'altro.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Controlli prima che dietro di lei non ci siano tappeti o mobili.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
