code: shoulder-pulley
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 3, rest_s: 30}
easier: [table-slide]
harder: [wall-slide]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 30, abduction: 6, external_rotation: -8}
      elbow: {flexion: 80, supination: -10}
      other_shoulder: {flexion: 135, abduction: 6, external_rotation: -8}
      other_elbow: {flexion: 18, supination: -10}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 150}
  poses:
    - angles:
        shoulder_blade: {elevation_cm: 2.5}
        shoulder: {flexion: 135}
        elbow: {flexion: 18}
        other_shoulder: {flexion: 30}
        other_elbow: {flexion: 80}
      seconds: 2.5
  props:
    - {kind: pulley, at: hand, to: other_hand, anchor: above}
  view: {around_deg: 50}
text:
  en:
    name: Shoulder pulley
    synonyms: [overhead pulley, door pulley, rope and pulley, AAROM flexion]
    equipment: chair, door pulley
    starting_position: Sit under the pulley with a handle in each hand, and your [left|right] hand low.
    steps:
      - Pull down with your [right|left] hand, so that the rope lifts your [left|right] arm.
      - Pause at a gentle stretch.
      - Let the rope lower the arm slowly.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Hunching the shoulder toward the ear.
      - Pulling fast or through pain.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - Do not use a pulley for an arm weakened by a stroke. It can injure the shoulder.
      - Check that the pulley is firmly fixed and that nobody can open the door.
  it:
    name: Carrucola per la spalla
    synonyms: [puleggia, elevazione assistita con carrucola]
    equipment: sedia, carrucola da porta
    starting_position: Sieda sotto la carrucola con una maniglia in ogni mano e la mano [sinistra|destra] in basso.
    steps:
      - Tiri in giù con la mano [destra|sinistra], così che la corda sollevi il braccio [sinistro|destro].
      - Si fermi quando sente tirare leggermente.
      - Lasci scendere lentamente il braccio, trattenendo la corda.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Alzare la spalla verso l'orecchio.
      - Tirare in fretta o nonostante il dolore.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - "Non usi la carrucola per un braccio indebolito da un ictus: può danneggiare la spalla."
      - Controlli che la carrucola sia ben fissata e che nessuno possa aprire la porta.
