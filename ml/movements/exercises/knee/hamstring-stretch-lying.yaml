code: hamstring-stretch-lying
body_area: lower
regions: [knee, hip, back_core]
category: stretching
kind: hold
sides: one_side
joint: knee
plane: sagittal
phone: ankle
sensors: [ankle, thigh]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [hamstring-stretch-seated]
movement:
  position: lying_on_back
  start:
    angles:
      other_hip: {flexion: 50}
      other_knee: {flexion: 103}
      other_ankle: {dorsiflexion: -37}
      hip: {flexion: 86}
      knee: {flexion: 100}
      ankle: {dorsiflexion: -10}
      shoulder: {flexion: 24, abduction: 2}
      other_shoulder: {flexion: 26, abduction: -18}
      both_elbows: {flexion: 12, supination: 0}
      both_fingers: {flexion: 50}
    lifts: [heel]
    rests: {other_foot: bed}
    touches: {both_hands: thigh}
  poses:
    - angles:
        hip: {flexion: 86}
        knee: {flexion: 18}
        ankle: {dorsiflexion: 0}
      seconds: 2.5
  view: {around_deg: 80, above_deg: 12}
text:
  en:
    name: Lying hamstring stretch
    synonyms: [supine hamstring stretch, 90/90 hamstring stretch, active knee extension stretch]
    equipment: bed or mat
    starting_position: Lie on your back with your knees bent. Lift your [left|right] thigh and hold
      it from behind with both hands, or with a towel.
    steps:
      - Straighten your [left|right] knee slowly, until you feel a stretch behind the thigh.
      - Stay there, breathing easily.
      - Let the knee bend again.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the head or the hips.
      - Forcing the knee straight.
      - Bouncing.
    precautions:
      - After a hip replacement, do not do this while you are told not to bend the hip past a right
        angle.
      - Ease off if you feel tingling, or pain that shoots down the leg.
      - After a hamstring tear or graft, wait until your therapist allows this.
  it:
    name: Allungamento dei muscoli posteriori della coscia da sdraiati
    synonyms: [stretching degli ischiocrurali da supini, stretching dei flessori da supini]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con le ginocchia piegate. Sollevi la coscia
      [sinistra|destra] e la tenga da dietro con le mani o con un asciugamano.
    steps:
      - Distenda lentamente il ginocchio [sinistro|destro], finché sente tirare dietro la coscia.
      - Resti così e respiri con calma.
      - Lasci che il ginocchio si pieghi di nuovo.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Sollevare la testa o il bacino.
      - Forzare il ginocchio a distendersi.
      - Molleggiare.
    precautions:
      - Dopo una protesi d'anca, non lo faccia finché ha il divieto di piegare l'anca oltre l'angolo
        retto.
      - Riduca l'allungamento se sente formicolio o un dolore che scende lungo la gamba.
      - Dopo una lesione o un prelievo dei tendini flessori, attenda il via libera del
        fisioterapista.
