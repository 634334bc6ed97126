code: shoulder-extension
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: sagittal
phone: wrist
sensors: [wrist, upper_arm]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
harder: [hand-behind-back, band-row]
movement:
  position: standing
  poses:
    - angles:
        shoulder_blade: {forward_cm: -2}
        shoulder: {flexion: -45}
        elbow: {flexion: 4}
  view: {around_deg: 90}
text:
  en:
    name: Arm lift behind
    synonyms: [shoulder extension, active extension, backward arm raise]
    starting_position: Stand tall with your arms by your sides.
    steps:
      - Move your [left|right] arm straight back, as far as is comfortable.
      - Bring it slowly back to your side.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Leaning forward.
      - Letting the shoulder roll forward.
    precautions:
      - After a cuff repair or a shoulder replacement, take the arm behind you only once your surgeon allows it.
  it:
    name: Estensione del braccio all'indietro
    synonyms: [estensione della spalla, retroposizione]
    starting_position: Stia in piedi con la schiena dritta e le braccia lungo i fianchi.
    steps:
      - Porti indietro il braccio [sinistro|destro], disteso, fin dove riesce senza dolore.
      - Lo riporti lentamente lungo il fianco.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Piegare il busto in avanti.
      - Lasciar ruotare la spalla in avanti.
    precautions:
      - Dopo una riparazione della cuffia o una protesi di spalla, porti il braccio indietro solo quando il chirurgo lo consente.
