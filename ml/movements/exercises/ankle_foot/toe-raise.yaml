code: toe-raise
body_area: lower
regions: [ankle_foot, balance_falls]
category: strength
sides: together
joint: ankle
plane: sagittal
phone: foot
sensors: [both_feet]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [ankle-pumps]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 13, abduction: 5}
      both_elbows: {flexion: 33, supination: -85}
      both_wrists: {flexion: -40}
      both_fingers: {flexion: 5}
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 7}
        both_hips: {flexion: 11}
        both_knees: {flexion: 1}
        both_ankles: {dorsiflexion: 17}
        both_shoulders: {flexion: 23}
        both_elbows: {flexion: 28}
      lifts: [both_forefoots]
      seconds: 1.1
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Toe raise
    synonyms: [standing dorsiflexion, forefoot raise, back on heels, tibialis anterior raise,
      toe lifts]
    equipment: kitchen counter
    starting_position: Stand tall with your feet hip-width apart, and hold a counter with both
      hands.
    steps:
      - Lift the front of both feet, so that you stand on your heels.
      - Lower the feet slowly.
    mistakes:
      - Sticking the bottom far out.
      - Leaning the shoulders back.
      - Letting the feet slap down.
    precautions:
      - Keep hold of the counter, as it is easy to tip backward.
      - Do this only once you are allowed to put your full weight on each leg.
  it:
    name: Sollevamento delle punte
    synonyms: [dorsiflessione in piedi, stare sui talloni, rinforzo del tibiale anteriore]
    equipment: piano della cucina
    starting_position: Stia in piedi con i piedi alla larghezza del bacino e si tenga con due mani
      al piano della cucina.
    steps:
      - Sollevi le punte di entrambi i piedi, restando sui talloni.
      - Riabbassi lentamente le punte.
    mistakes:
      - Spingere il bacino molto indietro.
      - Inclinare le spalle all'indietro.
      - Lasciar sbattere i piedi a terra.
    precautions:
      - Non lasci il piano, perché è facile sbilanciarsi all'indietro.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
