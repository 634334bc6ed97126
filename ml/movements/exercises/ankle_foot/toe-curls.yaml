code: toe-curls
body_area: lower
regions: [ankle_foot]
category: strength
sides: one_side
joint: toes
plane: sagittal
phone: cannot_feel_it
dose: {sets: 2, repetitions: 15, times_a_day: 1, rest_s: 30}
harder: [heel-raise-seated]
movement:
  position: sitting
  start:
    angles:
      ankle: {dorsiflexion: 2}
      toes: {extension: 28}
    lifts: [forefoot]
  poses:
    - angles:
        ankle: {dorsiflexion: 8}
        toes: {extension: -38}
      seconds: 1
  props:
    - {kind: towel, at: foot}
  view: {around_deg: 80, above_deg: 16}
text:
  en:
    name: Towel scrunch with the toes
    synonyms: [toe curls, towel curls, towel scrunches, toe flexion, foot intrinsics]
    equipment: chair, small towel
    starting_position: Sit with your bare [left|right] foot on a towel on a smooth floor.
    steps:
      - Keep the heel down and curl your toes, gathering the towel toward you.
      - Lift and spread the toes to let go.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Dragging the towel with the whole leg.
      - Lifting the heel.
    precautions:
      - If the foot cramps, stop and stretch the toes upward. After toe surgery, wait until your
        surgeon allows this.
      - If your feet have lost feeling, check the skin afterward. Move the towel away before you
        stand up.
  it:
    name: Raccogliere l'asciugamano con le dita del piede
    synonyms: [flessione delle dita del piede, muscoli intrinseci del piede]
    equipment: sedia, asciugamano piccolo
    starting_position: Si sieda con il piede [sinistro|destro] nudo sopra un asciugamano, su un
      pavimento liscio.
    steps:
      - Tenga il tallone a terra e pieghi le dita, raccogliendo l'asciugamano verso di sé.
      - Sollevi e allarghi le dita per lasciarlo.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Trascinare l'asciugamano con tutta la gamba.
      - Sollevare il tallone.
    precautions:
      - Se ha un crampo, si fermi e tiri le dita verso l'alto. Dopo un intervento alle dita, attenda
        il via libera del chirurgo.
      - Se ha poca sensibilità ai piedi, alla fine controlli la pelle. Tolga l'asciugamano prima di
        alzarsi.
