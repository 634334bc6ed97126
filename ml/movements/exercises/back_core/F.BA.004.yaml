code: F.BA.004
body_area: full
regions: [back_core, shoulder]
category: mobility
sides: in_turn
joint: lower_back
plane: frontal
phone: trunk
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 8, times_a_day: 1, rest_s: 30}
harder: [U.BA.006]
movement:
  position: standing
  start:
    angles:
      both_hips: {abduction: 5}
      both_ankles: {inversion: 5}
      both_shoulders: {flexion: 168, abduction: 14}
      both_elbows: {flexion: 8, supination: -80}
      both_fingers: {flexion: 140}
  poses:
    - angles:
        pelvis: {side_bend: 3}
        lower_back: {side_bend: 13}
        upper_back: {side_bend: 14}
      seconds: 1.8
  props:
    - {kind: stick, at: hand, to: other_hand}
  view: {around_deg: 10, above_deg: 6}
  highlights: [belly, chest]
text:
  en:
    name: Standing side bend with a stick
    synonyms: [trunk side flexion, lateral flexion with a stick, side bend with a cane]
    equipment: stick
    starting_position: Stand with your feet apart. Hold the stick above your head, with your hands a
      little wider than your shoulders.
    steps:
      - Bend slowly to your [left|right], keeping both feet flat.
      - Come back to upright.
    change_sides: Then do the same on the other side.
    mistakes:
      - Leaning forward or twisting as you bend.
      - Moving only the arms.
    precautions:
      - If your shoulders hurt, hold the stick at chest height.
      - With osteoporosis or after spine surgery, ask your therapist how far to bend.
      - Stop and sit down if you feel dizzy.
  it:
    name: Inclinazione laterale in piedi con bastone
    synonyms: [flessione laterale del tronco, inclinazione del busto]
    equipment: bastone
    starting_position: Stia in piedi a gambe un po' divaricate. Tenga il bastone sopra la testa, con
      le mani poco più larghe delle spalle.
    steps:
      - Si inclini lentamente verso [sinistra|destra], con i piedi ben appoggiati.
      - Torni con il busto dritto.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Piegarsi in avanti o ruotare durante l'inclinazione.
      - Muovere solo le braccia.
    precautions:
      - Se le spalle fanno male, tenga il bastone all'altezza del petto.
      - In caso di osteoporosi o dopo un intervento alla colonna, chieda al fisioterapista quanto
        inclinarsi.
      - Si fermi e si sieda se le gira la testa.
