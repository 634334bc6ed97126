code: walking
body_area: full
regions: [transfers_walking, balance_falls, knee, hip]
category: mobility
kind: timed
sides: together
joint: hip
plane: sagittal
phone: thigh
sensors: [waist, both_ankles]
dose: {sets: 1, duration_s: 600, times_a_day: 2}
harder: [walking-sideways, walking-heel-to-toe]
movement:
  position: standing
  start:
    angles:
      pelvis: {tilt: 3}
      hip: {flexion: 24}
      knee: {flexion: 5}
      ankle: {dorsiflexion: 0}
      other_hip: {flexion: -12}
      other_knee: {flexion: 12}
      other_ankle: {dorsiflexion: 17}
      shoulder: {flexion: -16}
      elbow: {flexion: 12}
      other_shoulder: {flexion: 18}
      other_elbow: {flexion: 30}
    lifts: [forefoot, other_heel]
    slides: {heel: floor, other_forefoot: floor}
    seconds: 0.15
  poses:
    - angles:
        hip: {flexion: 24}
        knee: {flexion: 17}
        ankle: {dorsiflexion: -4}
        other_hip: {flexion: -3}
        other_knee: {flexion: 40}
        other_ankle: {dorsiflexion: -8}
        shoulder: {flexion: -11}
        elbow: {flexion: 14}
        other_shoulder: {flexion: 13}
        other_elbow: {flexion: 27}
      lifts: [other_forefoot]
      slides: {foot: floor}
      seconds: 0.15
    - angles:
        hip: {flexion: 12}
        knee: {flexion: 13}
        ankle: {dorsiflexion: 4}
        other_hip: {flexion: 20}
        other_knee: {flexion: 60}
        other_ankle: {dorsiflexion: -2}
        both_shoulders: {flexion: 1}
        both_elbows: {flexion: 20}
      seconds: 0.15
    - angles:
        hip: {flexion: -1}
        knee: {flexion: 7}
        ankle: {dorsiflexion: 11}
        other_hip: {flexion: 30}
        other_knee: {flexion: 32}
        other_ankle: {dorsiflexion: 3}
        shoulder: {flexion: 13}
        elbow: {flexion: 27}
        other_shoulder: {flexion: -11}
        other_elbow: {flexion: 14}
      seconds: 0.15
    - angles:
        hip: {flexion: -12}
        knee: {flexion: 12}
        ankle: {dorsiflexion: 16}
        other_hip: {flexion: 25}
        other_knee: {flexion: 5}
        other_ankle: {dorsiflexion: 0}
        shoulder: {flexion: 18}
        elbow: {flexion: 30}
        other_shoulder: {flexion: -16}
        other_elbow: {flexion: 12}
      lifts: [heel]
      slides: {other_heel: floor}
      seconds: 0.15
      turning_point: true
    - angles:
        hip: {flexion: -3}
        knee: {flexion: 40}
        ankle: {dorsiflexion: -8}
        other_hip: {flexion: 24}
        other_knee: {flexion: 17}
        other_ankle: {dorsiflexion: -4}
        shoulder: {flexion: 13}
        elbow: {flexion: 27}
        other_shoulder: {flexion: -11}
        other_elbow: {flexion: 14}
      lifts: [forefoot]
      slides: {other_foot: floor}
      seconds: 0.15
    - angles:
        hip: {flexion: 20}
        knee: {flexion: 60}
        ankle: {dorsiflexion: -2}
        other_hip: {flexion: 12}
        other_knee: {flexion: 13}
        other_ankle: {dorsiflexion: 4}
        both_shoulders: {flexion: 1}
        both_elbows: {flexion: 20}
      seconds: 0.15
    - angles:
        hip: {flexion: 30}
        knee: {flexion: 32}
        ankle: {dorsiflexion: 3}
        other_hip: {flexion: -1}
        other_knee: {flexion: 7}
        other_ankle: {dorsiflexion: 11}
        shoulder: {flexion: -11}
        elbow: {flexion: 14}
        other_shoulder: {flexion: 13}
        other_elbow: {flexion: 27}
      seconds: 0.15
  returns: flowing
  travels: true
  view: {around_deg: 75, above_deg: 6}
text:
  en:
    name: Walking
    synonyms: [walk, gait training, gait practice, ambulation, daily walk]
    equipment: firm shoes, and your walking aid if you use one
    starting_position: Stand tall on a level, clear and well-lit route.
    steps:
      - Walk at a pace at which you can still talk.
      - Land on your heel and push off from your toes.
      - Take steps of equal length, and look ahead.
    mistakes:
      - Taking a shorter step with one leg.
      - Shuffling, or looking down at your feet.
      - Twisting on one foot to turn. Turn with small steps.
    precautions:
      - Use the walking aid that you were given, and put no more weight on the leg than you are
        allowed.
      - Stop and rest if you feel dizzy. With chest pain or sudden breathlessness, call the
        emergency number.
      - Walk less next time if pain or swelling is worse the next morning.
  it:
    name: Cammino
    synonyms: [camminata, passeggiata, deambulazione, rieducazione al passo]
    equipment: scarpe stabili e il suo ausilio, se ne usa uno
    starting_position: Stia in piedi con la schiena dritta, su un percorso piano, libero e ben
      illuminato.
    steps:
      - Cammini a un ritmo che le permetta di parlare.
      - Appoggi prima il tallone e si spinga con la punta del piede.
      - Faccia passi della stessa lunghezza e guardi avanti.
    mistakes:
      - Fare il passo più corto con una gamba.
      - Strisciare i piedi o guardarli.
      - Girarsi facendo perno su un piede. Si giri a piccoli passi.
    precautions:
      - Usi l'ausilio che le è stato indicato e non carichi sulla gamba più peso di quanto le è
        consentito.
      - Si fermi e riposi se le gira la testa. Con dolore al petto o affanno improvviso, chiami il
        numero di emergenza.
      - Se la mattina dopo dolore o gonfiore sono aumentati, la volta successiva cammini meno.
