code: wall-sit
body_area: lower
regions: [knee, hip]
category: strength
kind: hold
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [both_thighs, waist]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 1}
easier: [wall-squat]
movement:
  position: standing
  start:
    angles:
      both_hips: {flexion: 31, abduction: 3}
      both_knees: {flexion: 4}
      both_ankles: {dorsiflexion: -27, inversion: 3}
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_wrists: {flexion: 12}
      both_fingers: {flexion: 20}
    slides: {seat: wall_behind, back: wall_behind}
  poses:
    - angles:
        both_hips: {flexion: 79}
        both_knees: {flexion: 80}
        both_ankles: {dorsiflexion: 2}
      seconds: 2.5
  sizes_m: {wall_behind: 0.09}
  view: {around_deg: 70, above_deg: 6}
text:
  en:
    name: Wall sit
    synonyms: [isometric wall squat, wall squat hold, ski sit, static squat]
    equipment: wall
    starting_position: Lean your back on a smooth wall with your arms crossed. Put your feet
      hip-width apart, a good step in front of you.
    steps:
      - Slide down as if onto a high chair, until your knees are above your ankles.
      - Stay there, breathing steadily.
      - Push through your heels and slide back up.
    mistakes:
      - Holding your breath.
      - Sinking until the hips are below the knees.
      - Pushing on the thighs with your hands.
    precautions:
      - Wear shoes that grip, and come up before your legs give way.
      - With high blood pressure or a heart condition, ask your doctor first.
      - After knee surgery, keep to the depth that you were given.
  it:
    name: Sedia al muro
    synonyms: [squat isometrico al muro, wall sit, tenuta al muro]
    equipment: muro
    starting_position: Appoggi la schiena a un muro liscio, a braccia incrociate. Metta i piedi alla
      larghezza del bacino, un buon passo più avanti.
    steps:
      - Scivoli in basso come su una sedia alta, fino ad avere le ginocchia sopra le caviglie.
      - Resti così e respiri regolarmente.
      - Spinga sui talloni e risalga.
    mistakes:
      - Trattenere il respiro.
      - Scendere con le anche sotto le ginocchia.
      - Spingere con le mani sulle cosce.
    precautions:
      - Porti scarpe che non scivolano e risalga prima che le gambe cedano.
      - Se ha la pressione alta o una malattia del cuore, chieda prima al medico.
      - Dopo un intervento al ginocchio, rispetti la profondità indicata.
