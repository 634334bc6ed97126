code: quad-set
body_area: lower
regions: [knee]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: cannot_feel_it
muscle: vastus medialis
dose: {sets: 1, repetitions: 10, hold_s: 5, times_a_day: 3}
harder: [short-arc-quad, straight-leg-raise, terminal-knee-extension]
movement:
  position: sitting_legs_out
  start:
    angles:
      hip: {flexion: 67}
      knee: {flexion: 14}
      ankle: {dorsiflexion: -18}
  poses:
    - angles:
        hip: {flexion: 60}
        knee: {flexion: 0}
        ankle: {dorsiflexion: 4}
      seconds: 1
  view: {around_deg: 80, above_deg: 14}
text:
  en:
    name: Quad set
    synonyms: [quads set, static quads, isometric quadriceps, quadriceps setting, thigh squeeze,
      knee press]
    equipment: bed
    starting_position: Sit on the bed with your legs out in front, and lean back on your hands or on
      pillows.
    steps:
      - Tighten the front of your [left|right] thigh, pressing the back of the knee down toward the
        bed.
      - Keep it tight, with the toes pulled toward you, and go on breathing.
      - Let the thigh relax completely.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Squeezing the buttock instead of the thigh. The kneecap should glide toward you.
      - Holding your breath.
    precautions:
      - Build up the squeeze gently, and ease off if the pain is sharp.
      - After a repair of the kneecap or its tendons, wait until your surgeon allows this.
      - If your calf is newly swollen, hot or painful, stop and call a doctor today. With chest pain
        or sudden breathlessness, call the emergency number.
  it:
    name: Contrazione del quadricipite
    synonyms: [isometria del quadricipite, contrazione isometrica, schiacciare il ginocchio]
    equipment: letto
    starting_position: Si sieda sul letto con le gambe distese e si appoggi indietro sulle mani o
      sui cuscini.
    steps:
      - Contragga la parte anteriore della coscia [sinistra|destra], spingendo il retro del
        ginocchio verso il letto.
      - Mantenga la contrazione, con la punta del piede verso di sé, e continui a respirare.
      - Rilassi del tutto la coscia.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Stringere il gluteo invece della coscia. La rotula deve salire verso di lei.
      - Trattenere il respiro.
    precautions:
      - Aumenti la contrazione poco alla volta e la riduca se il dolore è acuto.
      - Dopo un intervento alla rotula o ai suoi tendini, attenda il via libera del chirurgo.
      - Se il polpaccio diventa gonfio, caldo o dolente, si fermi e chiami un medico oggi stesso.
        Con dolore al petto o affanno improvviso, chiami il numero di emergenza.
