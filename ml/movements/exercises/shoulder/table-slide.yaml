code: table-slide
body_area: upper
regions: [shoulder, arm_after_stroke]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 3, rest_s: 30}
easier: [pendulum-circles, pendulum]
harder: [shoulder-pulley, shoulder-flexion-assisted, cross-body-stretch, clasped-arm-raise]
movement:
  position: sitting
  start:
    angles:
      pelvis: {tilt: 0, side_bend: 0}
      shoulder: {flexion: 25, abduction: 6, external_rotation: -5}
      elbow: {flexion: 65, supination: -85}
      wrist: {flexion: -2}
      fingers: {flexion: 0}
    slides: {palm: table}
  poses:
    - angles:
        pelvis: {tilt: 20, side_bend: 0}
        lower_back: {flexion: 8}
        upper_back: {flexion: 5}
        neck: {flexion: -8}
        shoulder_blade: {forward_cm: 2}
        shoulder: {flexion: 100}
        elbow: {flexion: 8}
        wrist: {flexion: -18}
        other_shoulder: {flexion: 5, abduction: 14}
        other_elbow: {flexion: 108}
      seconds: 2.5
  sizes_m: {table: 0.7}
  props:
    - {kind: towel, at: hand}
  view: {around_deg: 80, above_deg: 15}
text:
  en:
    name: Table slide
    synonyms: [towel slide, table flexion stretch, passive flexion at a table, forward slide]
    equipment: chair, table, towel
    starting_position: Sit at a table with your [left|right] hand flat on a folded towel.
    steps:
      - Lean forward and let your [left|right] hand slide away from you.
      - Pause when you feel a gentle stretch in the shoulder.
      - Sit up to slide the hand back.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Pressing down on the table.
      - Hunching the shoulder toward the ear.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Scivolamento della mano sul tavolo
    synonyms: [flessione della spalla al tavolo, scivolamento con asciugamano]
    equipment: sedia, tavolo, asciugamano
    starting_position: Sieda al tavolo con la mano [sinistra|destra] aperta su un asciugamano piegato.
    steps:
      - Si chini in avanti e lasci scivolare lontano la mano [sinistra|destra].
      - Si fermi quando sente tirare leggermente la spalla.
      - Raddrizzi il busto per riportare indietro la mano.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Premere sul tavolo.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
