code: U.BS.010
body_area: upper
regions: [shoulder]
category: strength
sides: together
joint: shoulder
plane: transverse
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [U.BS.007]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 5, external_rotation: -20}
      both_elbows: {flexion: 90, supination: 30}
      both_fingers: {flexion: 150}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: -2}
        both_shoulders: {external_rotation: 50}
  props:
    - {kind: band, at: hand, to: other_hand}
  view: {around_deg: 0, above_deg: 8}
text:
  en:
    name: Outward shoulder turn with a band
    synonyms: [bilateral resisted ER, no money, TheraBand external rotation, rotator cuff]
    equipment: elastic band
    starting_position: Stand or sit with your elbows at your sides, bent to a right angle. Hold the band between your hands.
    steps:
      - Open both forearms to stretch the band, keeping your elbows in.
      - Close them slowly.
    mistakes:
      - Letting the elbows drift away from your sides.
      - Letting the band snap back.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Rotazione esterna delle spalle con elastico
    synonyms: [extrarotazione bilaterale con elastico, cuffia dei rotatori]
    equipment: elastico
    starting_position: In piedi o su una sedia, tenga i gomiti ai fianchi ad angolo retto e l'elastico tra le mani.
    steps:
      - Apra gli avambracci per tendere l'elastico, senza staccare i gomiti.
      - Li richiuda lentamente.
    mistakes:
      - Allontanare i gomiti dai fianchi.
      - Lasciar tornare l'elastico di scatto.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
