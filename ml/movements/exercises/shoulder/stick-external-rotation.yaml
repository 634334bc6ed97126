code: stick-external-rotation
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: transverse
phone: wrist
sensors: [wrist]
dose: {sets: 2, repetitions: 10, hold_s: 5, times_a_day: 3, rest_s: 30}
harder: [U.BS.007, U.ML.001, U.MR.001]
movement:
  position: lying_on_back
  start:
    angles:
      both_shoulders: {flexion: 5, abduction: 8, external_rotation: 0}
      both_elbows: {flexion: 90, supination: -80}
      both_fingers: {flexion: 140}
  poses:
    - angles:
        shoulder: {external_rotation: 42}
        elbow: {supination: -88}
        other_shoulder: {flexion: 9, external_rotation: -42}
        other_elbow: {supination: -45}
      seconds: 2.2
  props:
    - {kind: stick, at: hand, to: other_hand}
  view: {around_deg: 15, above_deg: 52}
text:
  en:
    name: Outward shoulder turn with a stick, lying
    synonyms: [wand ER, cane external rotation, passive external rotation, AAROM ER]
    equipment: stick, bed, towel
    starting_position: Lie on your back with a folded towel under your [left|right] elbow. Hold the stick with both elbows bent to a right angle.
    steps:
      - Push the stick with your [right|left] hand, so that your [left|right] forearm turns outward.
      - Pause at a gentle stretch, with the elbow still by your side.
      - Draw the stick back to the middle.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Straightening the elbow instead of turning the shoulder.
    precautions:
      - After shoulder surgery or a dislocation, turn the arm out only as far as you have been told.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Rotazione esterna della spalla con bastone, da sdraiati
    synonyms: [extrarotazione assistita con bastone, extrarotazione passiva]
    equipment: bastone, letto, asciugamano
    starting_position: Si sdrai sulla schiena con un asciugamano piegato sotto il gomito [sinistro|destro]. Tenga il bastone con i gomiti ad angolo retto.
    steps:
      - Spinga il bastone con la mano [destra|sinistra], così che l'avambraccio [sinistro|destro] ruoti in fuori.
      - Si fermi quando sente tirare leggermente, con il gomito sempre al fianco.
      - Riporti il bastone al centro.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Distendere il gomito invece di ruotare la spalla.
    precautions:
      - Dopo un intervento o una lussazione alla spalla, ruoti in fuori solo fino al limite indicato.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
