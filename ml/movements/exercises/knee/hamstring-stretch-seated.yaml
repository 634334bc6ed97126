code: hamstring-stretch-seated
body_area: lower
regions: [knee, hip, back_core]
category: stretching
kind: hold
sides: one_side
joint: hip
plane: sagittal
phone: trunk
sensors: [trunk, thigh]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
harder: [hamstring-stretch-lying]
movement:
  position: sitting
  start:
    angles:
      hip: {flexion: 61}
      knee: {flexion: 4}
      ankle: {dorsiflexion: 0}
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_wrists: {flexion: 12}
      both_fingers: {flexion: 20}
    lifts: [forefoot]
    rests: {heel: floor}
  poses:
    - angles:
        pelvis: {tilt: 28}
        neck: {flexion: -10}
        hip: {flexion: 91}
        other_hip: {flexion: 114}
      seconds: 2.5
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Seated hamstring stretch
    synonyms: [hamstring stretch on a chair, back of thigh stretch, sitting hamstring stretch]
    equipment: chair
    starting_position: Sit near the front of a firm chair, with your arms crossed. Put your
      [left|right] leg out straight, with the heel on the floor and the toes up.
    steps:
      - Keep your back straight and lean forward from the hips.
      - Stop when you feel a stretch behind the thigh, and stay there.
      - Sit up again slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Rounding the back.
      - Letting the knee bend.
      - Bouncing.
    precautions:
      - After a hip replacement, do not do this while you are told not to bend the hip past a right
        angle.
      - Ease off if you feel tingling, or pain that shoots down the leg.
      - After a hamstring tear or graft, wait until your therapist allows this.
  it:
    name: Allungamento dei muscoli posteriori della coscia da seduti
    synonyms: [stretching degli ischiocrurali da seduti, stretching dei flessori del ginocchio]
    equipment: sedia
    starting_position: Si sieda sulla parte anteriore di una sedia stabile, a braccia incrociate.
      Distenda la gamba [sinistra|destra], con il tallone a terra e la punta in su.
    steps:
      - Con la schiena dritta, si inclini in avanti partendo dalle anche.
      - Si fermi quando sente tirare dietro la coscia e resti così.
      - Torni su lentamente.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Incurvare la schiena.
      - Lasciar piegare il ginocchio.
      - Molleggiare.
    precautions:
      - Dopo una protesi d'anca, non lo faccia finché ha il divieto di piegare l'anca oltre l'angolo
        retto.
      - Riduca l'allungamento se sente formicolio o un dolore che scende lungo la gamba.
      - Dopo una lesione o un prelievo dei tendini flessori, attenda il via libera del
        fisioterapista.
