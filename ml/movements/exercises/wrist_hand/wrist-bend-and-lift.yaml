code: wrist-bend-and-lift
body_area: upper
regions: [wrist_hand, arm_after_stroke]
category: mobility
sides: one_side
joint: wrist
plane: sagittal
phone: hand
sensors: [hand]
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 30}
harder: [wrist-flexion, wrist-extension, wrist-side-to-side, wrist-flexor-stretch, wrist-extensor-stretch]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 34, abduction: 5, external_rotation: 0}
      elbow: {flexion: 130, supination: -85}
      wrist: {flexion: 60}
      fingers: {flexion: 20}
    rests: {elbow: table}
  poses:
    - angles:
        wrist: {flexion: -60}
        fingers: {flexion: 40}
      seconds: 1.8
  view: {around_deg: 85}
text:
  en:
    name: Wrist bend, forward and back
    synonyms: [wrist AROM, wrist flexion and extension, tenodesis, wrist wave]
    equipment: chair, table
    starting_position: Rest your [left|right] elbow on a table with the forearm upright. Let the hand hang forward.
    steps:
      - Lift your [left|right] hand and bend it back, letting the fingers curl.
      - Bend it slowly forward again, letting the fingers open.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Moving the forearm instead of the wrist.
      - Holding the fingers stiff.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - Stop if your fingers tingle or go numb.
  it:
    name: Flessione ed estensione del polso
    synonyms: [flesso-estensione attiva del polso, mobilizzazione del polso]
    equipment: sedia, tavolo
    starting_position: Appoggi il gomito [sinistro|destro] sul tavolo, con l'avambraccio in verticale. Lasci cadere la mano in avanti.
    steps:
      - Alzi la mano [sinistra|destra] e la pieghi all'indietro, lasciando che le dita si chiudano.
      - La ripieghi lentamente in avanti, lasciando che le dita si aprano.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Muovere l'avambraccio invece del polso.
      - Tenere le dita rigide.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Si fermi se sente formicolio o perde sensibilità alle dita.
