code: ankle-band-eversion
body_area: lower
regions: [ankle_foot]
category: strength
sides: one_side
joint: ankle
plane: frontal
phone: foot
sensors: [foot, ankle]
dose: {sets: 2, repetitions: 15, times_a_day: 1, rest_s: 30}
easier: [ankle-in-and-out]
movement:
  position: sitting_legs_out
  start:
    angles:
      both_hips: {abduction: 4}
      ankle: {dorsiflexion: -10, inversion: 12, toe_out: -10}
  poses:
    - angles:
        ankle: {dorsiflexion: -4, inversion: -17, toe_out: 18}
      seconds: 1.4
  props:
    - {kind: band, at: forefoot, to: other_forefoot}
  view: {around_deg: 15, above_deg: 28}
  highlights: [foot]
text:
  en:
    name: Foot turn outward against a band
    synonyms: [resisted eversion, banded ankle eversion, peroneal strengthening, theraband eversion]
    equipment: elastic band, bed or mat
    starting_position: Sit with your legs out straight and a loop of band round the front of both
      feet.
    steps:
      - Turn your [left|right] foot outward against the band, leading with the little toe.
      - Let it come back slowly, keeping the knee and the other foot still.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Rolling the leg from the hip.
      - Letting the band snap the foot inward.
    precautions:
      - After a fracture, or surgery on the ligaments or tendons of the ankle, wait until you are
        allowed resistance.
      - Check the band for tears before you use it, and take it off before you stand up.
  it:
    name: Piede in fuori contro l'elastico
    synonyms: [eversione con elastico, rinforzo dei peronieri]
    equipment: elastico, letto o tappetino
    starting_position: Si sieda con le gambe distese e un elastico ad anello attorno alla parte
      anteriore dei due piedi.
    steps:
      - Giri in fuori il piede [sinistro|destro] contro l'elastico, guidando con il mignolo.
      - Lo lasci tornare lentamente, tenendo fermi il ginocchio e l'altro piede.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Ruotare la gamba dall'anca.
      - Lasciare che l'elastico tiri dentro il piede di scatto.
    precautions:
      - Dopo una frattura o un intervento ai legamenti o ai tendini della caviglia, attenda il
        permesso di usare una resistenza.
      - Prima di usare l'elastico controlli che non abbia tagli, e lo tolga prima di alzarsi.
