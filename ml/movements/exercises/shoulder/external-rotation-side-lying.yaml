code: external-rotation-side-lying
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: transverse
phone: wrist
sensors: [wrist]
muscle: infraspinatus
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [isometric-external-rotation]
harder: [external-rotation-band]
movement:
  position: lying_on_side
  start:
    angles:
      shoulder: {flexion: 3, abduction: -4, external_rotation: -45}
      elbow: {flexion: 90}
      fingers: {flexion: 140}
  poses:
    - angles:
        shoulder: {external_rotation: 50}
      seconds: 1.8
  props:
    - {kind: weight, at: hand}
  view: {around_deg: -100, above_deg: 6}
text:
  en:
    name: Outward shoulder turn with a weight, side-lying
    synonyms: [side-lying ER, dumbbell external rotation, rotator cuff, infraspinatus]
    equipment: bed, pillow, light weight
    starting_position: Lie on your [right|left] side with the weight in your [left|right] hand. Bend that elbow to a right angle, forearm across your belly.
    steps:
      - Lift the weight by turning your [left|right] forearm upward, with the elbow on your side.
      - Lower it slowly.
    change_sides: Then lie on your other side and do the same with the other arm.
    mistakes:
      - Rolling the body backward.
      - Lifting the elbow off your side.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - After shoulder surgery or a dislocation, turn the arm out only as far as you have been told.
  it:
    name: Rotazione esterna della spalla con peso, sul fianco
    synonyms: [extrarotazione in decubito laterale, cuffia dei rotatori, sottospinato]
    equipment: letto, cuscino, peso leggero
    starting_position: Si sdrai sul fianco [destro|sinistro] con il peso nella mano [sinistra|destra]. Pieghi quel gomito ad angolo retto, con l'avambraccio davanti alla pancia.
    steps:
      - Sollevi il peso ruotando in su l'avambraccio [sinistro|destro], con il gomito sul fianco.
      - Lo riabbassi lentamente.
    change_sides: Poi si giri sull'altro fianco e faccia lo stesso con l'altro braccio.
    mistakes:
      - Ruotare il busto all'indietro.
      - Staccare il gomito dal fianco.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Dopo un intervento o una lussazione alla spalla, ruoti in fuori solo fino al limite indicato.
