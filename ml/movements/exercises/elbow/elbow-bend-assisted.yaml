code: elbow-bend-assisted
body_area: upper
regions: [elbow, arm_after_stroke]
category: mobility
sides: one_side
joint: elbow
plane: sagittal
phone: wrist
sensors: [wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 3, rest_s: 30}
harder: [elbow-curl, elbow-extension-lying]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 28, abduction: -8, external_rotation: -25}
      elbow: {flexion: 32, supination: 60}
      other_shoulder: {flexion: 20, abduction: -6, external_rotation: -37}
      other_elbow: {flexion: 47, supination: 39}
      both_wrists: {flexion: 0}
      other_fingers: {flexion: 60}
    touches: {other_hand: wrist}
  poses:
    - angles:
        shoulder: {flexion: 28, abduction: -5, external_rotation: -20}
        elbow: {flexion: 128}
        other_shoulder: {flexion: 25, abduction: -4, external_rotation: -44}
        other_elbow: {flexion: 114, supination: -6}
      seconds: 2.2
  view: {around_deg: 30, above_deg: 10}
text:
  en:
    name: Assisted elbow bend
    synonyms: [AAROM elbow flexion, passive elbow flexion, elbow range of motion]
    equipment: chair
    starting_position: Sit with your [left|right] arm low in front of you, palm up. Hold that wrist with your [right|left] hand.
    steps:
      - Use your [right|left] hand to bend your [left|right] elbow until you feel a gentle stretch.
      - Pause, then guide the arm slowly down.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Forcing or bouncing at the end.
      - Hunching the shoulder toward the ear.
    precautions:
      - After an elbow fracture or operation, keep within the range that you have been given.
      - Ease off if your ring and little fingers tingle.
  it:
    name: Flessione assistita del gomito
    synonyms: [flesso-estensione autoassistita del gomito, mobilizzazione del gomito]
    equipment: sedia
    starting_position: Sieda con il braccio [sinistro|destro] in basso davanti a sé e il palmo in su. Prenda quel polso con la mano [destra|sinistra].
    steps:
      - Con la mano [destra|sinistra] pieghi il gomito [sinistro|destro] finché sente tirare leggermente.
      - Resti lì un momento, poi accompagni lentamente il braccio in basso.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Forzare o molleggiare a fine movimento.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Dopo una frattura o un intervento al gomito, resti entro i limiti che le sono stati indicati.
      - Pieghi meno se sente formicolio all'anulare e al mignolo.
