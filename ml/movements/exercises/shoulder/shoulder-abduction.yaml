code: shoulder-abduction
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: frontal
phone: wrist
sensors: [wrist, upper_arm]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [shoulder-scaption]
harder: [U.BS.006]
movement:
  position: standing
  poses:
    - angles:
        shoulder_blade: {elevation_cm: 1}
        shoulder: {abduction: 75, external_rotation: 35}
      seconds: 1
      stops: false
    - angles:
        shoulder_blade: {elevation_cm: 3.5}
        shoulder: {abduction: 145, external_rotation: 75}
        fingers: {flexion: 10}
      seconds: 1
  view: {around_deg: 10, above_deg: 5}
text:
  en:
    name: Arm raise to the side
    synonyms: [shoulder abduction, lateral raise, side raise, active abduction, AROM abduction]
    starting_position: Stand tall with your arms by your sides.
    steps:
      - Lift your [left|right] arm out to the side, keeping the elbow straight.
      - Turn the thumb upward as the arm rises, and go as high as is comfortable.
      - Lower the arm slowly to your side.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Hunching the shoulder toward the ear.
      - Leaning to the other side.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Alzata laterale del braccio
    synonyms: [abduzione della spalla, abduzione attiva, elevazione laterale]
    starting_position: Stia in piedi con la schiena dritta e le braccia lungo i fianchi.
    steps:
      - Alzi di lato il braccio [sinistro|destro], con il gomito disteso.
      - Mentre sale, giri il pollice verso l'alto e arrivi fin dove riesce senza dolore.
      - Riporti lentamente il braccio lungo il fianco.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Alzare la spalla verso l'orecchio.
      - Inclinare il busto dal lato opposto.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
