code: wrist-side-to-side
body_area: upper
regions: [wrist_hand]
category: mobility
sides: one_side
joint: wrist
plane: frontal
phone: hand
sensors: [hand]
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 30}
easier: [wrist-bend-and-lift]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 21, abduction: 16, external_rotation: 0}
      elbow: {flexion: 69, supination: 15}
      wrist: {flexion: 0, radial_deviation: -30}
      fingers: {flexion: 5}
    rests: {forearm: table}
  poses:
    - angles:
        wrist: {radial_deviation: 18}
      seconds: 1.3
  sizes_m: {table: 0.7}
  view: {around_deg: 84, above_deg: 8}
text:
  en:
    name: Wrist tilt, thumb up
    synonyms: [radial and ulnar deviation, wrist side to side, wrist deviation, handshake]
    equipment: chair, table
    starting_position: Rest your [left|right] forearm on a table, with the thumb up and the hand over the edge.
    steps:
      - Tilt your [left|right] hand up, toward the thumb.
      - Tilt it down, toward the little finger.
    change_sides: Then do the same with the other hand.
    mistakes:
      - Rolling the forearm.
      - Moving the elbow instead of the wrist.
    precautions:
      - After a fracture or surgery of the wrist or hand, start only when you have been told that you may.
      - Stop short of any sharp pain at the base of the thumb.
  it:
    name: Inclinazione del polso, pollice in su
    synonyms: [deviazione radiale e ulnare, inclinazione laterale del polso]
    equipment: sedia, tavolo
    starting_position: Appoggi l'avambraccio [sinistro|destro] sul tavolo, con il pollice in su e la mano oltre il bordo.
    steps:
      - Inclini la mano [sinistra|destra] in su, verso il pollice.
      - La inclini in giù, verso il mignolo.
    change_sides: Poi faccia lo stesso con l'altra mano.
    mistakes:
      - Ruotare l'avambraccio.
      - Muovere il gomito invece del polso.
    precautions:
      - Dopo una frattura o un intervento al polso o alla mano, inizi solo quando ne ha il permesso.
      - Si fermi prima di sentire una fitta alla base del pollice.
