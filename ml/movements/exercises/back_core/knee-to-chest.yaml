code: knee-to-chest
body_area: trunk
regions: [back_core, hip]
category: stretching
kind: hold
sides: one_side
joint: hip
plane: sagittal
phone: thigh
sensors: [thigh]
dose: {sets: 1, repetitions: 3, hold_s: 20, times_a_day: 2}
harder: [forward-bend-seated]
movement:
  position: lying_on_back_knees_bent
  poses:
    - angles:
        hip: {flexion: 95}
        knee: {flexion: 110}
        ankle: {dorsiflexion: -20}
        shoulder: {flexion: 4, abduction: 13, external_rotation: -12}
        elbow: {flexion: 64, supination: 17}
        other_shoulder: {flexion: 9, abduction: 4, external_rotation: -30}
        other_elbow: {flexion: 61, supination: 19}
      lifts: [foot]
      seconds: 1.3
      stops: false
    - angles:
        hip: {flexion: 122}
        knee: {flexion: 125}
        shoulder: {flexion: 18, abduction: 18, external_rotation: -25}
        elbow: {flexion: 77, supination: 24}
        other_shoulder: {flexion: 28, abduction: -3, external_rotation: -44}
        other_elbow: {flexion: 62, supination: 21}
        both_fingers: {flexion: 60}
      touches: {both_hands: knee}
      seconds: 1.3
  view: {around_deg: 75, above_deg: 15}
  highlights: [thigh, seat]
text:
  en:
    name: Knee to chest
    synonyms: [single knee to chest, SKTC, knee hug, Williams flexion, glute stretch]
    equipment: bed
    starting_position: Lie on your back with your knees bent and your feet flat.
    steps:
      - Lift your [left|right] knee and take it in both hands.
      - Draw it toward your chest until your lower back or buttock stretches, and hold it there.
      - Lower the foot slowly to the bed.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the head and shoulders.
      - Bouncing the knee.
    precautions:
      - After a hip replacement, do this only once your surgeon allows the hip to bend this far.
      - If the knee hurts, hold behind the thigh instead.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Ginocchio al petto
    synonyms: [flessione dell'anca al petto, stretching lombare, esercizi di Williams]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le ginocchia piegate e i piedi appoggiati.
    steps:
      - Sollevi il ginocchio [sinistro|destro] e lo prenda con le due mani.
      - Lo avvicini al petto finché sente tirare la schiena o il gluteo, e resti così.
      - Riappoggi lentamente il piede sul letto.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Sollevare la testa e le spalle.
      - Molleggiare con il ginocchio.
    precautions:
      - Dopo una protesi d'anca, lo faccia solo quando il chirurgo consente di piegare tanto l'anca.
      - Se il ginocchio fa male, tenga la gamba dietro la coscia.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
