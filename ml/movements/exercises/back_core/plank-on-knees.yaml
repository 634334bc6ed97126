code: plank-on-knees
body_area: trunk
regions: [back_core]
category: core
kind: hold
sides: together
joint: lower_back
plane: sagittal
phone: trunk
sensors: [trunk, waist]
dose: {sets: 1, repetitions: 3, hold_s: 20, times_a_day: 1}
easier: [bird-dog]
movement:
  position: lying_on_front
  start:
    angles:
      pelvis: {tilt: 79}
      lower_back: {flexion: -20}
      upper_back: {flexion: -10}
      neck: {flexion: 15}
      both_shoulders: {flexion: 52, abduction: 0}
      both_elbows: {flexion: 85, supination: 0}
      both_fingers: {flexion: 140}
      both_hips: {flexion: -6}
    lifts: [chest, head]
    rests: {both_knees: floor, both_forearms: floor}
    slides: {seat: floor, both_toes: floor}
  poses:
    - angles:
        pelvis: {tilt: 75}
        lower_back: {flexion: 0}
        upper_back: {flexion: 0}
        neck: {flexion: 0}
      lifts: [seat]
  view: {around_deg: 85, above_deg: 8}
  highlights: [belly]
text:
  en:
    name: Plank on the knees
    synonyms: [modified plank, half plank, kneeling plank, front bridge]
    equipment: mat
    starting_position: Lie on your front, propped on your forearms, with your elbows under your shoulders.
    steps:
      - Tighten your belly and lift your hips, until you are straight from shoulders to knees.
      - Hold that line and keep breathing.
      - Lower your hips slowly.
    mistakes:
      - Letting the hips sag, or pushing them up high.
      - Holding your breath.
    precautions:
      - With high blood pressure, a hernia or recent surgery, or in pregnancy, ask your therapist first.
      - Come down if your back or shoulders hurt.
      - Go down to the floor only if you can get up again safely.
  it:
    name: Plank sulle ginocchia
    synonyms: [plank facilitato, ponte prono, panca sulle ginocchia]
    equipment: tappetino
    starting_position: Si sdrai a pancia in giù, in appoggio sugli avambracci, con i gomiti sotto le spalle.
    steps:
      - Contragga l'addome e sollevi il bacino, fino ad allineare spalle, anche e ginocchia.
      - Mantenga la linea continuando a respirare.
      - Riabbassi lentamente il bacino.
    mistakes:
      - Lasciar cadere il bacino o alzarlo troppo.
      - Trattenere il respiro.
    precautions:
      - Con pressione alta, un'ernia, un intervento recente o in gravidanza, chieda prima al fisioterapista.
      - Scenda se sente male alla schiena o alle spalle.
      - Scenda a terra solo se riesce a rialzarsi in sicurezza.
