code: feet-together-stand
body_area: lower
regions: [balance_falls]
category: core
kind: hold
sides: together
joint: ankle
plane: frontal
phone: cannot_feel_it
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
harder: [L.BA.015, reach-forward-standing]
movement:
  position: standing
  start:
    angles:
      both_hips: {abduction: 3}
      both_ankles: {inversion: 3}
  poses:
    - angles:
        hip: {flexion: 16, abduction: 0}
        knee: {flexion: 30}
        ankle: {dorsiflexion: 10}
        other_hip: {abduction: -2}
        other_ankle: {inversion: -2}
      lifts: [foot]
      seconds: 0.6
      stops: false
    - angles:
        both_hips: {flexion: 2, abduction: -3}
        both_knees: {flexion: 2}
        both_ankles: {dorsiflexion: 0, inversion: -3}
      rests: {foot: floor}
      seconds: 0.8
  view: {around_deg: 15, above_deg: 10}
  highlights: [both_shins, both_feet]
text:
  en:
    name: Feet-together stand
    synonyms: [Romberg stance, narrow base standing, side-by-side stand, static standing balance]
    equipment: kitchen counter within reach
    starting_position: Stand beside a counter, with your feet a little apart.
    steps:
      - Bring your feet together until they touch.
      - Stay steady with your arms by your sides and your eyes on a spot ahead.
      - Step your feet apart again.
    mistakes:
      - Looking down at your feet.
      - Stiffening the knees and holding your breath.
    precautions:
      - Hold the counter at once if you sway, and keep your eyes open.
      - If you have fallen lately, have someone stand beside you.
  it:
    name: In piedi a piedi uniti
    synonyms: [posizione di Romberg, equilibrio a base stretta, equilibrio statico]
    equipment: piano della cucina a portata di mano
    starting_position: Stia in piedi accanto al piano della cucina, con i piedi un po' separati.
    steps:
      - Avvicini i piedi finché si toccano.
      - Resti in equilibrio con le braccia lungo i fianchi, fissando un punto davanti a sé.
      - Separi di nuovo i piedi.
    mistakes:
      - Guardarsi i piedi.
      - Irrigidire le ginocchia e trattenere il respiro.
    precautions:
      - Se oscilla si tenga subito al piano, e non chiuda gli occhi.
      - Se ha avuto cadute di recente, tenga una persona accanto a sé.
