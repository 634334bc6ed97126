code: L.BA.013
body_area: lower
regions: [balance_falls, ankle_foot]
category: core
kind: hold
sides: in_turn
joint: hip
plane: several
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 20, times_a_day: 1}
easier: [L.BA.014, L.BA.016]
harder: [L.BA.017, F.BA.005]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 88}
      both_elbows: {flexion: 4}
      both_fingers: {flexion: 8}
  poses:
    - angles:
        other_hip: {flexion: 16}
        other_knee: {flexion: 28}
        other_ankle: {dorsiflexion: 10}
        hip: {abduction: -5}
        ankle: {inversion: -5}
      lifts: [other_foot]
      seconds: 0.5
      stops: false
    - angles:
        other_hip: {flexion: 14}
        other_knee: {flexion: 88}
        other_ankle: {dorsiflexion: -8}
      seconds: 0.8
  view: {around_deg: 50, above_deg: 8}
text:
  en:
    name: One-leg stand, arms level
    synonyms: [single leg stance, SLS, single leg balance, unsupported one leg stand]
    starting_position: Stand tall with your arms out to the sides at shoulder height.
    steps:
      - Move your weight onto your [left|right] leg and lift your [right|left] foot.
      - Stay steady, with your eyes on a spot ahead.
      - Put the foot down gently.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Pressing the lifted leg against the standing one.
      - Locking the standing knee.
      - Letting one side of the pelvis drop.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Su una gamba, braccia in orizzontale
    synonyms: [appoggio monopodalico, equilibrio su una gamba]
    starting_position: Stia in piedi con le braccia aperte all'altezza delle spalle.
    steps:
      - Porti il peso sulla gamba [sinistra|destra] e sollevi il piede [destro|sinistro].
      - Resti in equilibrio, fissando un punto davanti a sé.
      - Riappoggi piano il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Premere la gamba sollevata contro quella d'appoggio.
      - Bloccare il ginocchio d'appoggio.
      - Lasciar scendere un lato del bacino.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
