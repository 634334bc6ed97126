code: heel-slide
body_area: lower
regions: [knee, hip]
category: mobility
sides: one_side
joint: knee
plane: sagittal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 3, rest_s: 30}
harder: [knee-bend-seated, knee-bend-prone]
movement:
  position: lying_on_back
  poses:
    - angles:
        hip: {flexion: 50}
        knee: {flexion: 100}
        ankle: {dorsiflexion: -5}
      seconds: 2.5
  view: {around_deg: 80, above_deg: 14}
text:
  en:
    name: Heel slide
    synonyms: [heel slides, supine knee flexion, knee bend lying, hip and knee bend]
    equipment: bed
    starting_position: Lie on your back with your legs straight.
    steps:
      - Slide your [left|right] heel toward your buttock, so that the knee bends.
      - Stop when you feel a stretch, and pause there.
      - Slide the heel away until the leg is straight.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the heel off the bed.
      - Letting the knee fall in or out.
    precautions:
      - After surgery, bend the knee and hip only as far as your surgeon allows.
      - If your calf is newly swollen, hot or painful, stop and call a doctor today. With chest pain
        or sudden breathlessness, call the emergency number.
  it:
    name: Scivolamento del tallone
    synonyms: [flessione del ginocchio da supini, flessione di anca e ginocchio]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le gambe distese.
    steps:
      - Faccia scivolare il tallone [sinistro|destro] verso il gluteo, piegando il ginocchio.
      - Si fermi quando sente tirare e resti lì un momento.
      - Allontani il tallone finché la gamba è distesa.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Sollevare il tallone dal letto.
      - Lasciar cadere il ginocchio verso l'interno o l'esterno.
    precautions:
      - Dopo un intervento, pieghi ginocchio e anca solo quanto consente il chirurgo.
      - Se il polpaccio diventa gonfio, caldo o dolente, si fermi e chiami un medico oggi stesso.
        Con dolore al petto o affanno improvviso, chiami il numero di emergenza.
