code: pendulum-circles
body_area: upper
regions: [shoulder]
category: mobility
kind: timed
sides: one_side
joint: shoulder
plane: several
phone: wrist
sensors: [wrist]
dose: {sets: 2, duration_s: 30, times_a_day: 3, rest_s: 30}
easier: [pendulum]
harder: [table-slide]
movement:
  position: standing
  start:
    angles:
      pelvis: {tilt: 45}
      lower_back: {flexion: 12}
      upper_back: {flexion: 8}
      neck: {flexion: -10}
      shoulder_blade: {forward_cm: 2}
      shoulder: {flexion: 50, abduction: 3}
      other_shoulder: {flexion: 85, abduction: 18, external_rotation: -15}
      other_elbow: {flexion: 35, supination: -75}
      other_wrist: {flexion: -35}
      other_fingers: {flexion: 5}
      hip: {flexion: 45, abduction: 3}
      knee: {flexion: 12}
      other_hip: {flexion: 72, abduction: 3}
      other_knee: {flexion: 24}
    rests: {other_palm: table}
    seconds: 0.4
  poses:
    - angles:
        shoulder: {flexion: 63, abduction: 16}
      seconds: 0.4
    - angles:
        shoulder: {flexion: 76, abduction: 3}
      seconds: 0.4
      turning_point: true
    - angles:
        shoulder: {flexion: 63, abduction: -10}
      seconds: 0.4
  returns: flowing
  view: {around_deg: 55, above_deg: 22}
text:
  en:
    name: Pendulum circles
    synonyms: [Codman circles, Codman's exercise, pendular circles, arm circles]
    equipment: table
    starting_position: Lean forward with your [right|left] hand on a table and one foot ahead. Let your [left|right] arm hang loose.
    steps:
      - Sway your body gently, so that your [left|right] hand draws circles the size of a plate.
      - Halfway through, let the circles go the other way.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Stirring with the shoulder's own muscles.
      - Making the circles too large.
    precautions:
      - After shoulder surgery, keep the circles no wider than a saucer, and hold no weight.
      - Straighten up slowly, and stop if you feel dizzy or your back hurts.
  it:
    name: Pendolo, in cerchio
    synonyms: [Codman, cerchi pendolari, circonduzioni pendolari]
    equipment: tavolo
    starting_position: Si chini in avanti con la mano [destra|sinistra] sul tavolo e un piede avanti. Lasci pendere il braccio [sinistro|destro].
    steps:
      - Ondeggi piano con il corpo, così che la mano [sinistra|destra] disegni cerchi grandi come un piatto.
      - A metà esercizio, inverta il senso dei cerchi.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Far girare il braccio con i muscoli della spalla.
      - Fare cerchi troppo grandi.
    precautions:
      - Dopo un intervento alla spalla, faccia cerchi non più grandi di un piattino e non tenga pesi.
      - Si rialzi lentamente e si fermi se ha capogiri o mal di schiena.
