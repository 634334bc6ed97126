name: Ankle sprain
name_it: Distorsione della caviglia
about: >-
  For a mild or moderate sprain of the outer ligaments, once a fracture and an injury of the syndesmosis have been ruled
  out. The weeks count from the injury.
phases:
  - weeks: 0
    name: Swelling and gentle movement
    name_it: Gonfiore e movimento leggero
    criteria: There is no fracture, and they can put some weight on the foot.
    items:
      - {exercise: ankle-pumps, sets: 1, repetitions: 20, times_a_day: 4, note: Rest with your foot raised afterward., note_it: Poi riposi con il piede sollevato.}
      - {exercise: toe-curls, side: affected, sets: 1, repetitions: 10, times_a_day: 3}
      - {exercise: heel-raise-seated, sets: 1, repetitions: 10, times_a_day: 3}
      - {exercise: walking, sets: 1, duration_s: 300, times_a_day: 3, note: Wear your brace or firm shoes., note_it: Indossi il tutore o scarpe stabili.}
  - weeks: 2
    name: Range and strength
    name_it: Mobilità e forza
    criteria: They walk on the whole foot with little pain, and the swelling is going down.
    items:
      - {exercise: calf-stretch-wall, side: affected, sets: 2, hold_s: 30, rest_s: 15, times_a_day: 2}
      - {exercise: ankle-band-eversion, side: affected, sets: 2, repetitions: 12, rest_s: 30}
      - {exercise: L.BS.002, sets: 2, repetitions: 12, rest_s: 30}
      - {exercise: L.BA.014, side: affected, sets: 3, hold_s: 20, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 900}
  - weeks: 5
    name: Balance and return to activity
    name_it: Equilibrio e ritorno all'attività
    criteria: They walk without a limp, and stand on the injured leg for 20 s without pain or giving way.
    items:
      - {exercise: L.BA.017, side: affected, sets: 3, hold_s: 30, rest_s: 30}
      - {exercise: heel-raise-one-leg, side: affected, sets: 3, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: step-down, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.010, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
