code: deep-breathing
body_area: trunk
regions: [back_core]
category: breathing
kind: timed
sides: together
joint: upper_back
plane: several
phone: cannot_feel_it
dose: {sets: 1, duration_s: 120, times_a_day: 3}
harder: [pelvic-tilt]
movement:
  position: sitting
  start:
    angles:
      upper_back: {flexion: 1}
      shoulder: {flexion: -2, abduction: 22, external_rotation: -59}
      elbow: {flexion: 104, supination: 6}
      other_shoulder: {flexion: 11, abduction: 14, external_rotation: -54}
      other_elbow: {flexion: 133, supination: 36}
      wrist: {flexion: 20}
      other_wrist: {flexion: 15}
  poses:
    - angles:
        upper_back: {flexion: 0}
        shoulder: {flexion: 1, abduction: 19, external_rotation: -53}
        elbow: {flexion: 100, supination: 9}
      seconds: 4
  view: {around_deg: 65, above_deg: 8}
  highlights: [belly]
text:
  en:
    name: Deep breathing
    synonyms: [diaphragmatic breathing, belly breathing, abdominal breathing, breathing control]
    equipment: chair
    starting_position: Sit comfortably, with one hand on your belly and the other on your chest.
    steps:
      - Breathe in slowly through your nose, and feel your belly rise under your hand.
      - Breathe out gently through your lips, and let your belly fall.
    mistakes:
      - Lifting the shoulders to breathe in.
      - Breathing fast or hard.
    precautions:
      - If you feel light-headed, stop and breathe normally.
      - With chest pain or sudden breathlessness, call emergency services.
  it:
    name: Respirazione profonda
    synonyms: [respirazione diaframmatica, respirazione addominale]
    equipment: sedia
    starting_position: Sieda comodamente, con una mano sulla pancia e l'altra sul petto.
    steps:
      - Inspiri lentamente dal naso e senta la pancia gonfiarsi sotto la mano.
      - Espiri piano dalle labbra socchiuse e lasci sgonfiare la pancia.
    mistakes:
      - Alzare le spalle per inspirare.
      - Respirare in fretta o con forza.
    precautions:
      - Se le gira la testa, si fermi e respiri normalmente.
      - In caso di dolore al petto o di improvvisa mancanza di fiato, chiami i soccorsi.
