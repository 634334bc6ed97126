code: U.BA.005
body_area: upper
regions: [shoulder, balance_falls]
category: coordination
sides: in_turn
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [U.BA.004]
harder: [F.BA.003]
movement:
  position: standing
  start:
    angles:
      both_hips: {abduction: 4}
  poses:
    - angles:
        upper_back: {flexion: -3}
        shoulder_blade: {elevation_cm: 3}
        shoulder: {flexion: 150}
        other_shoulder: {flexion: -8}
      seconds: 1.4
  view: {around_deg: 68, above_deg: 10}
text:
  en:
    name: Alternate arms, standing
    synonyms: [alternating arm raises, alternate shoulder flexion]
    starting_position: Stand with your weight on both feet and your arms by your sides.
    steps:
      - Raise your [left|right] arm forward and up.
      - Lower it to your side, keeping your body still.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Swaying or leaning back as the arm rises.
      - Rushing, so that the arm drops.
    precautions:
      - Stand near a firm support if your balance is poor.
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
  it:
    name: Braccia alternate, in piedi
    synonyms: [elevazione alternata delle braccia, coordinazione in ortostatismo]
    starting_position: Stia in piedi con il peso su entrambi i piedi e le braccia lungo i fianchi.
    steps:
      - Alzi il braccio [sinistro|destro] in avanti e verso l'alto.
      - Lo riporti lungo il fianco, tenendo fermo il busto.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Oscillare o inclinarsi indietro mentre il braccio sale.
      - Andare di fretta e lasciar cadere il braccio.
    precautions:
      - Se ha poco equilibrio, stia vicino a un appoggio stabile.
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
