code: wall-push-up
body_area: upper
regions: [shoulder, elbow]
category: strength
sides: together
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [U.BS.005, elbow-extension-band]
movement:
  position: standing
  start:
    angles:
      pelvis: {tilt: 8}
      both_shoulders: {flexion: 92, abduction: 8, external_rotation: -20}
      both_elbows: {flexion: 8, supination: -70}
      both_wrists: {flexion: -80}
      both_fingers: {flexion: 0}
      both_hips: {flexion: 2, abduction: 3}
      both_knees: {flexion: 2}
      both_ankles: {dorsiflexion: 8}
    rests: {both_palms: wall_in_front}
  poses:
    - angles:
        pelvis: {tilt: 17}
        lower_back: {flexion: 0}
        upper_back: {flexion: 0}
        both_shoulder_blades: {forward_cm: -1}
        both_elbows: {flexion: 102}
        both_hips: {flexion: 2}
        both_knees: {flexion: 2}
      seconds: 1.8
  sizes_m: {wall_in_front: 0.76}
  view: {around_deg: 100}
text:
  en:
    name: Wall push-up
    synonyms: [wall press, wall press-up, standing push-up]
    equipment: wall
    starting_position: Face a wall, a little more than an arm's length away. Put your hands on it just below shoulder height.
    steps:
      - Bend your elbows to bring your chest toward the wall, keeping your body straight.
      - Push away until your arms are straight.
    mistakes:
      - Letting the hips sag toward the wall.
      - Spreading the elbows wide.
    precautions:
      - After surgery or a fracture of the arm, take weight through it only once your surgeon allows it.
      - Wear shoes that do not slip.
  it:
    name: Piegamenti al muro
    synonyms: [flessioni al muro, piegamenti alla parete]
    equipment: muro
    starting_position: Stia di fronte al muro, a poco più di un braccio di distanza. Vi appoggi le mani appena sotto l'altezza delle spalle.
    steps:
      - Pieghi i gomiti e avvicini il petto al muro, tenendo il corpo in linea.
      - Spinga fino a distendere le braccia.
    mistakes:
      - Lasciar cadere il bacino verso il muro.
      - Allargare troppo i gomiti.
    precautions:
      - Dopo un intervento o una frattura al braccio, vi carichi il peso solo quando il chirurgo lo consente.
      - Indossi scarpe che non scivolano.
