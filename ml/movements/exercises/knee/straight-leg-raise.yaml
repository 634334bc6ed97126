code: straight-leg-raise
body_area: lower
regions: [knee, hip]
category: strength
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh, ankle]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
easier: [short-arc-quad, quad-set]
harder: [terminal-knee-extension]
movement:
  position: lying_on_back
  start:
    angles:
      other_hip: {flexion: 50}
      other_knee: {flexion: 103}
      other_ankle: {dorsiflexion: -37}
    rests: {other_foot: bed}
  poses:
    - angles:
        hip: {flexion: 42}
        knee: {flexion: 0}
        ankle: {dorsiflexion: 5}
      lifts: [heel]
      seconds: 2
  view: {around_deg: 80, above_deg: 14}
text:
  en:
    name: Straight leg raise
    synonyms: [SLR, active straight leg raise, ASLR, straight leg lift, quadriceps]
    equipment: bed
    starting_position: Lie on your back with your [left|right] leg straight. Bend your [right|left]
      knee and put that foot flat on the bed.
    steps:
      - Tighten your [left|right] thigh and pull the toes toward you.
      - Keep the knee straight and lift the leg, until that knee is almost as high as the bent one.
      - Pause, then lower the leg slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the knee bend as the leg lifts.
      - Arching the lower back.
      - Holding your breath.
    precautions:
      - If you cannot keep the knee straight, stop and tell your therapist. Wear your brace if you
        were told to.
      - After hip surgery or a repair of the kneecap or its tendons, do this only if your surgeon
        allows it.
      - Stop if pain runs from your back down the leg.
  it:
    name: Sollevamento della gamba tesa
    synonyms: [SLR, alzata a gamba tesa, elevazione dell'arto esteso]
    equipment: letto
    starting_position: Si sdrai sulla schiena con la gamba [sinistra|destra] distesa. Pieghi il
      ginocchio [destro|sinistro] e appoggi quel piede sul letto.
    steps:
      - Contragga la coscia [sinistra|destra] e tiri la punta del piede verso di sé.
      - Con il ginocchio dritto, sollevi la gamba finché il ginocchio arriva quasi all'altezza
        dell'altro.
      - Resti così, poi abbassi lentamente la gamba.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Piegare il ginocchio mentre la gamba sale.
      - Inarcare la parte bassa della schiena.
      - Trattenere il respiro.
    precautions:
      - Se non riesce a tenere dritto il ginocchio, si fermi e lo dica al fisioterapista. Indossi il
        tutore, se le è stato prescritto.
      - Dopo un intervento all'anca, alla rotula o ai suoi tendini, lo faccia solo se il chirurgo lo
        consente.
      - Si fermi se il dolore scende dalla schiena lungo la gamba.
