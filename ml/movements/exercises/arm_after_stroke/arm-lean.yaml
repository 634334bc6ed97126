code: arm-lean
body_area: upper
regions: [arm_after_stroke]
category: strength
kind: hold
sides: one_side
joint: shoulder
plane: frontal
phone: cannot_feel_it
muscle: triceps brachii
dose: {sets: 1, repetitions: 5, hold_s: 10, times_a_day: 2}
harder: [table-wipe]
movement:
  position: sitting
  start:
    angles:
      pelvis: {tilt: 0}
      lower_back: {flexion: 0, side_bend: 2}
      upper_back: {flexion: 0}
      shoulder_blade: {elevation_cm: -3}
      shoulder: {flexion: 0, abduction: 20, external_rotation: 10}
      elbow: {flexion: 5, supination: 0}
      wrist: {flexion: -73}
      fingers: {flexion: 0}
    rests: {seat: bed, both_feet: floor, palm: bed}
  poses:
    - angles:
        pelvis: {tilt: 0}
        lower_back: {flexion: 0, side_bend: 12}
        upper_back: {flexion: 0, side_bend: -2}
        neck: {side_bend: -6}
        shoulder_blade: {elevation_cm: 3}
        elbow: {flexion: 8}
        other_shoulder: {abduction: 12}
        other_elbow: {flexion: 56}
      seconds: 2
  sizes_m: {bed: 0.45}
  view: {around_deg: 15}
text:
  en:
    name: Lean on the arm
    synonyms: [upper limb weight bearing, weight bearing through the hand, propping, side lean]
    equipment: firm bed
    starting_position: Sit on the edge of a firm bed with your feet flat. Put your [left|right] hand flat on it, a little away from your hip.
    steps:
      - Lean gently to the [left|right], so that the arm takes some of your weight.
      - Stay there, with the elbow straight but not locked.
      - Push through the hand to sit upright.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Sinking into the shoulder.
      - Letting the elbow give way.
    precautions:
      - Have someone beside you if you cannot sit steadily or the elbow may give way.
      - Do not force the fingers flat, or lean on a swollen or painful hand.
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
  it:
    name: Appoggio sul braccio
    synonyms: [carico sull'arto superiore, appoggio laterale sulla mano]
    equipment: letto rigido
    starting_position: Sieda sul bordo di un letto rigido, con i piedi a terra. Vi appoggi la mano [sinistra|destra] aperta, un po' lontana dal fianco.
    steps:
      - Si inclini piano verso [sinistra|destra], così che il braccio regga parte del peso.
      - Resti così, con il gomito disteso ma non bloccato.
      - Spinga sulla mano per raddrizzarsi.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Lasciarsi sprofondare sulla spalla.
      - Lasciar cedere il gomito.
    precautions:
      - Tenga qualcuno accanto se ha poco equilibrio o se il gomito può cedere.
      - Non forzi le dita per aprirle e non si appoggi su una mano gonfia o dolente.
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
