code: T.BA.002
body_area: trunk
regions: [back_core]
category: mobility
sides: in_turn
joint: upper_back
plane: transverse
phone: trunk
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [knee-rolls]
harder: [T.BA.001]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_wrists: {flexion: 0}
  poses:
    - angles:
        lower_back: {rotation: 8}
        upper_back: {rotation: 32}
        neck: {rotation: 10}
      seconds: 2
  view: {around_deg: 0, above_deg: 15}
text:
  en:
    name: Seated twist with breathing
    synonyms: [seated trunk rotation, seated thoracic rotation, chair twist]
    equipment: chair
    starting_position: Sit tall with your feet flat and your arms crossed on your chest.
    steps:
      - Breathe out as you turn your chest to the [left|right].
      - Breathe in as you turn back to the front.
    change_sides: Then do the same on the other side.
    mistakes:
      - Letting the hips and knees turn too.
      - Slumping as you turn.
    precautions:
      - With osteoporosis or after back surgery, ask your therapist before you twist your back.
      - If you feel light-headed, stop and breathe normally.
  it:
    name: Rotazione del busto da seduti, con respirazione
    synonyms: [rotazione del tronco da seduti, torsione del busto]
    equipment: sedia
    starting_position: Sieda con la schiena dritta, i piedi a terra e le braccia incrociate sul petto.
    steps:
      - Espiri mentre ruota il busto verso [sinistra|destra].
      - Inspiri mentre torna al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Ruotare anche il bacino e le ginocchia.
      - Incurvare la schiena durante la rotazione.
    precautions:
      - Se ha l'osteoporosi o ha subito un intervento alla schiena, chieda al fisioterapista prima di ruotare il busto.
      - Se le gira la testa, si fermi e respiri normalmente.
