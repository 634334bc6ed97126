code: sit-to-stand-with-hands
body_area: lower
regions: [transfers_walking, knee, hip, balance_falls]
category: strength
sides: together
joint: knee
plane: sagittal
phone: thigh
sensors: [both_thighs, trunk]
dose: {sets: 2, repetitions: 5, times_a_day: 3, rest_s: 60}
easier: [lean-forward-seated]
harder: [sit-to-stand]
movement:
  position: sitting
  start:
    angles:
      pelvis: {tilt: 8}
      both_hips: {flexion: 92}
      both_knees: {flexion: 99}
      both_ankles: {dorsiflexion: 15}
      both_shoulders: {flexion: -2, abduction: 11, external_rotation: 1}
      both_elbows: {flexion: 26, supination: -20}
      both_wrists: {flexion: -38}
      both_fingers: {flexion: 40}
    rests: {both_hands: chair}
  poses:
    - angles:
        pelvis: {tilt: 24}
        lower_back: {flexion: 10}
        neck: {flexion: -12}
        both_hips: {flexion: 108}
        both_shoulders: {flexion: -7}
        both_elbows: {flexion: 47}
      seconds: 0.8
      stops: false
    - angles:
        pelvis: {tilt: 33}
        both_hips: {flexion: 106}
        both_knees: {flexion: 94}
        both_ankles: {dorsiflexion: 21}
        both_shoulders: {flexion: 3}
        both_elbows: {flexion: 22}
      lifts: [seat]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 28}
        lower_back: {flexion: 5}
        neck: {flexion: -8}
        both_hips: {flexion: 68}
        both_knees: {flexion: 57}
        both_ankles: {dorsiflexion: 17}
        both_shoulders: {flexion: 16}
        both_elbows: {flexion: 22, supination: -10}
        both_wrists: {flexion: -15}
      lifts: [both_hands]
      seconds: 0.6
      stops: false
    - angles:
        pelvis: {tilt: 0}
        lower_back: {flexion: 0}
        neck: {flexion: 0}
        both_hips: {flexion: 1}
        both_knees: {flexion: 3}
        both_ankles: {dorsiflexion: 2}
        both_shoulders: {flexion: 0, abduction: 7}
        both_elbows: {flexion: 8, supination: 0}
        both_wrists: {flexion: 0}
      seconds: 0.9
  view: {around_deg: 70, above_deg: 8}
text:
  en:
    name: Sit to stand, using your hands
    synonyms: [STS with arms, assisted sit to stand, chair rise with armrests, chair transfer]
    equipment: firm chair, with arms if possible
    starting_position: Sit near the front of a firm chair with your feet a little behind your knees.
      Put your hands on its arms, or on the sides of the seat.
    steps:
      - Lean forward, and push with your hands and feet together.
      - Let go of the chair, stand tall and steady yourself.
      - Reach back for the chair and sit down slowly.
    mistakes:
      - Pulling yourself up on a walking frame.
      - Dropping onto the seat.
      - Sitting down before you feel the chair behind your legs.
    precautions:
      - Use a chair without wheels, with its back against a wall. Sit down again if you feel dizzy.
      - After hip or knee surgery, use a high chair and put the operated leg a little forward. With
        a new hip, lean only as far as your surgeon allows.
      - Do not push with an arm that may not take weight, or after surgery on the breastbone.
  it:
    name: Alzarsi e sedersi con l'aiuto delle mani
    synonyms: [alzata dalla sedia con braccioli, passaggio da seduti a in piedi con appoggio]
    equipment: sedia stabile, meglio se con braccioli
    starting_position: Si sieda sulla parte anteriore di una sedia stabile, con i piedi un po'
      dietro le ginocchia. Metta le mani sui braccioli o ai lati della seduta.
    steps:
      - Si inclini in avanti e spinga insieme con le mani e con i piedi.
      - Lasci la sedia, si raddrizzi e trovi l'equilibrio.
      - Cerchi la sedia con le mani e si sieda lentamente.
    mistakes:
      - Tirarsi su aggrappandosi al deambulatore.
      - Lasciarsi cadere sulla sedia.
      - Sedersi prima di sentire la sedia dietro le gambe.
    precautions:
      - Usi una sedia senza ruote, con lo schienale contro il muro. Si risieda se le gira la testa.
      - Dopo un intervento all'anca o al ginocchio, usi una sedia alta e tenga un po' avanti la
        gamba operata. Con una protesi d'anca, si inclini solo quanto consente il chirurgo.
      - Non spinga con un braccio che non può caricare, né dopo un intervento allo sterno.
