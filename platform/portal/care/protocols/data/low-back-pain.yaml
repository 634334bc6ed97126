name: Low back pain
name_it: Mal di schiena
about: >-
  For non-specific low back pain, once serious causes have been ruled out. It is not for use after spinal surgery or a
  fracture. The weeks count from the start of this episode.
phases:
  - weeks: 0
    name: Keep moving
    name_it: Restare in movimento
    criteria: There is no red flag, such as numbness in the saddle area, a change in bladder control or growing weakness.
    items:
      - {exercise: pelvic-tilt, sets: 1, repetitions: 10, times_a_day: 2}
      - {exercise: knee-rolls, sets: 1, repetitions: 10, times_a_day: 2}
      - {exercise: cat-cow, sets: 1, repetitions: 8, times_a_day: 2}
      - exercise: walking
        sets: 1
        duration_s: 600
        times_a_day: 2
        note: Some discomfort is normal. Tell us if pain spreads down your leg, or if the leg feels numb or weak.
        note_it: Un po' di fastidio è normale. Ci avvisi se il dolore scende lungo la gamba, o se la sente intorpidita o debole.
  - weeks: 2
    name: Control
    name_it: Controllo del movimento
    criteria: The pain is settling, and has not spread down a leg.
    items:
      - {exercise: cat-cow, sets: 1, repetitions: 10}
      - {exercise: bridge, sets: 2, repetitions: 10, rest_s: 30}
      - {exercise: bird-dog, side: both, sets: 1, repetitions: 8}
      - {exercise: clam, side: both, sets: 1, repetitions: 10}
      - {exercise: walking, sets: 1, duration_s: 1200}
  - weeks: 6
    name: Strength for daily life
    name_it: Forza per la vita di tutti i giorni
    criteria: They do most daily tasks, and the last phase causes no flare that lasts a day. If they are no better, reassess.
    items:
      - {exercise: hip-hinge, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: L.BS.001, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: dead-bug, side: both, sets: 1, repetitions: 10, weekdays: "135"}
      - {exercise: plank-on-knees, sets: 3, hold_s: 20, rest_s: 30, weekdays: "135"}
      - {exercise: walking, sets: 1, duration_s: 1800}
