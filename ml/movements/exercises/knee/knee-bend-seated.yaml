code: knee-bend-seated
body_area: lower
regions: [knee]
category: mobility
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 2, repetitions: 10, hold_s: 5, times_a_day: 3, rest_s: 30}
easier: [heel-slide]
harder: [knee-bend-standing]
movement:
  position: sitting
  start:
    angles:
      hip: {flexion: 79}
      knee: {flexion: 52}
      ankle: {dorsiflexion: -28}
    slides: {foot: floor}
  poses:
    - angles:
        hip: {flexion: 84}
        knee: {flexion: 68}
        ankle: {dorsiflexion: -16}
      seconds: 0.5
      stops: false
    - angles:
        hip: {flexion: 86}
        knee: {flexion: 84}
        ankle: {dorsiflexion: -2}
      seconds: 0.5
      stops: false
    - angles:
        hip: {flexion: 85}
        knee: {flexion: 98}
        ankle: {dorsiflexion: 13}
      seconds: 0.5
      stops: false
    - angles:
        hip: {flexion: 79}
        knee: {flexion: 108}
        ankle: {dorsiflexion: 29}
      seconds: 0.5
  props:
    - {kind: towel, at: foot}
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Seated knee bend
    synonyms: [seated knee flexion, seated heel slide, sitting knee bend, knee flexion on a chair]
    equipment: chair, small towel
    starting_position: Sit on a firm chair, with your [left|right] foot a little ahead of you on a
      towel on a smooth floor.
    steps:
      - Slide your [left|right] foot back under the chair until the knee feels a firm stretch.
      - Pause there, keeping both buttocks on the seat.
      - Slide the foot forward again.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the hip on that side.
      - Letting the foot swing out to the side.
    precautions:
      - Bend only as far as your surgeon or your brace allows. A stretch is expected, but a sharp
        pain is not.
      - Move the towel away before you stand up.
  it:
    name: Flessione del ginocchio da seduti
    synonyms: [piegare il ginocchio sulla sedia, scivolamento del piede da seduti]
    equipment: sedia, asciugamano piccolo
    starting_position: Si sieda su una sedia stabile, con il piede [sinistro|destro] un po' in
      avanti sopra un asciugamano, su un pavimento liscio.
    steps:
      - Faccia scivolare il piede [sinistro|destro] sotto la sedia, finché sente tirare bene il
        ginocchio.
      - Resti così, con entrambi i glutei sulla sedia.
      - Faccia scivolare di nuovo il piede in avanti.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Sollevare l'anca da quel lato.
      - Lasciar scappare il piede di lato.
    precautions:
      - Pieghi solo quanto consentono il chirurgo o il tutore. Sentire tirare è normale, un dolore
        acuto no.
      - Tolga l'asciugamano prima di alzarsi.
