name: Arm after stroke
name_it: Braccio dopo un ictus
about: >-
  For someone who is at home, sits safely and has some active movement in the arm. The weeks count from the stroke, but
  recovery varies widely, so choose the phase by what the arm can do.
phases:
  - weeks: 0
    name: Supported movement
    name_it: Movimento con sostegno
    criteria: They are medically stable and sit without support. The shoulder has been checked for pain and subluxation.
    items:
      - {exercise: shoulder-blade-squeeze, sets: 1, repetitions: 10, hold_s: 3, times_a_day: 2}
      - {exercise: table-slide, side: affected, sets: 1, repetitions: 10, times_a_day: 2, motion: shoulder_flexion, limit_deg: 90}
      - exercise: elbow-bend-assisted
        side: affected
        sets: 1
        repetitions: 10
        times_a_day: 2
        note: Support the weak arm when you rest, and let nobody pull on it.
        note_it: A riposo tenga appoggiato il braccio debole, e non lasci che nessuno lo tiri.
      - {exercise: hand-open-close, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
  - weeks: 6
    name: Moving against gravity
    name_it: Movimento contro gravità
    criteria: The shoulder is free of pain, and they can bend the elbow and slide the arm without help.
    items:
      - {exercise: punch-up-lying, side: affected, sets: 2, repetitions: 8, rest_s: 60, times_a_day: 2}
      - {exercise: table-wipe, side: affected, sets: 2, repetitions: 10, rest_s: 60, times_a_day: 2}
      - {exercise: hand-to-mouth, side: affected, sets: 2, repetitions: 10, rest_s: 60, times_a_day: 2}
      - {exercise: forearm-turn, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
      - {exercise: wrist-extension, side: affected, sets: 1, repetitions: 10, times_a_day: 2}
  - weeks: 12
    name: Using the hand
    name_it: Usare la mano
    criteria: They reach forward without leaning or shrugging, and can take hold of a light cup and let it go.
    items:
      - exercise: reach-and-grasp
        side: affected
        sets: 3
        repetitions: 10
        rest_s: 60
        times_a_day: 2
        note: Use this hand for everyday tasks too, but not for anything hot or sharp.
        note_it: Usi questa mano anche nelle attività di ogni giorno, ma non con oggetti caldi o taglienti.
      - {exercise: hand-to-mouth, side: affected, sets: 2, repetitions: 10, rest_s: 60, times_a_day: 2}
      - {exercise: pouring, side: affected, sets: 2, repetitions: 10, rest_s: 60, times_a_day: 2}
      - exercise: shoulder-flexion
        side: affected
        sets: 2
        repetitions: 8
        rest_s: 60
        motion: shoulder_flexion
        limit_deg: 90
        note: Do this sitting down, and go no higher than your shoulder.
        note_it: Si sieda per farlo, e non superi l'altezza della spalla.
