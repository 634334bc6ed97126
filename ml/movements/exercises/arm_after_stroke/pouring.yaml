code: pouring
body_area: upper
regions: [arm_after_stroke, elbow]
category: coordination
sides: one_side
joint: elbow
plane: transverse
phone: wrist
sensors: [wrist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [forearm-turn, reach-and-grasp, hand-to-mouth]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 30, abduction: 8, external_rotation: -15}
      elbow: {flexion: 58, supination: 0}
      wrist: {flexion: -15}
      fingers: {flexion: 95}
    slides: {wrist: table}
  poses:
    - angles:
        shoulder: {flexion: 42, abduction: 10, external_rotation: -18}
        elbow: {flexion: 66}
      lifts: [wrist]
      seconds: 1
      stops: false
    - angles:
        shoulder: {flexion: 45, abduction: 20, external_rotation: -32}
        elbow: {flexion: 68, supination: -70}
      seconds: 1.4
  props:
    - {kind: cup, at: hand}
  view: {around_deg: 15, above_deg: 16}
text:
  en:
    name: Pouring
    synonyms: [pouring task, tip a cup, functional pronation, task practice]
    equipment: chair, table, empty plastic cup
    starting_position: Sit at a table, with your [left|right] hand around an empty cup.
    steps:
      - Lift the cup a little with your [left|right] hand.
      - Turn your forearm to tip it slowly, as if to pour.
      - Turn the cup upright and set it down.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Leaning sideways instead of turning the forearm.
      - Hunching the shoulder toward the ear.
    precautions:
      - Never practise with glass or a hot drink.
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
      - If the arm or hand tightens, rest until it loosens, then go more slowly.
  it:
    name: Versare
    synonyms: [gesto del versare, travasare, pronazione funzionale]
    equipment: sedia, tavolo, bicchiere di plastica vuoto
    starting_position: Sieda al tavolo, con la mano [sinistra|destra] intorno a un bicchiere vuoto.
    steps:
      - Sollevi un po' il bicchiere con la mano [sinistra|destra].
      - Ruoti l'avambraccio per inclinarlo lentamente, come per versare.
      - Raddrizzi il bicchiere e lo posi.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Inclinarsi di lato invece di ruotare l'avambraccio.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Non si eserciti mai con oggetti di vetro o bevande calde.
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
      - Se il braccio o la mano si irrigidiscono, aspetti che si rilassino e riprenda più lentamente.
