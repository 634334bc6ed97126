code: knee-rolls
body_area: trunk
regions: [back_core]
category: mobility
sides: in_turn
joint: lower_back
plane: transverse
phone: thigh
sensors: [thigh, waist]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [pelvic-tilt]
harder: [T.BA.002]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      both_shoulders: {abduction: 45}
      both_hips: {abduction: -2}
    lifts: [seat, both_feet]
    rests: {hip: bed}
    slides: {foot: bed}
  poses:
    - angles:
        pelvis: {rotation: 33}
        lower_back: {rotation: -11}
        upper_back: {rotation: -22}
        hip: {abduction: 8, external_rotation: 12}
        other_hip: {flexion: 46, abduction: -12, external_rotation: -14}
        other_knee: {flexion: 103}
      seconds: 2
  view: {around_deg: 10, above_deg: 30}
  highlights: [both_knees]
text:
  en:
    name: Knee rolls
    synonyms: [lumbar rotation, lower trunk rotation, LTR, crook lying rotation, knee rocks]
    equipment: bed
    starting_position: Lie on your back with your knees bent and together, and your arms out to the sides.
    steps:
      - Let both knees roll slowly to the [left|right], keeping your shoulders on the bed.
      - Pause, then bring them back to the middle.
    change_sides: Then do the same on the other side.
    mistakes:
      - Lifting a shoulder off the bed.
      - Letting the knees drop.
    precautions:
      - After a hip replacement or back surgery, or with osteoporosis, ask your therapist first.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Rotazione delle ginocchia, da sdraiati
    synonyms: [rotazione lombare, ginocchia di lato, rotazione del bacino da supino]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le ginocchia piegate e unite, e le braccia aperte.
    steps:
      - Porti lentamente le ginocchia verso [sinistra|destra], tenendo le spalle sul letto.
      - Resti lì un momento, poi le riporti al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Staccare una spalla dal letto.
      - Lasciar cadere le ginocchia.
    precautions:
      - Dopo una protesi d'anca o un intervento alla schiena, o se ha l'osteoporosi, chieda prima al fisioterapista.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
