code: overhead-press
body_area: upper
regions: [shoulder, elbow]
category: strength
sides: one_side
joint: shoulder
plane: several
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [shoulder-flexion]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 30, abduction: 18, external_rotation: 15}
      elbow: {flexion: 138, supination: -20}
      fingers: {flexion: 140}
  poses:
    - angles:
        shoulder_blade: {elevation_cm: 3.5}
        shoulder: {flexion: 165, abduction: 8, external_rotation: -15}
        elbow: {flexion: 10}
      seconds: 1.6
  props:
    - {kind: weight, at: hand}
  view: {around_deg: 30, above_deg: 8}
text:
  en:
    name: Overhead press
    synonyms: [shoulder press, military press, dumbbell press]
    equipment: light weight or bottle of water
    starting_position: Stand or sit tall. Hold the weight in your [left|right] hand, just in front of the shoulder.
    steps:
      - Push the weight up until your [left|right] arm is straight.
      - Lower it slowly to your shoulder.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Arching the lower back.
      - Holding your breath.
    precautions:
      - After a tendon repair, use a band or a weight only once your surgeon allows it.
      - Lift a weight overhead only if you can grip it safely and raise the empty hand without pain.
  it:
    name: Spinta sopra la testa
    synonyms: [lento avanti, distensione sopra la testa, spinta con manubrio]
    equipment: peso leggero o bottiglietta d'acqua
    starting_position: In piedi o su una sedia, tenga il peso nella mano [sinistra|destra], appena davanti alla spalla.
    steps:
      - Spinga il peso in alto fino a distendere il braccio [sinistro|destro].
      - Lo riporti lentamente alla spalla.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Trattenere il respiro.
    precautions:
      - Dopo la riparazione di un tendine, usi elastici o pesi solo quando il chirurgo lo consente.
      - Porti un peso sopra la testa solo se ha una presa sicura e alza il braccio a vuoto senza dolore.
