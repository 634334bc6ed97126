code: wrist-flexor-stretch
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
      shoulder: {flexion: 72, abduction: -15, external_rotation: 0}
      elbow: {flexion: 3, supination: -88}
      wrist: {flexion: 0}
      fingers: {flexion: 0}
      other_shoulder_blade: {forward_cm: 5}
      other_shoulder: {flexion: 52, abduction: -6, external_rotation: -20}
      other_elbow: {flexion: 36, supination: 13}
      other_wrist: {flexion: 10}
  poses:
    - angles:
        wrist: {flexion: -72}
        other_shoulder: {flexion: 59, abduction: -9, external_rotation: -14}
        other_elbow: {flexion: 51, supination: 2}
        other_wrist: {flexion: 25}
        other_fingers: {flexion: 75}
      touches: {other_knuckles: fingertips}
      seconds: 2
  view: {around_deg: 85, above_deg: 12}
text:
  en:
    name: Wrist stretch, fingers up
    synonyms: [wrist flexor stretch, forearm flexor stretch, golfer's elbow stretch]
    starting_position: Sit or stand with your [left|right] arm straight in front of you, palm down.
    steps:
      - Lift your [left|right] fingers, and ease them toward you with your [right|left] hand.
      - Hold when the underside of the forearm stretches, then let go.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Bending the elbow.
      - Pulling on the fingertips alone.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - Stop if your fingers tingle or go numb.
  it:
    name: Allungamento del polso, dita in su
    synonyms: [stretching dei flessori del polso, epitrocleite]
    starting_position: In piedi o su una sedia, distenda in avanti il braccio [sinistro|destro] con il palmo in giù.
    steps:
      - Alzi le dita della mano [sinistra|destra] e le tiri piano verso di sé con la mano [destra|sinistra].
      - Mantenga quando sente tirare sotto l'avambraccio, poi rilasci.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Piegare il gomito.
      - Tirare solo la punta delle dita.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Si fermi se sente formicolio o perde sensibilità alle dita.
