code: shoulder-shrug
body_area: upper
regions: [shoulder, neck, arm_after_stroke]
category: mobility
sides: together
joint: shoulder_blade
plane: frontal
phone: cannot_feel_it
muscle: upper trapezius
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 2, rest_s: 30}
harder: [shoulder-blade-squeeze]
movement:
  position: standing
  start:
    angles:
      both_shoulder_blades: {elevation_cm: -1}
  poses:
    - angles:
        both_shoulder_blades: {elevation_cm: 6.5}
      seconds: 1.2
  view: {around_deg: 10, above_deg: 5}
  highlights: [both_shoulders]
text:
  en:
    name: Shoulder shrug
    synonyms: [shrugs, scapular elevation, shoulder girdle elevation]
    starting_position: Stand or sit tall, with your arms loose by your sides.
    steps:
      - Lift both shoulders toward your ears.
      - Let them sink slowly, all the way down.
    mistakes:
      - Poking the chin forward.
      - Bending the elbows to help.
    precautions:
      - Stop and tell your therapist if pain, tingling or numbness spreads down an arm.
  it:
    name: Sollevamento delle spalle
    synonyms: [alzata di spalle, elevazione delle scapole, scrollate]
    starting_position: In piedi o su una sedia, tenga la schiena dritta e le braccia rilassate lungo i fianchi.
    steps:
      - Alzi entrambe le spalle verso le orecchie.
      - Le lasci scendere lentamente, fino in fondo.
    mistakes:
      - Spingere il mento in avanti.
      - Aiutarsi piegando i gomiti.
    precautions:
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo un braccio.
