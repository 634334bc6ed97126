name: Knee replacement
name_it: Protesi di ginocchio
about: >-
  After an uncomplicated first total knee replacement, with weight bearing as tolerated. The weeks count from the
  operation. The surgeon's own instructions come first.
phases:
  - weeks: 0
    name: Swelling and first movement
    name_it: Gonfiore e primi movimenti
    criteria: The surgeon allows weight bearing and bending. There is no sign of infection or of a clot in the calf.
    items:
      - {exercise: ankle-pumps, sets: 1, repetitions: 20, times_a_day: 4}
      - {exercise: quad-set, side: affected, sets: 1, repetitions: 10, hold_s: 5, times_a_day: 3}
      - {exercise: heel-slide, side: affected, sets: 1, repetitions: 10, hold_s: 3, times_a_day: 3, motion: knee_flexion, reach_deg: 90}
      - exercise: heel-prop
        side: affected
        sets: 1
        hold_s: 300
        times_a_day: 3
        motion: knee_extension
        reach_deg: 0
        note: Do not rest with a pillow under your knee.
        note_it: Non riposi con un cuscino sotto il ginocchio.
      - {exercise: short-arc-quad, side: affected, sets: 1, repetitions: 10, hold_s: 3, times_a_day: 3}
      - exercise: walking
        sets: 1
        duration_s: 300
        times_a_day: 3
        note: Use your crutches or frame.
        note_it: Usi le stampelle o il deambulatore.
  - weeks: 2
    name: Bending and straightening
    name_it: Flessione ed estensione
    criteria: The wound is dry, the knee bends to about 80° and the quadriceps can lift the heel.
    items:
      - {exercise: heel-slide, side: affected, sets: 2, repetitions: 10, hold_s: 5, rest_s: 30, times_a_day: 2, motion: knee_flexion, reach_deg: 105}
      - {exercise: heel-prop, side: affected, sets: 1, hold_s: 300, times_a_day: 2, motion: knee_extension, reach_deg: 0}
      - {exercise: straight-leg-raise, side: affected, sets: 2, repetitions: 10, rest_s: 30, times_a_day: 2}
      - {exercise: knee-extension-seated, side: affected, sets: 2, repetitions: 10, hold_s: 3, rest_s: 30, times_a_day: 2}
      - {exercise: sit-to-stand-with-hands, sets: 1, repetitions: 8, times_a_day: 2}
      - {exercise: walking, sets: 1, duration_s: 600, times_a_day: 2}
  - weeks: 6
    name: Strength and stairs
    name_it: Forza e scale
    criteria: The knee bends to about 100°, a straight leg raise has no lag, and they walk safely with one stick or none.
    items:
      - {exercise: knee-bend-seated, side: affected, sets: 2, repetitions: 10, hold_s: 5, rest_s: 30, motion: knee_flexion, reach_deg: 115}
      - {exercise: sit-to-stand, sets: 2, repetitions: 10, rest_s: 60}
      - {exercise: mini-squat, sets: 2, repetitions: 10, rest_s: 60}
      - {exercise: L.BA.009, sets: 2, repetitions: 10, rest_s: 60, note: Use a low step and hold the rail., note_it: Usi un gradino basso e si tenga al corrimano.}
      - {exercise: L.BA.014, side: affected, sets: 3, hold_s: 15, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 1200}
  - weeks: 12
    name: Back to everyday life
    name_it: Ritorno alla vita di tutti i giorni
    criteria: They walk without a limp, climb stairs foot over foot, and the knee does not swell after exercise.
    items:
      - {exercise: sit-to-stand, sets: 3, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: step-down, side: affected, sets: 2, repetitions: 8, rest_s: 60, weekdays: "135"}
      - {exercise: L.BS.002, sets: 2, repetitions: 15, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.014, side: affected, sets: 3, hold_s: 30, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 1800}
