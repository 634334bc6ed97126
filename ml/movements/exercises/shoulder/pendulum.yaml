code: pendulum
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: wrist
sensors: [wrist]
dose: {sets: 2, repetitions: 20, times_a_day: 3, rest_s: 30}
harder: [pendulum-circles, table-slide]
movement:
  position: standing
  start:
    angles:
      pelvis: {tilt: 45}
      lower_back: {flexion: 12}
      upper_back: {flexion: 8}
      neck: {flexion: -10}
      shoulder_blade: {forward_cm: 2}
      shoulder: {flexion: 45, abduction: 5}
      other_shoulder: {flexion: 85, abduction: 18, external_rotation: -15}
      other_elbow: {flexion: 35, supination: -75}
      other_wrist: {flexion: -35}
      other_fingers: {flexion: 5}
      hip: {flexion: 45, abduction: 3}
      knee: {flexion: 12}
      other_hip: {flexion: 72, abduction: 3}
      other_knee: {flexion: 24}
    rests: {other_palm: table}
  poses:
    - angles:
        pelvis: {tilt: 44}
        shoulder: {flexion: 80}
        other_knee: {flexion: 28}
      seconds: 0.8
  view: {around_deg: 75}
text:
  en:
    name: Pendulum, forward and back
    synonyms: [Codman, Codman's exercise, pendular exercise, arm swing, shoulder pendulum]
    equipment: table
    starting_position: Lean forward with your [right|left] hand on a table and one foot ahead. Let your [left|right] arm hang loose.
    steps:
      - Rock your body gently forward and back.
      - Let your [left|right] arm swing with it, in a small, easy arc.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Swinging the arm with the shoulder's own muscles.
      - Making the swing too large.
    precautions:
      - After shoulder surgery, keep the swing small and hold no weight.
      - Straighten up slowly, and stop if you feel dizzy or your back hurts.
  it:
    name: Pendolo, avanti e indietro
    synonyms: [Codman, esercizio di Codman, esercizi pendolari]
    equipment: tavolo
    starting_position: Si chini in avanti con la mano [destra|sinistra] sul tavolo e un piede avanti. Lasci pendere il braccio [sinistro|destro].
    steps:
      - Dondoli piano con il corpo avanti e indietro.
      - Lasci che il braccio [sinistro|destro] segua il movimento, con piccole oscillazioni.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Muovere il braccio con i muscoli della spalla.
      - Fare oscillazioni troppo ampie.
    precautions:
      - Dopo un intervento alla spalla, faccia oscillazioni piccole e non tenga pesi in mano.
      - Si rialzi lentamente e si fermi se ha capogiri o mal di schiena.
