code: wall-slide
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: upper_arm
sensors: [upper_arm, wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 2, rest_s: 30}
easier: [shoulder-pulley]
harder: [shoulder-flexion, shoulder-scaption]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 33, abduction: 5}
      elbow: {flexion: 108, supination: -85}
      wrist: {flexion: -38}
      fingers: {flexion: 0}
    slides: {palm: wall_in_front}
  poses:
    - angles:
        shoulder: {flexion: 72}
        elbow: {flexion: 97}
        wrist: {flexion: -11}
      seconds: 1.2
      stops: false
    - angles:
        shoulder_blade: {elevation_cm: 3}
        shoulder: {flexion: 140}
        elbow: {flexion: 10}
        wrist: {flexion: -30}
      seconds: 1.3
  sizes_m: {wall_in_front: 0.35}
  view: {around_deg: 100}
text:
  en:
    name: Wall slide
    synonyms: [wall walk, wall climb, finger ladder, wall crawl, assisted flexion at a wall]
    equipment: wall
    starting_position: Stand a short step from a wall, facing it. Rest your [left|right] hand on it at chest height.
    steps:
      - Slide your [left|right] hand up the wall until you feel a gentle stretch.
      - Pause there, then slide it slowly down.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Hunching the shoulder toward the ear.
      - Arching the lower back.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - If the way down hurts, support the elbow with your other hand.
  it:
    name: Scivolamento della mano sul muro
    synonyms: [arrampicata al muro, ragno sul muro, flessione alla parete]
    equipment: muro
    starting_position: Stia di fronte al muro, a un piccolo passo. Vi appoggi la mano [sinistra|destra] all'altezza del petto.
    steps:
      - Faccia scivolare in alto la mano [sinistra|destra] finché sente tirare leggermente.
      - Resti lì un momento, poi la faccia scendere lentamente.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Alzare la spalla verso l'orecchio.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Se la discesa fa male, sostenga il gomito con l'altra mano.
