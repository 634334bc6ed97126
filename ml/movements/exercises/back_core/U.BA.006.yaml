code: U.BA.006
body_area: upper
regions: [back_core]
category: mobility
sides: in_turn
joint: upper_back
plane: several
phone: trunk
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [T.BA.001]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 10}
      both_hips: {abduction: 6}
  poses:
    - angles:
        pelvis: {tilt: 20, rotation: 8}
        lower_back: {flexion: 18, side_bend: 6, rotation: 6}
        upper_back: {flexion: 12, side_bend: 6, rotation: 24}
        shoulder: {flexion: 15, abduction: 25}
        other_shoulder: {flexion: 45, abduction: -5}
        both_knees: {flexion: 14}
        hip: {flexion: 32}
      seconds: 2.2
  view: {around_deg: 20}
text:
  en:
    name: Twist and bend with breathing
    synonyms: [trunk rotation and flexion, diagonal bend, reach to the opposite knee]
    starting_position: Stand with your feet apart, your knees soft and your arms loose.
    steps:
      - Breathe out as you turn and bend to the [left|right], taking your [right|left] hand toward your [left|right] knee.
      - Breathe in as you rise and face the front.
    change_sides: Then do the same on the other side.
    mistakes:
      - Bouncing to get lower.
      - Holding your breath.
    precautions:
      - With osteoporosis, a disc problem or recent back surgery, do not do this unless your therapist agrees.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
      - Stop and sit down if you feel dizzy or unsteady.
  it:
    name: Rotazione e inclinazione con respirazione
    synonyms: [rotazione e flessione del tronco, flessione in diagonale]
    starting_position: Stia in piedi a gambe divaricate, con le ginocchia morbide e le braccia rilassate.
    steps:
      - Espiri mentre ruota e si china verso [sinistra|destra], portando la mano [destra|sinistra] verso il ginocchio [sinistro|destro].
      - Inspiri mentre risale e torna al centro.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Molleggiare per scendere di più.
      - Trattenere il respiro.
    precautions:
      - Con osteoporosi, problemi ai dischi o un recente intervento alla schiena, lo faccia solo se il fisioterapista è d'accordo.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
      - Si fermi e si sieda se ha capogiri o perde l'equilibrio.
