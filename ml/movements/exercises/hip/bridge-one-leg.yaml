code: bridge-one-leg
body_area: lower
regions: [hip, back_core, knee]
category: strength
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh, waist]
dose: {sets: 2, repetitions: 8, hold_s: 2, times_a_day: 1, rest_s: 60}
easier: [bridge, hip-extension-prone]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      other_hip: {flexion: 48}
      other_knee: {flexion: 3}
      other_ankle: {dorsiflexion: -5}
    lifts: [other_foot]
    rests: {back: bed}
    slides: {both_wrists: bed}
  poses:
    - angles:
        pelvis: {tilt: -114, side_bend: 0, rotation: 0}
        neck: {flexion: 26}
        hip: {flexion: 1}
        other_hip: {flexion: 6}
        both_shoulders: {flexion: -31}
      lifts: [seat]
      seconds: 2
  view: {around_deg: 82, above_deg: 12}
  highlights: [seat, thigh]
text:
  en:
    name: One-leg bridge
    synonyms: [single leg bridge, SL bridge, unilateral bridge, single leg glute bridge]
    equipment: bed or mat
    starting_position: Lie on your back with your [left|right] knee bent and that foot flat. Hold
      your [right|left] leg straight in the air.
    steps:
      - Press through your [left|right] heel and lift your hips.
      - Pause, with your pelvis level and your body straight from shoulders to knee.
      - Lower your hips slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting one side of the pelvis drop.
      - Arching the lower back.
      - Swinging the raised leg.
    precautions:
      - Go back to the bridge on two legs if your thigh cramps or your back hurts.
      - After hip, spine or hamstring surgery, wait until your therapist allows this.
  it:
    name: Ponte su una gamba
    synonyms: [ponte monopodalico, ponte a una gamba]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con il ginocchio [sinistro|destro] piegato e quel
      piede appoggiato. Tenga la gamba [destra|sinistra] tesa in aria.
    steps:
      - Spinga sul tallone [sinistro|destro] e sollevi il bacino.
      - Resti così, con il bacino orizzontale e il corpo in linea dalle spalle al ginocchio.
      - Riabbassi lentamente il bacino.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar scendere un lato del bacino.
      - Inarcare la parte bassa della schiena.
      - Slanciare la gamba sollevata.
    precautions:
      - Torni al ponte su due gambe se ha crampi alla coscia o mal di schiena.
      - Dopo un intervento all'anca, alla colonna o ai tendini flessori, attenda il via libera del
        fisioterapista.
