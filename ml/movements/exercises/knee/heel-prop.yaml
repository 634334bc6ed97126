code: heel-prop
body_area: lower
regions: [knee]
category: stretching
kind: hold
sides: one_side
joint: knee
plane: sagittal
phone: cannot_feel_it
dose: {sets: 1, repetitions: 1, hold_s: 300, times_a_day: 3}
harder: [quad-set]
movement:
  position: lying_on_back
  start:
    angles:
      hip: {flexion: 17}
      knee: {flexion: 22}
    lifts: [heel]
    slides: {ankle: roll}
  poses:
    - angles:
        hip: {flexion: 6}
        knee: {flexion: 0}
      seconds: 3
  sizes_m: {roll: 0.14}
  view: {around_deg: 85, above_deg: 12}
text:
  en:
    name: Heel prop
    synonyms: [passive knee extension, knee extension stretch, heel on a roll,
      knee straightening stretch]
    equipment: bed, rolled towel
    starting_position: Lie on your back with a rolled towel under your [left|right] ankle, and
      nothing under the knee.
    steps:
      - Let your leg relax, with the kneecap and toes pointing up.
      - Rest there while the knee sinks straight under its own weight.
      - Bend the knee gently to finish.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the leg roll outward.
      - Tensing the thigh against the stretch.
      - Putting the roll under the knee.
    precautions:
      - An ache behind the knee is usual. Stop if the foot tingles or goes numb, or if the heel gets
        sore.
      - Add no weight unless you are told to. If your knee bends backward or its back ligament was
        repaired, ask your therapist first.
  it:
    name: Estensione passiva con il tallone sollevato
    synonyms: [estensione passiva del ginocchio, postura in estensione, tallone sul rotolo]
    equipment: letto, asciugamano arrotolato
    starting_position: Si sdrai sulla schiena con un asciugamano arrotolato sotto la caviglia
      [sinistra|destra] e niente sotto il ginocchio.
    steps:
      - Rilassi la gamba, con la rotula e le dita del piede verso l'alto.
      - Resti così mentre il ginocchio si distende sotto il proprio peso.
      - Per finire, pieghi piano il ginocchio.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar ruotare la gamba in fuori.
      - Contrarre la coscia per resistere all'allungamento.
      - Mettere il rotolo sotto il ginocchio.
    precautions:
      - Un indolenzimento dietro il ginocchio è normale. Si fermi se il piede formicola o perde
        sensibilità, o se il tallone fa male.
      - Non aggiunga pesi di sua iniziativa. Se il ginocchio si piega all'indietro o ha avuto un
        intervento al crociato posteriore, chieda prima al fisioterapista.
