code: wrist-extension
body_area: upper
regions: [wrist_hand, elbow]
category: strength
sides: one_side
joint: wrist
plane: sagittal
phone: hand
sensors: [hand]
muscle: extensor carpi radialis
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [wrist-bend-and-lift]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 21, abduction: 16, external_rotation: 0}
      elbow: {flexion: 69, supination: -74}
      wrist: {flexion: 40}
      fingers: {flexion: 110}
    rests: {forearm: table}
  poses:
    - angles:
        wrist: {flexion: -50}
  sizes_m: {table: 0.7}
  view: {around_deg: 84, above_deg: 8}
text:
  en:
    name: Wrist lift, palm down
    synonyms: [wrist extension, reverse wrist curl, tennis elbow, lateral epicondylitis]
    equipment: chair, table, light weight if wanted
    starting_position: Rest your [left|right] forearm on a table, with the palm down and the hand over the edge.
    steps:
      - Lift the back of your [left|right] hand toward the ceiling.
      - Lower it slowly past the edge of the table.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Lifting the forearm off the table.
      - Letting the hand drop.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - If the elbow is more painful the next day, use less weight and tell your therapist.
  it:
    name: Estensione del polso, palmo in giù
    synonyms: [flessione dorsale del polso, estensori del polso, epicondilite]
    equipment: sedia, tavolo, peso leggero se desiderato
    starting_position: Appoggi l'avambraccio [sinistro|destro] sul tavolo, con il palmo in giù e la mano oltre il bordo.
    steps:
      - Alzi il dorso della mano [sinistra|destra] verso il soffitto.
      - La abbassi lentamente oltre il bordo del tavolo.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Sollevare l'avambraccio dal tavolo.
      - Lasciar cadere la mano.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Se il giorno dopo il gomito fa più male, riduca il peso e avvisi il fisioterapista.
