code: wrist-flexion
body_area: upper
regions: [wrist_hand, elbow]
category: strength
sides: one_side
joint: wrist
plane: sagittal
phone: hand
sensors: [hand]
muscle: flexor carpi radialis
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [wrist-bend-and-lift]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 21, abduction: 16, external_rotation: 0}
      elbow: {flexion: 69, supination: 90}
      wrist: {flexion: -35}
      fingers: {flexion: 110}
    rests: {forearm: table}
  poses:
    - angles:
        wrist: {flexion: 55}
  sizes_m: {table: 0.7}
  view: {around_deg: 84, above_deg: 8}
text:
  en:
    name: Wrist curl, palm up
    synonyms: [wrist flexion, wrist curl, palmar flexion, golfer's elbow]
    equipment: chair, table, light weight if wanted
    starting_position: Rest your [left|right] forearm on a table, with the palm up and the hand over the edge.
    steps:
      - Curl your [left|right] hand up toward you.
      - Lower it slowly past the edge of the table.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Lifting the forearm off the table.
      - Letting the hand drop.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - Stop if your fingers tingle or go numb.
  it:
    name: Flessione del polso, palmo in su
    synonyms: [flessione palmare, flessori del polso, epitrocleite]
    equipment: sedia, tavolo, peso leggero se desiderato
    starting_position: Appoggi l'avambraccio [sinistro|destro] sul tavolo, con il palmo in su e la mano oltre il bordo.
    steps:
      - Pieghi la mano [sinistra|destra] in su, verso di sé.
      - La abbassi lentamente oltre il bordo del tavolo.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Sollevare l'avambraccio dal tavolo.
      - Lasciar cadere la mano.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Si fermi se sente formicolio o perde sensibilità alle dita.
