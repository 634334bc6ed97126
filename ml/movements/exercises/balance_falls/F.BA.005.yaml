code: F.BA.005
body_area: full
regions: [balance_falls]
category: core
kind: hold
sides: in_turn
joint: hip
plane: several
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 20, times_a_day: 1}
easier: [L.BA.013]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 35, abduction: 0, external_rotation: -8}
      both_elbows: {flexion: 55}
      both_fingers: {flexion: 20}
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
        other_hip: {flexion: 16}
        other_knee: {flexion: 85}
        other_ankle: {dorsiflexion: -8}
      seconds: 0.8
  props:
    - {kind: ball, at: hand, to: other_hand}
  view: {around_deg: 68, above_deg: 8}
text:
  en:
    name: One-leg balance holding an object
    synonyms: [single leg stance with a ball, SLS with an object, single leg balance]
    equipment: light hand-held object, such as a ball
    starting_position: Stand tall and hold a light object in front of you in both hands.
    steps:
      - Move your weight onto your [left|right] leg and lift your [right|left] foot.
      - Stay steady, with your eyes on a spot ahead.
      - Put the foot down gently.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Pressing the lifted leg against the standing one.
      - Letting one side of the pelvis drop.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Use an object that you can safely drop.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Equilibrio su una gamba con un oggetto
    synonyms: [appoggio monopodalico con palla, equilibrio monopodalico]
    equipment: oggetto leggero da tenere in mano, come una palla
    starting_position: Stia in piedi e tenga un oggetto leggero davanti a sé con due mani.
    steps:
      - Porti il peso sulla gamba [sinistra|destra] e sollevi il piede [destro|sinistro].
      - Resti in equilibrio, fissando un punto davanti a sé.
      - Riappoggi piano il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Premere la gamba sollevata contro quella d'appoggio.
      - Lasciar scendere un lato del bacino.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Usi un oggetto che può lasciar cadere senza pericolo.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
