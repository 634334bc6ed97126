code: forearm-turn
body_area: upper
regions: [elbow, wrist_hand, arm_after_stroke]
category: mobility
sides: one_side
joint: elbow
plane: transverse
phone: hand
sensors: [wrist]
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 3, rest_s: 30}
harder: [pouring]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 3, abduction: 5, external_rotation: 0}
      elbow: {flexion: 90, supination: -70}
      wrist: {flexion: 0}
      fingers: {flexion: 5}
  poses:
    - angles:
        elbow: {supination: 88}
  view: {around_deg: 50, above_deg: 38}
  highlights: [forearm]
text:
  en:
    name: Forearm turn
    synonyms: [pronation and supination, pro-sup, palm up and palm down, forearm rotation]
    starting_position: Stand or sit with your [left|right] elbow at your side, bent to a right angle, and the palm down.
    steps:
      - Turn your [left|right] palm up as far as is comfortable.
      - Turn it down again.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Leaning sideways to turn further.
    precautions:
      - After a fracture or surgery of the wrist or elbow, turn the forearm only once you have been told that you may.
  it:
    name: Rotazione dell'avambraccio
    synonyms: [prono-supinazione, pronazione e supinazione, palmo in su e in giù]
    starting_position: In piedi o su una sedia, tenga il gomito [sinistro|destro] al fianco, ad angolo retto, e il palmo in giù.
    steps:
      - Giri in su il palmo [sinistro|destro], fin dove riesce senza dolore.
      - Lo giri di nuovo in giù.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Inclinarsi di lato per ruotare di più.
    precautions:
      - Dopo una frattura o un intervento al polso o al gomito, ruoti l'avambraccio solo quando ne ha il permesso.
