code: elbow-extension-lying
body_area: upper
regions: [elbow, arm_after_stroke]
category: strength
sides: one_side
joint: elbow
plane: sagittal
phone: wrist
sensors: [wrist]
muscle: triceps brachii
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [elbow-bend-assisted]
harder: [elbow-extension-band]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      shoulder: {flexion: 92, abduction: 4}
      elbow: {flexion: 100, supination: 0}
  poses:
    - angles:
        elbow: {flexion: 4}
      seconds: 1.6
  view: {around_deg: 80, above_deg: 15}
text:
  en:
    name: Elbow straightening, lying
    synonyms: [supine triceps extension, lying tricep extension, overhead elbow extension]
    equipment: bed
    starting_position: Lie on your back. Point your [left|right] elbow at the ceiling, and bend it so that the hand is beside your head.
    steps:
      - Straighten your [left|right] elbow, so that the hand rises toward the ceiling.
      - Bend it slowly again, keeping the upper arm still.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Letting the elbow fall out to the side.
      - Letting the hand drop.
    precautions:
      - If the arm is weak, steady it with your other hand, so that it cannot fall on your face.
      - After an elbow fracture or operation, keep within the range that you have been given.
  it:
    name: Estensione del gomito, da sdraiati
    synonyms: [estensione del gomito da supino, french press, tricipiti]
    equipment: letto
    starting_position: Si sdrai sulla schiena. Punti il gomito [sinistro|destro] al soffitto e lo pieghi, con la mano accanto alla testa.
    steps:
      - Distenda il gomito [sinistro|destro], portando la mano verso il soffitto.
      - Lo ripieghi lentamente, senza muovere la spalla.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Lasciar cadere il gomito di lato.
      - Lasciar cadere la mano.
    precautions:
      - Se il braccio è debole, lo sostenga con l'altra mano perché non le cada sul viso.
      - Dopo una frattura o un intervento al gomito, resti entro i limiti che le sono stati indicati.
