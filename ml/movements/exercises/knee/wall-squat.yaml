code: wall-squat
body_area: lower
regions: [knee, hip]
category: strength
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [both_thighs, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [mini-squat]
harder: [wall-sit, L.BS.001]
movement:
  position: standing
  start:
    angles:
      both_hips: {flexion: 23, abduction: 3}
      both_knees: {flexion: 4}
      both_ankles: {dorsiflexion: -19, inversion: 3}
      both_shoulders: {flexion: 4, abduction: 10}
    slides: {seat: wall_behind, back: wall_behind}
  poses:
    - angles:
        both_hips: {flexion: 57}
        both_knees: {flexion: 66}
        both_ankles: {dorsiflexion: 9}
      seconds: 2
  sizes_m: {wall_behind: 0.09}
  view: {around_deg: 70, above_deg: 6}
text:
  en:
    name: Wall squat
    synonyms: [wall slide squat, squat against a wall, back-to-wall squat]
    equipment: wall
    starting_position: Lean your back on a smooth wall, with your feet hip-width apart and a short
      step in front of you.
    steps:
      - Slide down the wall until your knees are about half bent.
      - Keep your knees in line with your toes.
      - Push through your heels and slide back up.
    mistakes:
      - Standing so near the wall that the heels lift.
      - Letting the knees fall toward each other.
      - Shifting onto the stronger leg.
    precautions:
      - Wear shoes that grip, and go no lower than you can rise from.
      - After knee surgery, keep to the depth that you were given. Stay higher if it hurts behind
        the kneecap.
  it:
    name: Squat al muro
    synonyms: [scivolamento al muro, piegamenti con la schiena al muro]
    equipment: muro
    starting_position: Appoggi la schiena a un muro liscio, con i piedi alla larghezza del bacino e
      un piccolo passo più avanti.
    steps:
      - Scivoli lungo il muro fino a piegare le ginocchia circa a metà.
      - Tenga le ginocchia in linea con le punte dei piedi.
      - Spinga sui talloni e risalga.
    mistakes:
      - Tenere i piedi così vicini al muro che i talloni si sollevano.
      - Lasciare che le ginocchia si avvicinino.
      - Spostarsi sulla gamba più forte.
    precautions:
      - Porti scarpe che non scivolano e scenda solo fin dove riesce a risalire.
      - Dopo un intervento al ginocchio, rispetti la profondità indicata. Scenda meno se sente
        dolore dietro la rotula.
