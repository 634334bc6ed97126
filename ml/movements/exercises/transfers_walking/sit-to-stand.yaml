code: sit-to-stand
body_area: lower
regions: [transfers_walking, knee, hip, balance_falls]
category: strength
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [both_thighs, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 60}
easier: [sit-to-stand-with-hands]
harder: [L.BS.001]
movement:
  position: sitting
  start:
    angles:
      both_hips: {flexion: 84}
      both_knees: {flexion: 99}
      both_ankles: {dorsiflexion: 15}
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_wrists: {flexion: 12}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        pelvis: {tilt: 26}
        lower_back: {flexion: 10}
        neck: {flexion: -12}
        both_hips: {flexion: 110}
      seconds: 0.6
      stops: false
    - angles:
        pelvis: {tilt: 38}
        both_hips: {flexion: 104}
        both_knees: {flexion: 89}
        both_ankles: {dorsiflexion: 23}
      lifts: [seat]
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 23}
        lower_back: {flexion: 5}
        neck: {flexion: -8}
        both_hips: {flexion: 56}
        both_knees: {flexion: 47}
        both_ankles: {dorsiflexion: 14}
      seconds: 0.4
      stops: false
    - angles:
        pelvis: {tilt: 0}
        lower_back: {flexion: 0}
        neck: {flexion: 0}
        both_hips: {flexion: 1}
        both_knees: {flexion: 3}
        both_ankles: {dorsiflexion: 2}
      seconds: 0.6
  view: {around_deg: 70, above_deg: 8}
text:
  en:
    name: Sit to stand
    synonyms: [STS, chair rise, chair stand, sit-to-stand, standing up from a chair]
    equipment: firm chair
    starting_position: Sit near the front of a firm chair, with your feet a little behind your knees
      and your arms crossed on your chest.
    steps:
      - Lean forward until your nose is over your toes.
      - Push through both feet and stand up tall.
      - Lean forward again, push your hips back and sit down slowly.
    mistakes:
      - Dropping onto the seat.
      - Letting the knees fall toward each other.
      - Putting most of your weight on the stronger leg.
    precautions:
      - Use a chair without wheels, with its back against a wall.
      - After a hip replacement, do not lean this far until your surgeon allows it. Use a high chair
        and your hands instead.
      - Stop and sit down if you feel dizzy.
  it:
    name: Alzarsi e sedersi
    synonyms: [alzata dalla sedia, da seduti a in piedi, sit to stand]
    equipment: sedia stabile
    starting_position: Si sieda sulla parte anteriore di una sedia stabile, con i piedi un po'
      dietro le ginocchia e le braccia incrociate sul petto.
    steps:
      - Si inclini in avanti fino ad avere il naso sopra le punte dei piedi.
      - Spinga su entrambi i piedi e si alzi del tutto.
      - Si inclini di nuovo in avanti, porti indietro il bacino e si sieda lentamente.
    mistakes:
      - Lasciarsi cadere sulla sedia.
      - Lasciare che le ginocchia si avvicinino.
      - Caricare quasi tutto il peso sulla gamba più forte.
    precautions:
      - Usi una sedia senza ruote, con lo schienale contro il muro.
      - Dopo una protesi d'anca, non si inclini così tanto finché il chirurgo non lo consente. Usi
        invece una sedia alta e si aiuti con le mani.
      - Si fermi e si sieda se le gira la testa.
