code: lean-forward-seated
body_area: trunk
regions: [transfers_walking, balance_falls]
category: coordination
sides: together
joint: hip
plane: sagittal
phone: trunk
sensors: [trunk, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
harder: [sit-to-stand-with-hands, hip-hinge, reach-forward-standing]
movement:
  position: sitting
  start:
    angles:
      both_hips: {flexion: 85}
      both_knees: {flexion: 95}
      both_ankles: {dorsiflexion: 10}
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_wrists: {flexion: 12}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        pelvis: {tilt: 30}
        lower_back: {flexion: 5}
        neck: {flexion: -14}
        both_hips: {flexion: 115}
      seconds: 1.5
  view: {around_deg: 80, above_deg: 8}
  highlights: [belly, seat]
text:
  en:
    name: Seated forward lean
    synonyms: [nose over toes, seated weight shift forward, sit to stand preparation,
      seated hip hinge]
    equipment: chair
    starting_position: Sit tall on a firm chair, with your feet flat and your arms crossed on your
      chest.
    steps:
      - Keep your back long and lean forward from the hips, until you feel weight on both feet.
      - Stay seated, and come back to upright.
    mistakes:
      - Rounding the back and dropping the head.
      - Leaning toward the stronger side.
    precautions:
      - After a hip replacement, do not do this while you are told not to bend the hip past a right
        angle.
      - If you are unsteady when you sit, have someone in front of you. Stop if you feel dizzy.
  it:
    name: Inclinazione in avanti da seduti
    synonyms: [naso sopra le punte, trasferimento del peso in avanti, preparazione all'alzata]
    equipment: sedia
    starting_position: Si sieda su una sedia stabile con la schiena dritta, i piedi a terra e le
      braccia incrociate sul petto.
    steps:
      - Con la schiena lunga, si inclini in avanti dalle anche finché sente il peso su entrambi i
        piedi.
      - Senza alzarsi, torni con il busto dritto.
    mistakes:
      - Incurvare la schiena e abbassare la testa.
      - Inclinarsi verso il lato più forte.
    precautions:
      - Dopo una protesi d'anca, non lo faccia finché ha il divieto di piegare l'anca oltre l'angolo
        retto.
      - Se l'equilibrio da seduti è incerto, tenga una persona davanti a sé. Si fermi se le gira la
        testa.
