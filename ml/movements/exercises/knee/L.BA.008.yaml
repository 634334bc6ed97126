code: L.BA.008
body_area: lower
regions: [knee]
category: strength
sides: in_turn
joint: knee
plane: sagittal
phone: ankle
sensors: [both_ankles, trunk]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [knee-extension-seated]
movement:
  position: sitting
  poses:
    - angles:
        hip: {flexion: 87}
        knee: {flexion: 6}
        ankle: {dorsiflexion: 5}
      lifts: [foot]
      seconds: 1.8
  props:
    - {kind: band, at: ankle, anchor: behind}
  view: {around_deg: 75, above_deg: 8}
text:
  en:
    name: Resisted knee bend and straighten
    synonyms: [resisted knee extension, banded knee extension, long arc quad with weight,
      resisted LAQ]
    equipment: elastic band or weights, chair
    starting_position: Sit well back on a firm chair. Loop the band from a back leg of the chair
      around your [left|right] ankle, or wear an ankle weight.
    steps:
      - Straighten your [left|right] knee against the resistance.
      - Bend it again slowly, until the foot is on the floor.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the band or the weight pull the foot down fast.
      - Lifting the thigh or leaning back.
    precautions:
      - After ACL surgery or a repair of the kneecap or its tendons, use only the resistance and
        range that your surgeon allows.
      - Check the band for tears before you use it, and take it off before you stand up.
  it:
    name: Piegare e distendere il ginocchio con resistenza
    synonyms: [estensione del ginocchio con elastico, quadricipite con cavigliera]
    equipment: elastico o pesi, sedia
    starting_position: Si sieda bene in fondo a una sedia stabile. Passi l'elastico da una gamba
      posteriore della sedia alla caviglia [sinistra|destra], oppure indossi una cavigliera.
    steps:
      - Distenda il ginocchio [sinistro|destro] contro la resistenza.
      - Lo pieghi di nuovo lentamente, fino ad appoggiare il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciare che l'elastico o il peso tirino giù il piede di colpo.
      - Sollevare la coscia o inclinarsi indietro.
    precautions:
      - Dopo un intervento al crociato anteriore, alla rotula o ai suoi tendini, resti nei limiti di
        resistenza e di movimento indicati dal chirurgo.
      - Prima di usare l'elastico controlli che non abbia tagli, e lo tolga prima di alzarsi.
