code: reach-and-grasp
body_area: upper
regions: [arm_after_stroke]
category: coordination
sides: one_side
joint: shoulder
plane: sagittal
phone: wrist
sensors: [wrist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [table-wipe]
harder: [pouring]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 12, abduction: 10, external_rotation: -10}
      elbow: {flexion: 85, supination: 0}
      wrist: {flexion: -15}
      fingers: {flexion: 95}
    slides: {wrist: table}
  poses:
    - angles:
        shoulder: {flexion: 35}
        elbow: {flexion: 66}
      lifts: [wrist]
      seconds: 0.9
      stops: false
    - angles:
        shoulder_blade: {forward_cm: 4}
        shoulder: {flexion: 57, abduction: 5}
        elbow: {flexion: 10}
        wrist: {radial_deviation: 15}
      slides: {wrist: table}
      seconds: 0.9
    - angles:
        fingers: {flexion: 10}
      seconds: 0.7
  props:
    - {kind: cup, at: hand}
  view: {around_deg: 85, above_deg: 10}
text:
  en:
    name: Reach, release and grasp
    synonyms: [reach to grasp, reach and grasp, grasp and release, pick and place, task practice]
    equipment: chair, table, empty plastic cup
    starting_position: Sit at a table, with your [left|right] hand around an empty cup close to you.
    steps:
      - Lift the cup, reach forward with your [left|right] arm, and set it down.
      - Open your fingers to let go.
      - Grasp the cup again and bring it back.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Leaning forward instead of straightening the elbow.
      - Hunching the shoulder toward the ear.
    precautions:
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
      - If the arm or hand tightens, rest until it loosens, then go more slowly.
  it:
    name: Allungare, lasciare e afferrare
    synonyms: [raggiungimento e presa, reaching, presa e rilascio]
    equipment: sedia, tavolo, bicchiere di plastica vuoto
    starting_position: Sieda al tavolo, con la mano [sinistra|destra] intorno a un bicchiere vuoto vicino a sé.
    steps:
      - Sollevi il bicchiere, allunghi il braccio [sinistro|destro] e lo posi più avanti.
      - Apra le dita per lasciarlo.
      - Lo afferri di nuovo e lo riporti vicino.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Piegare il busto in avanti invece di distendere il gomito.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
      - Se il braccio o la mano si irrigidiscono, aspetti che si rilassino e riprenda più lentamente.
