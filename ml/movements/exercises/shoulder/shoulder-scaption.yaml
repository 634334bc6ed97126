code: shoulder-scaption
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: several
phone: wrist
sensors: [wrist, upper_arm]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [wall-slide]
harder: [shoulder-abduction, U.BS.011]
movement:
  position: standing
  start:
    angles:
      shoulder: {external_rotation: 35}
      fingers: {flexion: 140}
  poses:
    - angles:
        shoulder: {flexion: 33, abduction: 33, external_rotation: 30}
      seconds: 0.9
      stops: false
    - angles:
        shoulder_blade: {elevation_cm: 1.5}
        shoulder: {flexion: 88, abduction: 50, external_rotation: 0}
      seconds: 0.9
  props:
    - {kind: weight, at: hand}
  view: {around_deg: -25, above_deg: 15}
text:
  en:
    name: Diagonal arm raise
    synonyms: [scaption, full can, scapular plane elevation, supraspinatus]
    equipment: light weight if wanted
    starting_position: Stand tall with your [left|right] arm by your side and its thumb turned a little outward.
    steps:
      - Lift your [left|right] arm halfway between the front and the side, with the thumb up.
      - Stop at shoulder height, then lower it slowly.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Turning the thumb down.
      - Hunching the shoulder toward the ear.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Alzata del braccio in diagonale
    synonyms: [elevazione sul piano scapolare, scaption, sovraspinato]
    equipment: peso leggero, se desiderato
    starting_position: Stia in piedi con il braccio [sinistro|destro] lungo il fianco e il pollice girato un po' in fuori.
    steps:
      - Alzi il braccio [sinistro|destro] in diagonale, a metà tra davanti e di lato, con il pollice in su.
      - Si fermi all'altezza della spalla, poi lo abbassi lentamente.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Girare il pollice in giù.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
