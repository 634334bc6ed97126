code: isometric-internal-rotation
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: transverse
phone: cannot_feel_it
muscle: pectoralis major
dose: {sets: 1, repetitions: 10, hold_s: 5, times_a_day: 2}
harder: [internal-rotation-band]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 5, abduction: 4, external_rotation: -15}
      elbow: {flexion: 88, supination: 0}
      other_shoulder: {flexion: 15, abduction: 2, external_rotation: -53}
      other_elbow: {flexion: 83, supination: 14}
      both_wrists: {flexion: 0}
      fingers: {flexion: 150}
      other_fingers: {flexion: 45}
  poses:
    - angles:
        shoulder: {external_rotation: -25}
      touches: {other_hand: wrist}
      seconds: 1
  view: {around_deg: 35, above_deg: 15}
text:
  en:
    name: Inward press against your hand
    synonyms: [isometric IR, static internal rotation, rotator cuff isometrics]
    starting_position: Stand or sit with your [left|right] elbow at your side, bent to a right angle. Put your [right|left] hand against the inside of that wrist.
    steps:
      - Press your [left|right] wrist gently toward your belly, and stop it with your [right|left] hand.
      - Keep pressing and breathe normally, then relax.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Holding your breath.
    precautions:
      - After a cuff repair or a shoulder replacement, start only once your surgeon allows it.
      - Press only as hard as you can without pain.
  it:
    name: Spinta in dentro contro la mano
    synonyms: [intrarotazione isometrica, isometria della cuffia dei rotatori]
    starting_position: In piedi o su una sedia, tenga il gomito [sinistro|destro] al fianco, ad angolo retto. Metta la mano [destra|sinistra] contro il lato interno di quel polso.
    steps:
      - Spinga piano il polso [sinistro|destro] verso la pancia e lo blocchi con la mano [destra|sinistra].
      - Mantenga la spinta respirando normalmente, poi rilassi.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Trattenere il respiro.
    precautions:
      - Dopo una riparazione della cuffia o una protesi di spalla, inizi solo quando il chirurgo lo consente.
      - Prema solo quanto riesce senza dolore.
