code: mini-squat
body_area: lower
regions: [knee, hip, balance_falls]
category: strength
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [both_thighs, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 45}
easier: [terminal-knee-extension]
harder: [wall-squat, L.BS.001, L.BA.009]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 22, abduction: 5}
      both_elbows: {flexion: 20, supination: -85}
      both_wrists: {flexion: -44}
      both_fingers: {flexion: 5}
      both_hips: {abduction: 3}
      both_ankles: {inversion: 3}
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 17}
        neck: {flexion: -8}
        both_hips: {flexion: 48}
        both_knees: {flexion: 46}
        both_ankles: {dorsiflexion: 15}
        both_shoulders: {flexion: 17}
        both_elbows: {flexion: 71}
        both_wrists: {flexion: -14}
      seconds: 1.5
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Mini squat
    synonyms: [quarter squat, partial squat, supported squat, small knee bends, shallow squat]
    equipment: kitchen counter
    starting_position: Stand with your feet hip-width apart and both hands on a counter.
    steps:
      - Push your hips back and bend your knees a little, as if to perch on a high stool.
      - Keep your heels down and your knees in line with your toes.
      - Press through both feet and stand tall.
    mistakes:
      - Letting the knees fall toward each other.
      - Shifting onto the stronger leg.
      - Pulling yourself up with your arms.
    precautions:
      - Put no more weight on the leg than you are allowed, and bend no further than your surgeon or
        your brace allows.
      - Hold something that cannot slide or tip.
  it:
    name: Mini squat con appoggio
    synonyms: [mini squat, piccoli piegamenti, squat parziale]
    equipment: piano della cucina
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e le mani sul piano della
      cucina.
    steps:
      - Porti indietro il bacino e pieghi un poco le ginocchia, come per appoggiarsi a uno sgabello
        alto.
      - Tenga i talloni a terra e le ginocchia in linea con le punte dei piedi.
      - Spinga su entrambi i piedi e torni in posizione eretta.
    mistakes:
      - Lasciare che le ginocchia si avvicinino.
      - Spostarsi sulla gamba più forte.
      - Tirarsi su con le braccia.
    precautions:
      - Non carichi sulla gamba più peso di quanto le è consentito e non la pieghi oltre i limiti
        del chirurgo o del tutore.
      - Si tenga a qualcosa che non può scivolare né ribaltarsi.
