code: shoulder-blade-squeeze
body_area: upper
regions: [shoulder, neck]
category: strength
sides: together
joint: shoulder_blade
plane: transverse
phone: cannot_feel_it
muscle: middle trapezius
dose: {sets: 2, repetitions: 10, hold_s: 5, times_a_day: 2, rest_s: 30}
easier: [shoulder-shrug]
harder: [band-row]
movement:
  position: standing
  start:
    angles:
      upper_back: {flexion: 5}
      both_shoulder_blades: {forward_cm: 2}
      both_shoulders: {flexion: 5, external_rotation: -10}
      both_elbows: {flexion: 80}
  poses:
    - angles:
        upper_back: {flexion: -4}
        both_shoulder_blades: {elevation_cm: -1, forward_cm: -4.5}
        both_shoulders: {flexion: -18, external_rotation: 10}
        both_elbows: {flexion: 95}
      seconds: 1.2
  view: {around_deg: 135, above_deg: 15}
  highlights: [back]
text:
  en:
    name: Shoulder blade squeeze
    synonyms: [scapular retraction, scapular setting, scap squeeze, posture exercise]
    starting_position: Stand or sit tall, with your elbows bent and your shoulders loose.
    steps:
      - Draw your shoulder blades gently back and together.
      - Hold them there, then relax.
    mistakes:
      - Hunching the shoulders toward the ears.
      - Arching the lower back.
    precautions:
      - If you wear a sling, keep it on, and move only the shoulder blades.
  it:
    name: Avvicinamento delle scapole
    synonyms: [adduzione delle scapole, retrazione scapolare]
    starting_position: In piedi o su una sedia, tenga la schiena dritta, i gomiti piegati e le spalle rilassate.
    steps:
      - Porti piano le scapole indietro, avvicinandole.
      - Le tenga così, poi rilassi.
    mistakes:
      - Alzare le spalle verso le orecchie.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Se porta un tutore, lo tenga e muova solo le scapole.
