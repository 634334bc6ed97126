code: short-arc-quad
body_area: lower
regions: [knee]
category: strength
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 3, rest_s: 30}
easier: [quad-set]
harder: [knee-extension-seated, straight-leg-raise, terminal-knee-extension]
movement:
  position: lying_on_back
  start:
    angles:
      hip: {flexion: 18}
      knee: {flexion: 41}
    rests: {knee: roll}
  poses:
    - angles:
        knee: {flexion: 1}
        ankle: {dorsiflexion: 5}
      lifts: [heel]
      seconds: 1.5
  sizes_m: {roll: 0.17}
  view: {around_deg: 85, above_deg: 12}
text:
  en:
    name: Short arc quad
    synonyms: [SAQ, inner range quads, IRQ, knee extension over a roll,
      terminal knee extension lying]
    equipment: bed, large rolled towel
    starting_position: Lie on your back with a large rolled towel under your [left|right] knee.
    steps:
      - Tighten your thigh and lift your [left|right] heel until the knee is straight.
      - Pause, with the back of the knee still on the roll.
      - Lower the heel slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the knee off the roll.
      - Stopping before the knee is straight.
      - Letting the heel drop.
    precautions:
      - After ACL surgery or a repair of the kneecap or its tendons, wait until your surgeon allows
        this.
      - Take the roll away afterward. Resting with the knee bent makes it harder to straighten.
  it:
    name: Estensione del ginocchio sul rotolo
    synonyms: [quadricipite ad arco corto, SAQ, ultimi gradi di estensione]
    equipment: letto, asciugamano grande arrotolato
    starting_position: Si sdrai sulla schiena con un asciugamano grande arrotolato sotto il
      ginocchio [sinistro|destro].
    steps:
      - Contragga la coscia e sollevi il tallone [sinistro|destro] fino a distendere il ginocchio.
      - Resti così, con il retro del ginocchio sempre sul rotolo.
      - Riabbassi lentamente il tallone.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Staccare il ginocchio dal rotolo.
      - Fermarsi prima che il ginocchio sia dritto.
      - Lasciar cadere il tallone.
    precautions:
      - Dopo un intervento al crociato anteriore, alla rotula o ai suoi tendini, attenda il via
        libera del chirurgo.
      - Alla fine tolga il rotolo. Riposare con il ginocchio piegato rende più difficile
        distenderlo.
