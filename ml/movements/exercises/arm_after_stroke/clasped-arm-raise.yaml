code: clasped-arm-raise
body_area: upper
regions: [arm_after_stroke, shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: wrist
sensors: [wrist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [table-slide]
harder: [punch-up-lying]
movement:
  position: sitting
  start:
    angles:
      both_shoulders: {flexion: 17, abduction: 0, external_rotation: -41}
      both_elbows: {flexion: 58, supination: 25}
      both_wrists: {flexion: -20}
      both_fingers: {flexion: 90}
    touches: {other_hand: hand}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: 3}
        both_shoulders: {flexion: 82, abduction: -15, external_rotation: -10}
        both_elbows: {flexion: 8, supination: 5}
      seconds: 2.5
  view: {around_deg: 55}
text:
  en:
    name: Arm raise with clasped hands
    synonyms:
      - self-assisted arm raise
      - self range of motion
      - SROM
      - Bobath clasp
      - bilateral arm raise
    equipment: chair
    starting_position: Sit tall and clasp your hands in your lap, with your [left|right] thumb on top.
    steps:
      - Reach both hands forward and up, no higher than your shoulders.
      - Let your [left|right] arm do all that it can, and help with the [right|left].
      - Lower your hands slowly to your lap.
    change_sides: Then do the same with the other arm leading.
    mistakes:
      - Leaning back to lift the arms.
      - Pulling the weaker arm up quickly.
    precautions:
      - Do not lift a weak arm above shoulder height, unless your therapist has shown you how.
      - Stop if the shoulder hurts. If it is painful or hangs low after a stroke, ask your therapist first.
  it:
    name: Elevazione delle braccia a mani intrecciate
    synonyms: [elevazione autoassistita, automobilizzazione, presa di Bobath]
    equipment: sedia
    starting_position: Sieda con la schiena dritta e intrecci le mani in grembo, con il pollice [sinistro|destro] sopra.
    steps:
      - Porti le mani in avanti e in alto, non oltre l'altezza delle spalle.
      - Faccia lavorare il più possibile il braccio [sinistro|destro] e lo aiuti con il [destro|sinistro].
      - Riporti lentamente le mani in grembo.
    change_sides: Poi faccia lo stesso guidando con l'altro braccio.
    mistakes:
      - Inclinarsi indietro per alzare le braccia.
      - Tirare su in fretta il braccio più debole.
    precautions:
      - Non alzi un braccio debole oltre la spalla, se il fisioterapista non le ha mostrato come fare.
      - Si fermi se la spalla fa male. Se dopo l'ictus è dolente o più bassa dell'altra, chieda prima al fisioterapista.
