name: Falls prevention
name_it: Prevenzione delle cadute
about: >-
  Strength and balance for an older adult who lives at home and can stand unaided. Give the day on which they begin as
  their onset date.
phases:
  - weeks: 0
    name: Strength with support
    name_it: Forza con appoggio
    criteria: The causes of their falls have been assessed. They can follow the steps, and have a firm support at home.
    items:
      - {exercise: knee-extension-seated, side: both, sets: 1, repetitions: 10, weekdays: "135"}
      - {exercise: sit-to-stand-with-hands, sets: 2, repetitions: 5, rest_s: 60, weekdays: "135"}
      - {exercise: hip-abduction-standing, side: both, sets: 1, repetitions: 8, weekdays: "135"}
      - exercise: feet-together-stand
        sets: 3
        hold_s: 10
        rest_s: 30
        note: Stand at the kitchen worktop, with a chair behind you. Sit down if you feel dizzy.
        note_it: Stia davanti al piano della cucina, con una sedia dietro di sé. Si sieda se ha capogiri.
      - {exercise: walking, sets: 1, duration_s: 300, note: Use your usual walking aid., note_it: Usi il suo solito ausilio per camminare.}
  - weeks: 4
    name: A narrower base
    name_it: Base di appoggio più stretta
    criteria: They stand with feet together for 10 s without holding on, and have had no fall that is unexplained.
    items:
      - {exercise: sit-to-stand, sets: 2, repetitions: 6, rest_s: 60, weekdays: "135"}
      - {exercise: toe-raise, sets: 1, repetitions: 10, weekdays: "135"}
      - {exercise: hip-abduction-standing, side: both, sets: 1, repetitions: 10, weekdays: "135"}
      - {exercise: L.BA.015, sets: 2, repetitions: 2, hold_s: 10, rest_s: 30}
      - {exercise: walking-sideways, sets: 2, duration_s: 30, rest_s: 30, weekdays: "135", note: Keep your hands on the worktop., note_it: Tenga le mani sul piano della cucina.}
      - {exercise: walking, sets: 1, duration_s: 600, note: Use your usual walking aid., note_it: Usi il suo solito ausilio per camminare.}
  - weeks: 8
    name: Balance on the move
    name_it: Equilibrio in movimento
    criteria: They rise from a chair without their hands, and stand heel to toe for 10 s with a light touch.
    items:
      - {exercise: sit-to-stand, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.014, sets: 2, repetitions: 2, hold_s: 10, rest_s: 30}
      - {exercise: step-taps, sets: 2, repetitions: 10, rest_s: 30, weekdays: "135"}
      - {exercise: walking-heel-to-toe, sets: 2, duration_s: 30, rest_s: 30, weekdays: "135", note: Keep one hand on the worktop., note_it: Tenga una mano sul piano della cucina.}
      - {exercise: walking, sets: 1, duration_s: 1200, note: Use your usual walking aid., note_it: Usi il suo solito ausilio per camminare.}
