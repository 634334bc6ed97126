code: T.BA.001
body_area: trunk
regions: [back_core]
category: mobility
sides: in_turn
joint: upper_back
plane: transverse
phone: trunk
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [T.BA.002]
harder: [U.BA.006]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
      both_hips: {abduction: 4}
  poses:
    - angles:
        pelvis: {rotation: 14}
        lower_back: {rotation: 7}
        upper_back: {rotation: 28}
        neck: {rotation: 10}
      seconds: 2
  view: {around_deg: 0, above_deg: 15}
text:
  en:
    name: Standing twist with breathing
    synonyms: [standing trunk rotation, thoracic rotation, torso twist]
    starting_position: Stand with your feet a little apart and your arms crossed on your chest.
    steps:
      - Breathe out as you turn your chest to the [left|right].
      - Breathe in as you turn back to the front.
    change_sides: Then do the same on the other side.
    mistakes:
      - Turning only the head.
      - Holding your breath.
    precautions:
      - With osteoporosis or after back surgery, ask your therapist before you twist your back.
      - Stop and sit down if you feel dizzy or unsteady.
  it:
    name: Rotazione del busto in piedi, con respirazione
    synonyms: [rotazione del tronco in piedi, torsione del busto]
    starting_position: Stia in piedi con i piedi un po' distanti e le braccia incrociate sul petto.
    steps:
      - Espiri mentre ruota il busto verso [sinistra|destra].
      - Inspiri mentre torna al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Girare solo la testa.
      - Trattenere il respiro.
    precautions:
      - Se ha l'osteoporosi o ha subito un intervento alla schiena, chieda al fisioterapista prima di ruotare il busto.
      - Si fermi e si sieda se ha capogiri o perde l'equilibrio.
