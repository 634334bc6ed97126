code: walking-sideways
body_area: lower
regions: [balance_falls, transfers_walking, hip]
category: coordination
kind: timed
sides: together
joint: hip
plane: frontal
phone: thigh
sensors: [waist, both_ankles]
dose: {sets: 2, duration_s: 60, times_a_day: 1, rest_s: 30}
easier: [walking, L.BA.006]
movement:
  position: standing
  start:
    angles:
      both_hips: {flexion: 4, abduction: -1}
      both_knees: {flexion: 6}
      both_ankles: {dorsiflexion: 2, inversion: -1}
      both_shoulders: {flexion: -28, abduction: 36, external_rotation: -46}
      both_elbows: {flexion: 92, supination: -20}
      both_wrists: {flexion: -25}
      both_fingers: {flexion: 20}
    slides: {both_feet: floor}
    seconds: 0.45
  poses:
    - angles:
        hip: {flexion: 18, abduction: 10}
        knee: {flexion: 34}
        ankle: {dorsiflexion: 10, inversion: 4}
        other_hip: {abduction: 2}
        other_ankle: {inversion: 2}
      lifts: [foot]
      seconds: 0.45
    - angles:
        both_hips: {flexion: 6, abduction: 14}
        both_knees: {flexion: 10}
        both_ankles: {dorsiflexion: 4, inversion: 14}
      slides: {foot: floor}
      seconds: 0.45
      turning_point: true
    - angles:
        hip: {flexion: 4, abduction: 2}
        knee: {flexion: 6}
        ankle: {dorsiflexion: 2, inversion: 2}
        other_hip: {flexion: 18, abduction: 10}
        other_knee: {flexion: 34}
        other_ankle: {dorsiflexion: 10, inversion: 4}
      lifts: [other_foot]
      seconds: 0.45
  returns: flowing
  travels: true
  view: {around_deg: 10, above_deg: 8}
text:
  en:
    name: Sideways walking
    synonyms: [side stepping, lateral walking, side steps along a counter, crab walk]
    equipment: kitchen counter within reach
    starting_position: Stand facing a counter, with a clear path along it.
    steps:
      - Step to the side with one foot, then bring the other beside it.
      - Go on to the end of the counter, with your toes pointing forward.
      - Come back the same way, without turning round.
    mistakes:
      - Crossing the feet.
      - Dragging the second foot.
      - Turning the hips the way that you are going.
    precautions:
      - Rest your hands on the counter if you are unsteady, and clear away any rugs.
      - Do this only once you are allowed to put your full weight on each leg.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Cammino laterale
    synonyms: [passi laterali, camminata di lato]
    equipment: piano della cucina a portata di mano
    starting_position: Si metta di fronte al piano della cucina, con il percorso libero.
    steps:
      - Faccia un passo di lato con un piede, poi avvicini l'altro.
      - Continui fino in fondo al piano, con le punte dei piedi in avanti.
      - Torni indietro allo stesso modo, senza girarsi.
    mistakes:
      - Incrociare i piedi.
      - Trascinare il secondo piede.
      - Girare il bacino nella direzione di marcia.
    precautions:
      - Se l'equilibrio è incerto appoggi le mani sul piano, e tolga i tappeti.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
