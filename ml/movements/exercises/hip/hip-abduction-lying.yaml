code: hip-abduction-lying
body_area: lower
regions: [hip]
category: mobility
sides: one_side
joint: hip
plane: frontal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 30}
harder: [hip-abduction-standing]
movement:
  position: lying_on_back
  start:
    angles:
      ankle: {dorsiflexion: 0}
  poses:
    - angles:
        pelvis: {side_bend: 0}
        hip: {abduction: 27}
      seconds: 2
  view: {around_deg: 50, above_deg: 50}
text:
  en:
    name: Leg slide to the side, lying
    synonyms: [supine hip abduction, hip abduction slide, snow angel, leg out to the side]
    equipment: bed
    starting_position: Lie on your back with your legs straight and a little apart.
    steps:
      - Slide your [left|right] leg out to the side, with the kneecap and toes pointing up.
      - Slide it back to where it began.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the leg roll outward.
      - Hitching the hip up toward the ribs.
      - Lifting the leg off the bed.
    precautions:
      - After a hip replacement, do not bring the leg past the middle of your body.
      - After a repair of the muscles at the side of the hip, wait until your surgeon allows this.
  it:
    name: Scivolamento della gamba di lato, da sdraiati
    synonyms: [abduzione dell'anca da supini, aprire la gamba sul letto]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le gambe distese e un po' aperte.
    steps:
      - Faccia scivolare di lato la gamba [sinistra|destra], con la rotula e le dita del piede verso
        l'alto.
      - La riporti al punto di partenza.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar ruotare la gamba in fuori.
      - Tirare l'anca verso le costole.
      - Sollevare la gamba dal letto.
    precautions:
      - Dopo una protesi d'anca, non porti la gamba oltre la linea centrale del corpo.
      - Dopo una riparazione dei muscoli laterali dell'anca, attenda il via libera del chirurgo.
