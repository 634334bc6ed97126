code: U.BS.006
body_area: upper
regions: [shoulder]
category: strength
sides: together
joint: shoulder
plane: frontal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [shoulder-abduction, U.BS.011]
movement:
  position: sitting
  start:
    angles:
      both_shoulders: {flexion: 8, abduction: 15, external_rotation: 0}
      both_elbows: {flexion: 12, supination: 0}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 150}
  poses:
    - angles:
        both_shoulder_blades: {elevation_cm: 1.5}
        both_shoulders: {abduction: 82, external_rotation: 15}
      seconds: 1.8
  props:
    - {kind: band, at: hand, to: forefoot}
    - {kind: band, at: other_hand, to: other_forefoot}
  view: {around_deg: 15}
text:
  en:
    name: Seated side raise with a band
    synonyms: [resisted shoulder abduction, band lateral raise, TheraBand abduction]
    equipment: elastic band, chair
    starting_position: Sit tall with the middle of the band under your feet. Hold one end in each hand, arms down.
    steps:
      - Lift both arms out to the sides, up to shoulder height.
      - Lower them slowly.
    mistakes:
      - Hunching the shoulders toward the ears.
      - Letting the band snap back.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Alzate laterali da seduti con elastico
    synonyms: [abduzione con elastico, abduzione contro resistenza]
    equipment: elastico, sedia
    starting_position: Sieda con il centro dell'elastico sotto i piedi. Tenga un capo in ogni mano, con le braccia in basso.
    steps:
      - Sollevi le braccia di lato fino all'altezza delle spalle.
      - Le abbassi lentamente.
    mistakes:
      - Alzare le spalle verso le orecchie.
      - Lasciar tornare l'elastico di scatto.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
