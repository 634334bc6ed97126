code: table-wipe
body_area: upper
regions: [arm_after_stroke, shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: transverse
phone: wrist
sensors: [wrist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [arm-lean]
harder: [reach-and-grasp, hand-to-mouth]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 39, abduction: -8, external_rotation: -53}
      elbow: {flexion: 52, supination: -64}
      pelvis: {tilt: 0, side_bend: 0}
      fingers: {flexion: 0}
    slides: {palm: table}
  poses:
    - angles:
        shoulder: {flexion: 38, abduction: 6, external_rotation: -12}
        elbow: {flexion: 49, supination: -78}
      seconds: 1
      stops: false
    - angles:
        shoulder: {flexion: 34, abduction: 22, external_rotation: 27}
        elbow: {flexion: 45, supination: -89}
      seconds: 1
  props:
    - {kind: towel, at: hand}
  view: {around_deg: 15, above_deg: 28}
text:
  en:
    name: Table wipe
    synonyms: [towel wipe, table polishing, dusting, side-to-side table slide]
    equipment: chair, table, towel
    starting_position: Sit at a table, with your [left|right] hand flat on a towel in front of your chest.
    steps:
      - Slide the towel out to the [left|right] in a wide arc.
      - Slide it back along the same arc.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Turning or leaning the body instead of moving the arm.
      - Hunching the shoulder toward the ear.
    precautions:
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
      - If the arm or hand tightens, rest until it loosens, then go more slowly.
  it:
    name: Pulire il tavolo
    synonyms: [scivolamento laterale sul tavolo, passare lo straccio, spolverare]
    equipment: sedia, tavolo, asciugamano
    starting_position: Sieda al tavolo, con la mano [sinistra|destra] aperta su un asciugamano, davanti al petto.
    steps:
      - Faccia scivolare l'asciugamano verso [sinistra|destra], con un ampio arco.
      - Lo riporti indietro lungo lo stesso arco.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Ruotare o inclinare il busto invece di muovere il braccio.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
      - Se il braccio o la mano si irrigidiscono, aspetti che si rilassino e riprenda più lentamente.
