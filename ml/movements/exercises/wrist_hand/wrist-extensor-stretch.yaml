code: wrist-extensor-stretch
body_area: upper
regions: [wrist_hand, elbow]
category: stretching
kind: hold
sides: one_side
joint: wrist
plane: sagittal
phone: cannot_feel_it
sensors: [hand]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [wrist-bend-and-lift]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 80, abduction: -15, external_rotation: 0}
      elbow: {flexion: 3, supination: -88}
      wrist: {flexion: 0}
      fingers: {flexion: 0}
      other_shoulder_blade: {forward_cm: 5}
      other_shoulder: {flexion: 57, abduction: -6, external_rotation: -8}
      other_elbow: {flexion: 44, supination: 2}
      other_wrist: {flexion: 10}
  poses:
    - angles:
        wrist: {flexion: 70}
        fingers: {flexion: 25}
        other_shoulder: {flexion: 51, abduction: -8, external_rotation: -21}
        other_elbow: {flexion: 43, supination: 10}
        other_wrist: {flexion: 25}
        other_fingers: {flexion: 75}
      touches: {other_knuckles: knuckles}
      seconds: 2
  view: {around_deg: 85, above_deg: 12}
text:
  en:
    name: Wrist stretch, fingers down
    synonyms: [wrist extensor stretch, forearm extensor stretch, tennis elbow stretch]
    starting_position: Sit or stand with your [left|right] arm straight in front of you, palm down.
    steps:
      - Let your [left|right] hand drop, and press its back gently with your [right|left] hand.
      - Hold when the top of the forearm stretches, then let go.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Bending the elbow.
      - Pressing until it hurts.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - Stop if your fingers tingle or go numb.
  it:
    name: Allungamento del polso, dita in giù
    synonyms: [stretching degli estensori del polso, epicondilite]
    starting_position: In piedi o su una sedia, distenda in avanti il braccio [sinistro|destro] con il palmo in giù.
    steps:
      - Lasci cadere la mano [sinistra|destra] e ne prema piano il dorso con la mano [destra|sinistra].
      - Mantenga quando sente tirare sopra l'avambraccio, poi rilasci.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Piegare il gomito.
      - Premere fino a sentire dolore.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Si fermi se sente formicolio o perde sensibilità alle dita.
