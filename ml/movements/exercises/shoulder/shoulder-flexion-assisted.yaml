code: shoulder-flexion-assisted
body_area: upper
regions: [shoulder, arm_after_stroke]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 3, rest_s: 30}
easier: [table-slide]
harder: [U.BS.002]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      shoulder: {flexion: 8, abduction: -2, external_rotation: -45}
      elbow: {flexion: 51, supination: 31}
      other_shoulder: {flexion: -1, abduction: 7, external_rotation: -46}
      other_elbow: {flexion: 72, supination: 26}
      other_fingers: {flexion: 65}
    touches: {other_hand: wrist}
  poses:
    - angles:
        shoulder: {flexion: 74, abduction: -12, external_rotation: -19}
        elbow: {flexion: 29, supination: 11}
        other_shoulder: {flexion: 60, abduction: -5, external_rotation: -27}
        other_elbow: {flexion: 57, supination: 11}
      seconds: 1.4
      stops: false
    - angles:
        both_shoulder_blades: {elevation_cm: 2}
        shoulder: {flexion: 128, abduction: -10, external_rotation: -30}
        elbow: {flexion: 29, supination: 23}
        other_shoulder: {flexion: 115, abduction: -1, external_rotation: -35}
        other_elbow: {flexion: 57, supination: 20}
      seconds: 1.3
  view: {around_deg: 72, above_deg: 16}
text:
  en:
    name: Assisted arm raise, lying
    synonyms:
      - supine assisted flexion
      - AAROM flexion
      - passive forward elevation
      - self-assisted elevation
    equipment: bed
    starting_position: Lie on your back with your knees bent. Hold your [left|right] wrist with your [right|left] hand.
    steps:
      - Let your [right|left] hand lift the [left|right] arm toward the ceiling.
      - Carry it on over your head until you feel a gentle stretch.
      - Lower it slowly, still taking its weight.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Tensing the arm that is being lifted.
      - Letting go on the way down.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - After a stroke, stop when the arm points to the ceiling, unless your therapist says otherwise.
  it:
    name: Elevazione assistita del braccio, da sdraiati
    synonyms: [flessione autoassistita della spalla, elevazione passiva da supino]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le ginocchia piegate. Prenda il polso [sinistro|destro] con la mano [destra|sinistra].
    steps:
      - Con la mano [destra|sinistra] sollevi il braccio [sinistro|destro] verso il soffitto.
      - Lo porti oltre la testa finché sente tirare leggermente.
      - Lo riabbassi lentamente, continuando a sostenerlo.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Irrigidire il braccio che viene sollevato.
      - Lasciare la presa durante la discesa.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Dopo un ictus, si fermi quando il braccio punta al soffitto, salvo diversa indicazione del fisioterapista.
