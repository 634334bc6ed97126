code: U.BS.011
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: several
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [shoulder-scaption]
harder: [U.BS.006]
movement:
  position: standing
  start:
    seconds: 0.8
  poses:
    - angles:
        both_shoulder_blades: {elevation_cm: 1.5, forward_cm: 2}
        both_shoulders: {flexion: 90, abduction: 3}
      seconds: 1.4
    - angles:
        both_shoulder_blades: {forward_cm: -2}
        both_shoulders: {flexion: 80, abduction: 80}
      seconds: 1.4
      turning_point: true
    - angles:
        both_shoulder_blades: {elevation_cm: 0.5, forward_cm: -1}
        both_shoulders: {flexion: 18, abduction: 52, external_rotation: 25}
      seconds: 0.8
      stops: false
  returns: loop
  view: {around_deg: 30, above_deg: 15}
text:
  en:
    name: Raise and open both arms
    synonyms: [flexion and horizontal abduction, chest opener, arm opening]
    starting_position: Stand tall with your arms by your sides.
    steps:
      - Lift both arms in front of you to shoulder height.
      - Spread them wide to the sides.
      - Lower them slowly to your sides.
    mistakes:
      - Hunching the shoulders toward the ears.
      - Arching the lower back.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Alzare e aprire le braccia
    synonyms: [elevazione e abduzione delle braccia, apertura delle braccia]
    starting_position: Stia in piedi con la schiena dritta e le braccia lungo i fianchi.
    steps:
      - Sollevi entrambe le braccia in avanti fino all'altezza delle spalle.
      - Le apra di lato.
      - Le abbassi lentamente lungo i fianchi.
    mistakes:
      - Alzare le spalle verso le orecchie.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
