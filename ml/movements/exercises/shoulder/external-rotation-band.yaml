code: external-rotation-band
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: transverse
phone: wrist
sensors: [wrist]
muscle: infraspinatus
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [external-rotation-side-lying, U.ML.001, U.MR.001]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 5, abduction: 6, external_rotation: -40}
      elbow: {flexion: 88}
      fingers: {flexion: 150}
  poses:
    - angles:
        shoulder_blade: {forward_cm: -1.5}
        shoulder: {external_rotation: 45}
      seconds: 1.6
  props:
    - {kind: band, at: hand, anchor: on_other_side}
  view: {around_deg: 0, above_deg: 10}
text:
  en:
    name: Outward turn of one shoulder with a band
    synonyms: [ER, resisted external rotation, TheraBand ER, lateral rotation, rotator cuff]
    equipment: elastic band
    starting_position: Fix the band at elbow height on your [right|left]. Hold it in your [left|right] hand, with the elbow bent and the forearm across your belly.
    steps:
      - Turn your [left|right] forearm outward, keeping the elbow at your side.
      - Let it come slowly back.
    change_sides: Then turn around and do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Turning the body with the arm.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Rotazione esterna di una spalla con elastico
    synonyms: [extrarotazione con elastico, extrarotatori, cuffia dei rotatori]
    equipment: elastico
    starting_position: Fissi l'elastico alla sua [destra|sinistra], all'altezza del gomito. Lo tenga nella mano [sinistra|destra], con il gomito piegato e l'avambraccio davanti alla pancia.
    steps:
      - Ruoti in fuori l'avambraccio [sinistro|destro], tenendo il gomito al fianco.
      - Lo lasci tornare lentamente.
    change_sides: Poi si giri e faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Ruotare il busto insieme al braccio.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
