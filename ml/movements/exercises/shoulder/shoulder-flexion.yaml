code: shoulder-flexion
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: wrist
sensors: [wrist, upper_arm]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [wall-slide, U.BS.004]
harder: [overhead-press]
movement:
  position: standing
  poses:
    - angles:
        upper_back: {flexion: -3}
        shoulder_blade: {elevation_cm: 3.5, forward_cm: 1}
        shoulder: {flexion: 155}
        fingers: {flexion: 10}
      seconds: 2
  view: {around_deg: 80}
text:
  en:
    name: Arm raise to the front
    synonyms: [shoulder flexion, forward elevation, front raise, active flexion, AROM flexion]
    starting_position: Stand tall with your arms by your sides.
    steps:
      - Lift your [left|right] arm forward and up, with the thumb leading and the elbow straight.
      - Go as high as is comfortable.
      - Lower the arm slowly to your side.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Hunching the shoulder toward the ear.
      - Arching the lower back.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Alzata frontale del braccio
    synonyms: [flessione della spalla, elevazione anteriore, anteposizione]
    starting_position: Stia in piedi con la schiena dritta e le braccia lungo i fianchi.
    steps:
      - Alzi il braccio [sinistro|destro] in avanti, con il pollice in su e il gomito disteso.
      - Arrivi fin dove riesce senza dolore.
      - Riporti lentamente il braccio lungo il fianco.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Alzare la spalla verso l'orecchio.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
