code: U.BS.005
body_area: upper
regions: [shoulder, elbow]
category: strength
sides: together
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [punch-up-lying]
harder: [wall-push-up]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: -5, abduction: 20, external_rotation: -15}
      both_elbows: {flexion: 128, supination: -75}
      both_wrists: {flexion: -35}
      both_fingers: {flexion: 10}
  poses:
    - angles:
        both_shoulders: {flexion: 35, abduction: 14}
        both_elbows: {flexion: 92}
      seconds: 0.7
      stops: false
    - angles:
        both_shoulder_blades: {forward_cm: 4}
        both_shoulders: {flexion: 82, abduction: 0, external_rotation: -10}
        both_elbows: {flexion: 5}
        both_wrists: {flexion: -60}
      seconds: 0.8
  view: {around_deg: 60}
text:
  en:
    name: Two-arm push
    synonyms: [chest press, arm push, forward press]
    starting_position: Stand or sit tall, with your hands in front of your chest and your palms forward.
    steps:
      - Push both hands away from your chest until your elbows are straight.
      - Draw them slowly back.
    mistakes:
      - Hunching the shoulders toward the ears.
      - Snapping the elbows straight.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
  it:
    name: Spinta a due braccia
    synonyms: [spinta in avanti, distensione delle braccia]
    starting_position: In piedi o su una sedia, tenga le mani davanti al petto con i palmi in avanti.
    steps:
      - Spinga entrambe le mani lontano dal petto fino a distendere i gomiti.
      - Le riporti lentamente indietro.
    mistakes:
      - Alzare le spalle verso le orecchie.
      - Distendere i gomiti di scatto.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
