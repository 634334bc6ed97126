code: childs-pose
body_area: trunk
regions: [back_core]
category: stretching
kind: hold
sides: together
joint: lower_back
plane: sagittal
phone: upper_arm
sensors: [thigh, trunk]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [forward-bend-seated]
movement:
  position: hands_and_knees
  start:
    slides: {both_palms: floor}
  poses:
    - angles:
        pelvis: {tilt: 70}
        lower_back: {flexion: 24}
        upper_back: {flexion: 12}
        neck: {flexion: -5}
        both_shoulder_blades: {elevation_cm: 3}
        both_shoulders: {flexion: 168}
        both_elbows: {flexion: 6}
        both_wrists: {flexion: -20}
        both_hips: {flexion: 127}
        both_knees: {flexion: 147}
      seconds: 3
  view: {around_deg: 85, above_deg: 10}
text:
  en:
    name: Child's pose
    synonyms: [prayer stretch, heel sit, kneeling back stretch, rock back]
    equipment: mat
    starting_position: Kneel on all fours, with your hands under your shoulders and your knees under your hips.
    steps:
      - Sit back toward your heels, leaving your hands out in front.
      - Let your chest sink, and breathe slowly as you stay there.
      - Come forward onto all fours.
    mistakes:
      - Forcing the hips down to the heels.
      - Holding the head up.
    precautions:
      - After a knee or hip replacement, do not do this unless your surgeon agrees.
      - With osteoporosis or after back surgery, ask your therapist before you round your back.
      - Go down to the floor only if you can get up again safely.
  it:
    name: Posizione del bambino
    synonyms: [balasana, allungamento sui talloni, posizione della preghiera]
    equipment: tappetino
    starting_position: Si metta a quattro zampe, con le mani sotto le spalle e le ginocchia sotto le anche.
    steps:
      - Porti i glutei verso i talloni, lasciando le mani in avanti.
      - Lasci scendere il petto e resti così, respirando lentamente.
      - Torni a quattro zampe.
    mistakes:
      - Forzare il bacino sui talloni.
      - Tenere la testa sollevata.
    precautions:
      - Dopo una protesi di ginocchio o d'anca, lo faccia solo se il chirurgo è d'accordo.
      - Se ha l'osteoporosi o ha subito un intervento alla schiena, chieda al fisioterapista prima di curvarla.
      - Scenda a terra solo se riesce a rialzarsi in sicurezza.
