code: elbow-curl
body_area: upper
regions: [elbow]
category: strength
sides: one_side
joint: elbow
plane: sagittal
phone: wrist
sensors: [wrist]
muscle: biceps brachii
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [elbow-bend-assisted]
movement:
  position: standing
  start:
    angles:
      elbow: {flexion: 8, supination: 75}
      fingers: {flexion: 140}
  poses:
    - angles:
        shoulder: {flexion: 8}
        elbow: {flexion: 135}
      seconds: 1.5
  props:
    - {kind: weight, at: hand}
  view: {around_deg: 65}
text:
  en:
    name: Elbow curl
    synonyms: [bicep curl, biceps curl, arm curl, dumbbell curl, elbow flexion]
    equipment: light weight or bottle of water
    starting_position: Stand or sit tall. Hold the weight in your [left|right] hand, with the arm down and the palm forward.
    steps:
      - Bend your [left|right] elbow to bring the hand toward your shoulder.
      - Lower the hand slowly until the arm is straight.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Swinging the body to lift the weight.
      - Letting the elbow drift away from your side.
    precautions:
      - After surgery on the biceps, shoulder or elbow, use a weight only once your surgeon allows it.
  it:
    name: Flessione del gomito con peso
    synonyms: [curl per i bicipiti, curl con manubrio, bicipite]
    equipment: peso leggero o bottiglietta d'acqua
    starting_position: In piedi o su una sedia, tenga il peso nella mano [sinistra|destra], con il braccio disteso e il palmo in avanti.
    steps:
      - Pieghi il gomito [sinistro|destro] e porti la mano verso la spalla.
      - Abbassi lentamente la mano fino a distendere il braccio.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Darsi lo slancio con il busto.
      - Allontanare il gomito dal fianco.
    precautions:
      - Dopo un intervento al bicipite, alla spalla o al gomito, usi un peso solo quando il chirurgo lo consente.
