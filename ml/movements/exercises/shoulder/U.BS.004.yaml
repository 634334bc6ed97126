code: U.BS.004
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [U.BS.003]
harder: [shoulder-flexion]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 10, abduction: 6}
      both_elbows: {flexion: 8, supination: -85}
      both_fingers: {flexion: 140}
  poses:
    - angles:
        upper_back: {flexion: -4}
        both_shoulder_blades: {elevation_cm: 3.5}
        both_shoulders: {flexion: 155}
      seconds: 2.2
  props:
    - {kind: stick, at: hand, to: other_hand}
  view: {around_deg: 50}
text:
  en:
    name: Stick raise, standing
    synonyms: [standing wand flexion, standing cane flexion, dowel raise]
    equipment: stick
    starting_position: Stand tall. Hold a stick in front of your thighs, with your hands shoulder-width apart.
    steps:
      - Lift the stick forward and up over your head, keeping your elbows straight.
      - Lower it slowly to your thighs.
    mistakes:
      - Arching the lower back.
      - Hunching the shoulders toward the ears.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - Stop and sit down if you feel dizzy or unsteady.
  it:
    name: Sollevamento del bastone, in piedi
    synonyms: [elevazione con bastone in piedi, flessione con bastone]
    equipment: bastone
    starting_position: Stia in piedi. Tenga il bastone davanti alle cosce, con le mani alla larghezza delle spalle.
    steps:
      - Sollevi il bastone in avanti e sopra la testa, con i gomiti distesi.
      - Lo riabbassi lentamente fino alle cosce.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Alzare le spalle verso le orecchie.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Si fermi e si sieda se ha capogiri o perde l'equilibrio.
