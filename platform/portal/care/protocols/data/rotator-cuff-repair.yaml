name: Rotator cuff repair
name_it: Riparazione della cuffia dei rotatori
about: >-
  After repair of a small or medium tear, with six weeks in a sling. A large tear, a subscapularis repair or a biceps
  tenodesis needs other limits. The surgeon's own instructions come first.
phases:
  - weeks: 0
    name: Protect the repair
    name_it: Proteggere la riparazione
    criteria: The surgeon allows pendulums and elbow movement. The shoulder does no active work in this phase.
    items:
      - exercise: hand-open-close
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 3
        note: Keep the arm in your sling. Do not lift it onto a table.
        note_it: Tenga il braccio nel tutore. Non lo sollevi sul tavolo.
      - exercise: elbow-bend-assisted
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 3
        note: Open your sling for this, and keep your upper arm resting against your side.
        note_it: Apra il tutore e tenga il braccio appoggiato al fianco.
      - exercise: pendulum
        side: affected
        sets: 1
        repetitions: 15
        times_a_day: 3
        note: Keep the swing small, and let the arm hang loose. Put your sling back on afterward.
        note_it: Faccia oscillazioni piccole, con il braccio rilassato. Poi rimetta il tutore.
      - {exercise: shoulder-blade-squeeze, sets: 1, repetitions: 10, hold_s: 3, times_a_day: 3, note: Do it gently in your sling., note_it: Lo faccia piano e con il tutore.}
  - weeks: 6
    name: Assisted movement
    name_it: Movimento assistito
    criteria: The surgeon allows the sling off and assisted movement. There is little pain at rest.
    items:
      - {exercise: pendulum, side: affected, sets: 1, repetitions: 20, times_a_day: 2}
      - exercise: table-slide
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 2
        motion: shoulder_flexion
        limit_deg: 120
        note: Lift the arm onto the table with your other hand.
        note_it: Porti il braccio sul tavolo con l'altra mano.
      - {exercise: shoulder-flexion-assisted, side: affected, sets: 1, repetitions: 10, times_a_day: 2, motion: shoulder_flexion, reach_deg: 90, limit_deg: 120}
      - {exercise: stick-external-rotation, side: affected, sets: 1, repetitions: 10, times_a_day: 2, motion: shoulder_external_rotation, limit_deg: 30}
      - {exercise: shoulder-blade-squeeze, sets: 1, repetitions: 10, hold_s: 5, times_a_day: 2}
  - weeks: 9
    name: Active movement
    name_it: Movimento attivo
    criteria: Assisted flexion reaches about 120° with little pain, and the surgeon allows active movement.
    items:
      - {exercise: shoulder-flexion-assisted, side: affected, sets: 1, repetitions: 10, times_a_day: 2, motion: shoulder_flexion, reach_deg: 140}
      - {exercise: wall-slide, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
      - {exercise: stick-external-rotation, side: affected, sets: 1, repetitions: 10, times_a_day: 2, motion: shoulder_external_rotation, limit_deg: 45}
      - exercise: shoulder-scaption
        side: affected
        sets: 2
        repetitions: 8
        rest_s: 60
        note: Hold no weight, and go no higher than your shoulder. Stop if you have to shrug.
        note_it: Non usi pesi e non vada oltre l'altezza della spalla. Si fermi se deve alzare la spalla.
  - weeks: 14
    name: Gentle strengthening
    name_it: Rinforzo graduale
    criteria: They raise the arm overhead without a shrug or pain, and the surgeon allows resistance.
    items:
      - {exercise: wall-slide, side: affected, sets: 1, repetitions: 10}
      - {exercise: external-rotation-band, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135", note: Use the lightest band., note_it: Usi l'elastico più leggero.}
      - {exercise: internal-rotation-band, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135", note: Use the lightest band., note_it: Usi l'elastico più leggero.}
      - {exercise: band-row, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: shoulder-scaption, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
