code: prone-press-up
body_area: trunk
regions: [back_core]
category: mobility
sides: together
joint: lower_back
plane: sagittal
phone: upper_arm
sensors: [trunk, upper_arm]
dose: {sets: 1, repetitions: 10, hold_s: 2, times_a_day: 4}
easier: [back-extension-standing]
movement:
  position: lying_on_front
  start:
    angles:
      both_shoulders: {flexion: -23, abduction: 43, external_rotation: 43}
      both_elbows: {flexion: 150, supination: -54}
      both_wrists: {flexion: -50}
    rests: {both_palms: bed}
  poses:
    - angles:
        pelvis: {tilt: 76}
        lower_back: {flexion: -25}
        upper_back: {flexion: -15}
        neck: {flexion: 5}
        both_hips: {flexion: -10}
      lifts: [chest, head]
      seconds: 2
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Press-up, lying on your front
    synonyms: [McKenzie, extension in lying, EIL, cobra, prone extension]
    equipment: bed or mat
    starting_position: Lie on your front with your hands flat beside your shoulders.
    steps:
      - Push with your arms to lift your chest, keeping your hips down and your back loose.
      - Pause and breathe out.
      - Lower your chest slowly.
    mistakes:
      - Lifting the hips.
      - Tightening the buttocks and back.
    precautions:
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
      - With spinal stenosis or a slipped vertebra, in pregnancy or after back surgery, ask your therapist first.
      - If you lose feeling between your legs, or control of your bladder or bowel, get emergency care.
  it:
    name: Estensione della schiena a pancia in giù
    synonyms: [McKenzie, estensione da prono, cobra]
    equipment: letto o tappetino
    starting_position: Si sdrai a pancia in giù con le mani appoggiate accanto alle spalle.
    steps:
      - Spinga con le braccia per sollevare il petto, con il bacino appoggiato e la schiena rilassata.
      - Resti lì un momento ed espiri.
      - Riabbassi lentamente il petto.
    mistakes:
      - Sollevare il bacino.
      - Contrarre i glutei e la schiena.
    precautions:
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
      - Con stenosi del canale o spondilolistesi, in gravidanza o dopo un intervento alla schiena, chieda prima al fisioterapista.
      - Se perde la sensibilità tra le gambe o il controllo di vescica o intestino, vada al pronto soccorso.
