code: punch-up-lying
body_area: upper
regions: [arm_after_stroke, shoulder]
category: strength
sides: one_side
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [clasped-arm-raise]
harder: [U.BS.005, U.BA.004]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      shoulder: {flexion: -4, abduction: 10}
      elbow: {flexion: 100, supination: -20}
      fingers: {flexion: 120}
  poses:
    - angles:
        shoulder_blade: {forward_cm: 5}
        shoulder: {flexion: 88, abduction: 3}
        elbow: {flexion: 3}
      seconds: 2
  view: {around_deg: 80, above_deg: 15}
text:
  en:
    name: Reach to the ceiling, lying
    synonyms: [serratus punch, supine punch, ceiling punch, supine protraction, supine press]
    equipment: bed
    starting_position: Lie on your back. Rest your [left|right] elbow by your side, with the forearm pointing up.
    steps:
      - Push your [left|right] hand toward the ceiling until the elbow is straight.
      - Reach a little higher, so that the shoulder blade leaves the bed.
      - Lower the elbow slowly to the bed.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Rolling the body to reach higher.
      - Letting the arm drop.
    precautions:
      - If the arm is weak, guide it with your other hand, so that it cannot fall on your face.
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
  it:
    name: Spinta verso il soffitto, da sdraiati
    synonyms: [pugno al soffitto, protrazione della scapola, dentato anteriore]
    equipment: letto
    starting_position: Si sdrai sulla schiena. Appoggi il gomito [sinistro|destro] accanto al fianco, con l'avambraccio verso l'alto.
    steps:
      - Spinga la mano [sinistra|destra] verso il soffitto fino a distendere il gomito.
      - Salga ancora un po', staccando la scapola dal letto.
      - Riporti lentamente il gomito sul letto.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Ruotare il busto per salire di più.
      - Lasciar cadere il braccio.
    precautions:
      - Se il braccio è debole, lo guidi con l'altra mano perché non le cada sul viso.
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
