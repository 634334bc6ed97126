code: U.BA.004
body_area: upper
regions: [shoulder, arm_after_stroke]
category: mobility
sides: in_turn
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [punch-up-lying]
harder: [U.BA.005]
movement:
  position: sitting
  poses:
    - angles:
        shoulder: {flexion: 35, external_rotation: -10}
        elbow: {flexion: 65}
      seconds: 0.7
      stops: false
    - angles:
        upper_back: {rotation: -6}
        shoulder_blade: {elevation_cm: 1, forward_cm: 4}
        shoulder: {flexion: 88, abduction: 8, external_rotation: 0}
        elbow: {flexion: 3}
        wrist: {flexion: -5}
        fingers: {flexion: 5}
      seconds: 0.9
text:
  en:
    name: Seated reach
    synonyms: [seated arm extension, forward reach in sitting]
    equipment: chair
    starting_position: Sit tall with your feet flat and your hands on your thighs.
    steps:
      - Stretch your [left|right] arm out in front of you until the elbow is straight.
      - Bring the hand back to your thigh.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Leaning forward instead of straightening the elbow.
      - Hunching the shoulder toward the ear.
    precautions:
      - After shoulder surgery, lift the arm by its own strength only once your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Allungamento del braccio da seduti
    synonyms: [estensione del braccio da seduti, allungarsi in avanti]
    equipment: sedia
    starting_position: Sieda con la schiena dritta, i piedi a terra e le mani sulle cosce.
    steps:
      - Allunghi in avanti il braccio [sinistro|destro] fino a distendere il gomito.
      - Riporti la mano sulla coscia.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Piegare il busto in avanti invece di distendere il gomito.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Dopo un intervento alla spalla, alzi il braccio senza aiuto solo quando il chirurgo lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
