code: walking-heel-to-toe
body_area: lower
regions: [balance_falls, transfers_walking]
category: coordination
kind: timed
sides: together
joint: hip
plane: sagittal
phone: thigh
sensors: [waist, both_ankles]
dose: {sets: 2, duration_s: 60, times_a_day: 1, rest_s: 30}
easier: [walking, L.BA.016]
movement:
  position: standing
  start:
    angles:
      hip: {flexion: 13, abduction: -6}
      knee: {flexion: 9}
      ankle: {dorsiflexion: -5, inversion: -6}
      other_hip: {flexion: -4, abduction: -6}
      other_knee: {flexion: 12}
      other_ankle: {dorsiflexion: 15, inversion: -6}
      both_shoulders: {abduction: 35}
    slides: {both_feet: floor}
    seconds: 0.6
  poses:
    - angles:
        hip: {flexion: 4}
        knee: {flexion: 7}
        ankle: {dorsiflexion: 3}
        other_hip: {flexion: 21, abduction: 3}
        other_knee: {flexion: 46}
        other_ankle: {dorsiflexion: 12, inversion: 0}
      lifts: [other_foot]
      seconds: 0.6
    - angles:
        hip: {flexion: -4}
        knee: {flexion: 12}
        ankle: {dorsiflexion: 15}
        other_hip: {flexion: 13, abduction: -6}
        other_knee: {flexion: 9}
        other_ankle: {dorsiflexion: -5, inversion: -6}
      slides: {other_foot: floor}
      seconds: 0.6
      turning_point: true
    - angles:
        hip: {flexion: 21, abduction: 3}
        knee: {flexion: 46}
        ankle: {dorsiflexion: 12, inversion: 0}
        other_hip: {flexion: 4}
        other_knee: {flexion: 7}
        other_ankle: {dorsiflexion: 3}
      lifts: [foot]
      seconds: 0.6
  returns: flowing
  travels: true
  view: {around_deg: 65, above_deg: 12}
  highlights: [both_shins, both_feet]
text:
  en:
    name: Heel-to-toe walking
    synonyms: [tandem walk, tandem gait, tightrope walk, line walking]
    equipment: kitchen counter within reach
    starting_position: Stand tall at one end of a counter, with a clear path along it.
    steps:
      - Put one foot straight in front of the other, heel touching toes.
      - Walk on slowly like this, looking ahead.
      - At the end, put your feet apart, turn with small steps and come back.
    mistakes:
      - Hurrying to avoid a wobble.
      - Looking down all the time.
    precautions:
      - Keep a hand just above the counter, and hold on whenever you need to.
      - After a hip replacement, ask your therapist before you put one foot in line with the other.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: Cammino tacco-punta
    synonyms: [cammino in tandem, marcia in tandem, camminare su una linea]
    equipment: piano della cucina a portata di mano
    starting_position: Stia in piedi a un'estremità del piano della cucina, con il percorso libero.
    steps:
      - Metta un piede proprio davanti all'altro, con il tallone contro la punta.
      - Avanzi lentamente così, guardando avanti.
      - In fondo, separi i piedi, si giri a piccoli passi e torni indietro.
    mistakes:
      - Accelerare per non oscillare.
      - Guardare sempre in basso.
    precautions:
      - Tenga una mano appena sopra il piano e si appoggi ogni volta che serve.
      - Dopo una protesi d'anca, chieda al fisioterapista prima di mettere un piede in linea con
        l'altro.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
