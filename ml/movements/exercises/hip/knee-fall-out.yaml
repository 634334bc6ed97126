code: knee-fall-out
body_area: lower
regions: [hip, back_core]
category: mobility
sides: one_side
joint: hip
plane: transverse
phone: thigh
sensors: [thigh, waist]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
harder: [clam]
movement:
  position: lying_on_back_knees_bent
  poses:
    - angles:
        pelvis: {side_bend: 0, rotation: 0}
        hip: {flexion: 38, abduction: 36, external_rotation: 35}
        ankle: {inversion: 12}
      lifts: [forefoot]
      seconds: 2
  view: {around_deg: 0, above_deg: 22}
text:
  en:
    name: Bent knee fall-out
    synonyms: [BKFO, knee drop out, supine hip rotation, single knee opening]
    equipment: bed or mat
    starting_position: Lie on your back with your knees bent and your feet flat.
    steps:
      - Tighten your stomach gently, and let your [left|right] knee open slowly to the side.
      - Stop before your pelvis starts to roll.
      - Bring the knee back up.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Letting the pelvis roll with the knee.
      - Moving the other knee too.
    precautions:
      - After a hip replacement or keyhole hip surgery, turn the leg out only as far as your surgeon
        allows.
      - Keep the movement smaller if it pinches in the groin.
  it:
    name: Apertura del ginocchio da sdraiati
    synonyms: [caduta laterale del ginocchio, rotazione dell'anca da supini]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con le ginocchia piegate e i piedi appoggiati.
    steps:
      - Contragga leggermente l'addome e lasci aprire lentamente di lato il ginocchio
        [sinistro|destro].
      - Si fermi prima che il bacino cominci a ruotare.
      - Riporti su il ginocchio.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Lasciar ruotare il bacino insieme al ginocchio.
      - Muovere anche l'altro ginocchio.
    precautions:
      - Dopo una protesi o un'artroscopia d'anca, ruoti la gamba in fuori solo quanto consente il
        chirurgo.
      - Riduca il movimento se sente una fitta all'inguine.
