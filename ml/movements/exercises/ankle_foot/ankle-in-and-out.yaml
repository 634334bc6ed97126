code: ankle-in-and-out
body_area: lower
regions: [ankle_foot]
category: mobility
sides: one_side
joint: ankle
plane: frontal
phone: foot
sensors: [foot, ankle]
dose: {sets: 2, repetitions: 10, times_a_day: 3, rest_s: 15}
easier: [ankle-pumps]
harder: [ankle-band-eversion]
movement:
  position: sitting_legs_out
  start:
    angles:
      both_hips: {abduction: 6}
      ankle: {dorsiflexion: -8, inversion: -14, toe_out: 15}
  poses:
    - angles:
        ankle: {dorsiflexion: -14, inversion: 26, toe_out: -17}
      seconds: 1.4
  view: {around_deg: 12, above_deg: 24}
  highlights: [foot]
text:
  en:
    name: Ankle in and out
    synonyms: [ankle inversion and eversion, foot turns, windscreen wipers]
    equipment: bed
    starting_position: Sit on the bed with your legs out straight and a little apart.
    steps:
      - Turn the sole of your [left|right] foot inward, toward the other foot.
      - Then turn it outward, keeping the kneecap pointing up.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Rolling the leg from the hip.
      - Forcing the end of the movement.
    precautions:
      - After a sprain, turn the sole inward only as far as is free of pain. After a fracture or
        surgery, wait until you are allowed to.
  it:
    name: Caviglia in dentro e in fuori
    synonyms: [inversione ed eversione della caviglia, prono-supinazione del piede]
    equipment: letto
    starting_position: Si sieda sul letto con le gambe distese e un po' aperte.
    steps:
      - Giri la pianta del piede [sinistro|destro] verso l'interno, verso l'altro piede.
      - Poi la giri verso l'esterno, con la rotula sempre verso l'alto.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Ruotare la gamba dall'anca.
      - Forzare la fine del movimento.
    precautions:
      - Dopo una distorsione, giri la pianta verso l'interno solo finché non fa male. Dopo una
        frattura o un intervento, attenda di averne il permesso.
