code: heel-raise-one-leg
body_area: lower
regions: [ankle_foot, balance_falls]
category: strength
sides: one_side
joint: ankle
plane: sagittal
phone: foot
sensors: [foot, waist]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [L.BS.002]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 22, abduction: 5}
      both_elbows: {flexion: 37, supination: -85}
      both_wrists: {flexion: -26}
      both_fingers: {flexion: 5}
      hip: {abduction: -5}
      ankle: {inversion: -5}
      other_hip: {flexion: 10}
      other_knee: {flexion: 75}
      other_ankle: {dorsiflexion: -15}
    lifts: [other_foot]
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 4, side_bend: 0, rotation: 0}
        lower_back: {side_bend: 0}
        hip: {flexion: 2, abduction: -5}
        knee: {flexion: 0}
        ankle: {dorsiflexion: -36, inversion: -5}
        both_shoulders: {flexion: 12}
        both_elbows: {flexion: 34}
        both_wrists: {flexion: -44}
      lifts: [heel]
      seconds: 1.3
  sizes_m: {counter: 0.98}
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: One-leg heel raise
    synonyms: [single leg calf raise, single leg heel raise, SL calf raise, unilateral heel raise]
    equipment: kitchen counter
    starting_position: Stand on your [left|right] leg, with both hands on a counter and the other
      foot lifted behind you.
    steps:
      - Rise onto the ball of your foot, keeping the knee straight.
      - Lower the heel slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Pushing up with the arms.
      - Rolling onto the outer edge of the foot.
      - Bending the knee to get started.
    precautions:
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
      - Stop and call your clinic if you feel a sudden snap or sharp pain in the calf or heel.
  it:
    name: Sollevamento del tallone su una gamba
    synonyms: [calf raise monopodalico, salire sulla punta su una gamba]
    equipment: piano della cucina
    starting_position: Stia sulla gamba [sinistra|destra], con le mani sul piano della cucina e
      l'altro piede sollevato dietro.
    steps:
      - Si alzi sulla punta del piede, con il ginocchio dritto.
      - Abbassi lentamente il tallone.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Spingersi su con le braccia.
      - Cedere sul bordo esterno del piede.
      - Piegare il ginocchio per darsi lo slancio.
    precautions:
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
      - Si fermi e chiami il suo centro se sente uno schiocco improvviso o un dolore acuto al
        polpaccio o al tallone.
