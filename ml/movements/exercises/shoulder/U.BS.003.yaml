code: U.BS.003
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [U.BS.002]
harder: [U.BS.004]
movement:
  position: sitting
  start:
    angles:
      both_shoulders: {flexion: 22, abduction: 6, external_rotation: 0}
      both_elbows: {flexion: 35, supination: -85}
      both_wrists: {flexion: -10}
      both_fingers: {flexion: 140}
  poses:
    - angles:
        upper_back: {flexion: -4}
        both_shoulder_blades: {elevation_cm: 3.5}
        both_shoulders: {flexion: 155}
        both_elbows: {flexion: 6}
      seconds: 2.2
  props:
    - {kind: stick, at: hand, to: other_hand}
  view: {around_deg: 50}
text:
  en:
    name: Stick raise, seated
    synonyms: [seated wand flexion, seated cane flexion, dowel raise]
    equipment: stick, chair
    starting_position: Sit tall. Hold a stick across your thighs, with your hands shoulder-width apart.
    steps:
      - Lift the stick forward and up over your head, as far as is comfortable.
      - Lower it slowly to your thighs.
    mistakes:
      - Leaning back to get higher.
      - Hunching the shoulders toward the ears.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Sollevamento del bastone, da seduti
    synonyms: [elevazione con bastone da seduti, flessione con bastone]
    equipment: bastone, sedia
    starting_position: Sieda con la schiena dritta. Tenga il bastone sulle cosce, con le mani alla larghezza delle spalle.
    steps:
      - Sollevi il bastone in avanti e sopra la testa, fin dove riesce senza dolore.
      - Lo riabbassi lentamente sulle cosce.
    mistakes:
      - Inclinarsi indietro per salire di più.
      - Alzare le spalle verso le orecchie.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
