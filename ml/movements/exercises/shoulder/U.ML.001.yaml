code: U.ML.001
body_area: upper
regions: [shoulder]
category: strength
sides: left
joint: shoulder
plane: transverse
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [stick-external-rotation]
harder: [external-rotation-band]
movement:
  position: lying_on_side
  start:
    angles:
      shoulder: {flexion: 3, abduction: -4, external_rotation: -45}
      elbow: {flexion: 90}
  poses:
    - angles:
        shoulder: {external_rotation: 55}
      seconds: 1.8
  view: {around_deg: -100, above_deg: 6}
text:
  en:
    name: Left shoulder turn, lying
    synonyms: [left side-lying ER, left external rotation lying]
    equipment: bed, weight if wanted
    starting_position: Lie on your right side. Bend your left elbow to a right angle, with the forearm across your belly.
    steps:
      - Turn your left forearm outward, toward the ceiling, keeping the elbow on your side.
      - Lower it slowly.
    mistakes:
      - Rolling the body backward.
      - Letting the elbow drift away from your side.
    precautions:
      - After shoulder surgery or a dislocation, turn the arm out only as far as you have been told.
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
  it:
    name: Rotazione della spalla sinistra, da sdraiati
    synonyms: [extrarotazione della spalla sinistra in decubito]
    equipment: letto, peso se desiderato
    starting_position: Si sdrai sul fianco destro. Pieghi il gomito sinistro ad angolo retto, con l'avambraccio davanti alla pancia.
    steps:
      - Ruoti l'avambraccio sinistro in fuori, verso il soffitto, con il gomito sul fianco.
      - Lo riabbassi lentamente.
    mistakes:
      - Ruotare il busto all'indietro.
      - Allontanare il gomito dal fianco.
    precautions:
      - Dopo un intervento o una lussazione alla spalla, ruoti in fuori solo fino al limite indicato.
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
