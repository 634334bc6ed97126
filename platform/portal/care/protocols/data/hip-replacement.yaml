name: Hip replacement
name_it: Protesi d'anca
about: >-
  After an uncomplicated first total hip replacement, with weight bearing as tolerated. It keeps the usual precautions
  of a posterior approach for 12 weeks. Change it for another approach, or where the abductors were repaired.
phases:
  - weeks: 0
    name: Protect the hip and get moving
    name_it: Proteggere l'anca e iniziare a muoversi
    criteria: The surgeon allows weight bearing and active abduction. The patient knows their hip precautions.
    items:
      - {exercise: ankle-pumps, sets: 1, repetitions: 20, times_a_day: 4}
      - {exercise: glute-set, sets: 1, repetitions: 10, hold_s: 5, times_a_day: 3}
      - exercise: quad-set
        side: affected
        sets: 1
        repetitions: 10
        hold_s: 5
        times_a_day: 3
        note: Lie well back on pillows. Do not sit upright with your legs out.
        note_it: Si appoggi bene indietro sui cuscini. Non sieda con il busto dritto e le gambe distese.
      - {exercise: heel-slide, side: affected, sets: 1, repetitions: 10, times_a_day: 3, motion: hip_flexion, limit_deg: 90}
      - exercise: hip-abduction-lying
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 3
        note: Keep your toes pointing up, and do not cross your legs.
        note_it: Tenga le punte dei piedi verso l'alto e non incroci le gambe.
      - {exercise: walking, sets: 1, duration_s: 300, times_a_day: 3, note: Use your crutches or frame., note_it: Usi le stampelle o il deambulatore.}
  - weeks: 2
    name: Standing and walking
    name_it: Stare in piedi e camminare
    criteria: The wound is dry, and they stand steadily with a hand on a worktop.
    items:
      - {exercise: hip-abduction-standing, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
      - {exercise: hip-extension-standing, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
      - exercise: knee-extension-seated
        side: affected
        sets: 1
        repetitions: 10
        hold_s: 3
        times_a_day: 2
        note: Use a high chair, so that your knees are lower than your hips. Do not bend down to your foot.
        note_it: Usi una sedia alta, con le ginocchia più basse delle anche. Non si chini verso il piede.
      - exercise: sit-to-stand-with-hands
        sets: 1
        repetitions: 8
        times_a_day: 2
        motion: hip_flexion
        limit_deg: 90
        note: Use a high chair. Put the operated leg a little forward, and do not lean far.
        note_it: Usi una sedia alta. Tenga la gamba operata un po' in avanti e non si pieghi troppo.
      - {exercise: walking, sets: 1, duration_s: 600, times_a_day: 2}
  - weeks: 6
    name: Strength and balance
    name_it: Forza ed equilibrio
    criteria: The surgeon's review found no problem, and they walk with one stick or none and little limp.
    items:
      - {exercise: bridge, sets: 2, repetitions: 10, rest_s: 60}
      - {exercise: hip-abduction-standing, side: both, sets: 2, repetitions: 10, rest_s: 30}
      - {exercise: mini-squat, sets: 2, repetitions: 10, rest_s: 60, motion: hip_flexion, limit_deg: 90}
      - {exercise: L.BA.014, side: affected, sets: 3, hold_s: 15, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 1200}
  - weeks: 12
    name: Back to everyday life
    name_it: Ritorno alla vita di tutti i giorni
    criteria: The surgeon has lifted the hip precautions, and they walk without an aid.
    items:
      - {exercise: sit-to-stand, sets: 3, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.009, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: hip-abduction-side-lying, side: affected, sets: 2, repetitions: 10, rest_s: 60, weekdays: "135"}
      - {exercise: L.BA.014, side: affected, sets: 3, hold_s: 30, rest_s: 30}
      - {exercise: walking, sets: 1, duration_s: 1800}
