code: internal-rotation-band
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: transverse
phone: wrist
sensors: [wrist]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [isometric-internal-rotation]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 5, abduction: 6, external_rotation: 35}
      elbow: {flexion: 88}
      fingers: {flexion: 150}
  poses:
    - angles:
        shoulder: {flexion: 8, external_rotation: -52}
      seconds: 1.6
  props:
    - {kind: band, at: hand, anchor: on_working_side}
  view: {around_deg: 0, above_deg: 10}
text:
  en:
    name: Inward shoulder turn with a band
    synonyms:
      - IR
      - resisted internal rotation
      - TheraBand IR
      - medial rotation
      - subscapularis
      - rotator cuff
    equipment: elastic band
    starting_position: Fix the band at elbow height on your [left|right]. Hold it in your [left|right] hand, with the elbow bent and the forearm turned out.
    steps:
      - Pull your [left|right] hand in toward your belly, keeping the elbow at your side.
      - Let it go slowly back.
    change_sides: Then turn around and do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Bending the wrist to pull.
    precautions:
      - After a cuff repair or a shoulder replacement, pull inward against a band only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Rotazione interna della spalla con elastico
    synonyms: [intrarotazione con elastico, sottoscapolare, cuffia dei rotatori]
    equipment: elastico
    starting_position: Fissi l'elastico alla sua [sinistra|destra], all'altezza del gomito. Lo tenga nella mano [sinistra|destra], con il gomito piegato e l'avambraccio in fuori.
    steps:
      - Porti la mano [sinistra|destra] verso la pancia, tenendo il gomito al fianco.
      - La lasci tornare lentamente.
    change_sides: Poi si giri e faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Piegare il polso per tirare.
    precautions:
      - Dopo una riparazione della cuffia o una protesi di spalla, tiri l'elastico verso l'interno solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
