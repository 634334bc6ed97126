code: band-row
body_area: upper
regions: [shoulder, back_core]
category: strength
sides: together
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [shoulder-blade-squeeze, shoulder-extension]
movement:
  position: standing
  start:
    angles:
      both_shoulder_blades: {forward_cm: 3}
      both_shoulders: {flexion: 50, abduction: 2}
      both_elbows: {flexion: 15}
      both_fingers: {flexion: 150}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: -3.5}
        both_shoulders: {flexion: -22, abduction: 9}
        both_elbows: {flexion: 105}
  props:
    - {kind: band, at: hand, anchor: in_front}
    - {kind: band, at: other_hand, anchor: in_front}
  view: {around_deg: 75, above_deg: 15}
text:
  en:
    name: Row with a band
    synonyms: [standing row, TheraBand row, low row, resisted retraction]
    equipment: elastic band
    starting_position: Fix the middle of the band in front of you at waist height. Hold one end in each hand, arms forward.
    steps:
      - Pull your elbows back past your sides, drawing your shoulder blades together.
      - Let your arms go slowly forward.
    mistakes:
      - Hunching the shoulders toward the ears.
      - Leaning back to pull.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Rematore con elastico
    synonyms: [remata, tirata con elastico, vogatore]
    equipment: elastico
    starting_position: Fissi il centro dell'elastico davanti a sé, all'altezza della vita. Tenga un capo in ogni mano, con le braccia in avanti.
    steps:
      - Tiri i gomiti indietro, vicino ai fianchi, avvicinando le scapole.
      - Lasci tornare lentamente le braccia in avanti.
    mistakes:
      - Alzare le spalle verso le orecchie.
      - Inclinarsi indietro per tirare.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
