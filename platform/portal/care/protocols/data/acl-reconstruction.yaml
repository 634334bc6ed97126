name: ACL reconstruction
name_it: Ricostruzione del legamento crociato anteriore
about: >-
  The home programme for the first months after reconstruction of the anterior cruciate ligament alone. It does not suit
  a meniscal or cartilage repair, and it stops before running, jumping and sport.
phases:
  - weeks: 0
    name: A straight and quiet knee
    name_it: Ginocchio disteso e sgonfio
    criteria: The operation note sets no limit on weight bearing or range.
    items:
      - {exercise: ankle-pumps, sets: 1, repetitions: 20, times_a_day: 4}
      - {exercise: quad-set, side: affected, sets: 1, repetitions: 10, hold_s: 5, times_a_day: 4}
      - {exercise: heel-prop, side: affected, sets: 1, hold_s: 300, times_a_day: 3, motion: knee_extension, reach_deg: 0}
      - {exercise: heel-slide, side: affected, sets: 1, repetitions: 10, hold_s: 3, times_a_day: 3, motion: knee_flexion, limit_deg: 90}
      - exercise: straight-leg-raise
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 3
        note: Do this only if your knee stays fully straight. Wear your brace if you were given one.
        note_it: Lo faccia solo se il ginocchio resta ben disteso. Indossi il tutore, se le è stato dato.
  - weeks: 2
    name: Range and normal walking
    name_it: Mobilità e cammino normale
    criteria: The knee straightens fully and bends to 90°, and a straight leg raise has no lag.
    items:
      - {exercise: heel-slide, side: affected, sets: 2, repetitions: 10, hold_s: 3, rest_s: 30, times_a_day: 2, motion: knee_flexion, reach_deg: 120}
      - {exercise: straight-leg-raise, side: affected, sets: 2, repetitions: 10, rest_s: 30, times_a_day: 2}
      - {exercise: mini-squat, sets: 2, repetitions: 10, rest_s: 60, motion: knee_flexion, limit_deg: 45}
      - {exercise: L.BS.002, sets: 2, repetitions: 12, rest_s: 30}
      - {exercise: hip-abduction-side-lying, side: affected, sets: 2, repetitions: 10, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 600, times_a_day: 2}
  - weeks: 6
    name: Strength and balance
    name_it: Forza ed equilibrio
    criteria: They walk without crutches or a limp, the knee bends to 120°, and it swells little or not at all.
    items:
      - {exercise: wall-squat, sets: 3, repetitions: 10, rest_s: 60, weekdays: "1356", motion: knee_flexion, limit_deg: 70}
      - {exercise: L.BA.009, sets: 3, repetitions: 10, rest_s: 60, weekdays: "1356"}
      - {exercise: bridge, sets: 3, repetitions: 12, rest_s: 60, weekdays: "1356"}
      - {exercise: heel-raise-one-leg, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "1356"}
      - {exercise: L.BA.013, side: affected, sets: 3, hold_s: 20, rest_s: 30}
  - weeks: 12
    name: Control on one leg
    name_it: Controllo su una gamba
    criteria: The range is full, the knee does not swell after exercise, and it stays over the foot on a step.
    items:
      - {exercise: L.BS.001, sets: 3, repetitions: 12, rest_s: 90, weekdays: "135", motion: knee_flexion, limit_deg: 90}
      - {exercise: L.BA.011, sets: 3, repetitions: 10, rest_s: 90, weekdays: "135"}
      - {exercise: step-down, side: affected, sets: 3, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: bridge-one-leg, side: affected, sets: 3, repetitions: 8, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.017, side: affected, sets: 3, hold_s: 30, rest_s: 30}
