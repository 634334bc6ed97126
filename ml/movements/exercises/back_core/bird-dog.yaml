code: bird-dog
body_area: trunk
regions: [back_core]
category: core
sides: one_side
joint: lower_back
plane: sagittal
phone: upper_arm
sensors: [upper_arm, other_thigh]
dose: {sets: 2, repetitions: 8, hold_s: 5, times_a_day: 1, rest_s: 45}
easier: [cat-cow]
harder: [plank-on-knees]
movement:
  position: hands_and_knees
  poses:
    - angles:
        pelvis: {tilt: 80, side_bend: 0, rotation: 0}
        shoulder: {flexion: 120}
        elbow: {flexion: 15, supination: -40}
        wrist: {flexion: -15}
        other_hip: {flexion: 42}
        other_knee: {flexion: 65}
      lifts: [palm, other_knee, other_toes]
      seconds: 1
      stops: false
    - angles:
        pelvis: {tilt: 82, side_bend: 0, rotation: 0}
        shoulder: {flexion: 168}
        elbow: {flexion: 3, supination: 0}
        wrist: {flexion: 0}
        other_hip: {flexion: -4}
        other_knee: {flexion: 4}
        other_ankle: {dorsiflexion: -25}
      seconds: 1
  view: {around_deg: 75, above_deg: 12}
text:
  en:
    name: Bird dog
    synonyms: [quadruped arm and leg raise, four-point kneeling, superman, pointer]
    equipment: mat
    starting_position: Kneel on all fours, with your hands under your shoulders and your knees under your hips.
    steps:
      - Reach your [left|right] arm forward and your [right|left] leg back, until both are level with your body.
      - Hold them there with your back flat.
      - Lower the hand and the knee slowly.
    change_sides: Then do the same with the other arm and leg.
    mistakes:
      - Lifting the leg so high that the back arches.
      - Letting the hips tip to one side.
    precautions:
      - If you wobble, or your wrist or shoulder hurts, keep both hands down and tell your therapist.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
      - Go down to the floor only if you can get up again safely.
  it:
    name: Braccio e gamba opposti, a quattro zampe
    synonyms: [bird dog, superman in quadrupedia, cane da punta]
    equipment: tappetino
    starting_position: Si metta a quattro zampe, con le mani sotto le spalle e le ginocchia sotto le anche.
    steps:
      - Allunghi in avanti il braccio [sinistro|destro] e indietro la gamba [destra|sinistra], fino all'altezza del busto.
      - Resti così, con la schiena piatta.
      - Riappoggi lentamente la mano e il ginocchio.
    change_sides: Poi faccia lo stesso con l'altro braccio e l'altra gamba.
    mistakes:
      - Alzare la gamba tanto da inarcare la schiena.
      - Inclinare il bacino da un lato.
    precautions:
      - Se perde l'equilibrio o ha male al polso o alla spalla, tenga le mani a terra e avvisi il fisioterapista.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
      - Scenda a terra solo se riesce a rialzarsi in sicurezza.
