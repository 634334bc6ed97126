code: L.BA.001
body_area: lower
regions: [balance_falls, transfers_walking]
category: coordination
sides: in_turn
joint: hip
plane: frontal
phone: waist
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
harder: [L.BA.002, L.BA.006, L.BA.004, step-taps]
movement:
  position: standing
  start:
    angles:
      both_hips: {abduction: 9}
      both_ankles: {inversion: 9}
      both_shoulders: {flexion: -28, abduction: 36, external_rotation: -46}
      both_elbows: {flexion: 92, supination: -20}
      both_wrists: {flexion: -25}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        pelvis: {side_bend: -2}
        hip: {flexion: 14, abduction: 0}
        knee: {flexion: 30}
        ankle: {dorsiflexion: 16, inversion: -2}
        other_hip: {flexion: 1, abduction: 18}
        other_knee: {flexion: 2}
        other_ankle: {inversion: 19}
      seconds: 1.4
  view: {around_deg: 8, above_deg: 6}
text:
  en:
    name: Weight shift
    synonyms: [lateral weight shift, side to side weight transfer, weight bearing practice]
    starting_position: Stand with your feet a little wider than your shoulders and your hands on
      your hips.
    steps:
      - Move your hips to the [left|right] until most of your weight is on that leg.
      - Keep both feet on the floor, and come back to the middle.
    change_sides: Then do the same on the other side.
    mistakes:
      - Tipping the shoulders instead of moving the hips.
      - Lifting the other foot.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - After surgery or a fracture, put no more weight on the leg than you are allowed.
  it:
    name: Spostamento del peso
    synonyms: [trasferimento di carico, spostamento laterale del carico]
    starting_position: Stia in piedi con i piedi poco più larghi delle spalle e le mani sui fianchi.
    steps:
      - Sposti il bacino verso [sinistra|destra], finché quasi tutto il peso è su quella gamba.
      - Tenga entrambi i piedi a terra e torni al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Inclinare le spalle invece di spostare il bacino.
      - Sollevare l'altro piede.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Dopo un intervento o una frattura, non carichi sulla gamba più peso di quanto le è
        consentito.
