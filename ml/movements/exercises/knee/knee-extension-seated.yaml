code: knee-extension-seated
body_area: lower
regions: [knee]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [short-arc-quad]
harder: [L.BA.008]
movement:
  position: sitting
  poses:
    - angles:
        hip: {flexion: 87}
        knee: {flexion: 3}
        ankle: {dorsiflexion: 5}
      lifts: [foot]
      seconds: 1.8
  view: {around_deg: 75, above_deg: 8}
text:
  en:
    name: Seated knee extension
    synonyms: [long arc quad, LAQ, knee straightening sitting, seated leg extension, quadriceps]
    equipment: chair
    starting_position: Sit well back on a chair, with your thighs supported and your feet on the
      floor.
    steps:
      - Lift your [left|right] foot until the knee is as straight as it will go.
      - Pause with the thigh tight and the toes pulled toward you.
      - Lower the foot slowly to the floor.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the thigh off the seat.
      - Leaning back to get the leg up.
      - Swinging the leg, or letting it drop.
    precautions:
      - After ACL surgery or a repair of the kneecap or its tendons, use only the range that your
        surgeon allows, and add no weight unless told to.
      - Stop if you feel a sharp pain behind the kneecap.
  it:
    name: Estensione del ginocchio da seduti
    synonyms: [distensione del ginocchio, quadricipite da seduti, leg extension]
    equipment: sedia
    starting_position: Si sieda bene in fondo alla sedia, con le cosce appoggiate e i piedi a terra.
    steps:
      - Sollevi il piede [sinistro|destro] fino a distendere il ginocchio il più possibile.
      - Resti così, con la coscia contratta e la punta del piede verso di sé.
      - Riabbassi lentamente il piede a terra.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Staccare la coscia dalla sedia.
      - Inclinarsi indietro per alzare la gamba.
      - Slanciare la gamba o lasciarla cadere.
    precautions:
      - Dopo un intervento al crociato anteriore, alla rotula o ai suoi tendini, resti nei limiti
        indicati dal chirurgo e non aggiunga pesi di sua iniziativa.
      - Si fermi se sente un dolore acuto dietro la rotula.
