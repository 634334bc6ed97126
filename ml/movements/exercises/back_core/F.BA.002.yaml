code: F.BA.002
body_area: full
regions: [back_core, hip]
category: coordination
sides: in_turn
joint: hip
plane: sagittal
phone: thigh
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
harder: [dead-bug]
movement:
  position: lying_on_back
  poses:
    - angles:
        hip: {flexion: 42}
        knee: {flexion: 4}
        ankle: {dorsiflexion: 0}
        other_shoulder: {flexion: 120, abduction: 6}
        other_elbow: {flexion: 5, supination: 0}
      lifts: [heel]
      seconds: 1.8
  view: {around_deg: 70, above_deg: 20}
  highlights: [thigh, shin, other_shoulder, other_elbow, other_wrist]
text:
  en:
    name: Opposite arm and leg, lying
    synonyms: [supine cross crawl, contralateral arm and leg lift lying]
    equipment: bed
    starting_position: Lie on your back with your legs straight and your arms by your sides.
    steps:
      - Tighten your stomach gently.
      - Lift your [left|right] leg and your [right|left] arm at the same time.
      - Lower both together, slowly.
    change_sides: Then do the same with the other leg and arm.
    mistakes:
      - Arching the lower back.
      - Lifting the arm and leg of the same side.
      - Holding your breath.
    precautions:
      - If your back hurts, bend the knee as you lift. Stop if pain runs down the leg.
      - After hip or shoulder surgery, lift that limb only if your surgeon allows it.
  it:
    name: Braccio e gamba opposti, da sdraiati
    synonyms: [schema crociato da supini, coordinazione braccio e gamba]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le gambe distese e le braccia lungo i fianchi.
    steps:
      - Contragga leggermente l'addome.
      - Sollevi insieme la gamba [sinistra|destra] e il braccio [destro|sinistro].
      - Li abbassi insieme, lentamente.
    change_sides: Poi faccia lo stesso con l'altra gamba e l'altro braccio.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Sollevare braccio e gamba dello stesso lato.
      - Trattenere il respiro.
    precautions:
      - Se la schiena fa male, pieghi il ginocchio mentre solleva. Si fermi se il dolore scende
        lungo la gamba.
      - Dopo un intervento all'anca o alla spalla, sollevi quell'arto solo se il chirurgo lo
        consente.
