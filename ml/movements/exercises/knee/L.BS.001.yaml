code: L.BS.001
body_area: lower
regions: [knee, hip]
category: strength
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [mini-squat, wall-squat, sit-to-stand]
harder: [L.BA.010, L.BA.011, L.BA.012]
movement:
  position: standing
  start:
    angles:
      both_hips: {abduction: 5, external_rotation: 6}
      both_ankles: {inversion: 5}
  poses:
    - angles:
        pelvis: {tilt: 33}
        lower_back: {flexion: 4}
        neck: {flexion: -18}
        both_hips: {flexion: 98}
        both_knees: {flexion: 87}
        both_shoulders: {flexion: 112}
      seconds: 1.7
  view: {around_deg: 65, above_deg: 8}
text:
  en:
    name: Squat
    synonyms: [bodyweight squat, free squat, half squat, air squat]
    starting_position: Stand with your feet shoulder-width apart and your toes turned out a little.
    steps:
      - Push your hips back and bend your knees as if to sit, reaching your arms forward.
      - Go as low as you can with your heels down and your back straight.
      - Press through your feet and stand tall again.
    mistakes:
      - Letting the knees fall toward each other.
      - Lifting the heels.
      - Shifting onto the stronger leg.
    precautions:
      - After knee or hip surgery, go only as deep as your surgeon or therapist allows.
      - Keep a firm chair behind you if you are unsteady.
  it:
    name: Piegamento sulle gambe
    synonyms: [squat, accosciata, mezzo squat]
    starting_position: Stia in piedi con i piedi alla larghezza delle spalle e le punte un po' in
      fuori.
    steps:
      - Porti indietro il bacino e pieghi le ginocchia come per sedersi, allungando le braccia in
        avanti.
      - Scenda finché riesce a tenere i talloni a terra e la schiena dritta.
      - Spinga sui piedi e torni in posizione eretta.
    mistakes:
      - Lasciare che le ginocchia si avvicinino.
      - Sollevare i talloni.
      - Spostarsi sulla gamba più forte.
    precautions:
      - Dopo un intervento al ginocchio o all'anca, scenda solo quanto consente il chirurgo o il
        fisioterapista.
      - Se l'equilibrio è incerto, tenga una sedia stabile dietro di sé.
