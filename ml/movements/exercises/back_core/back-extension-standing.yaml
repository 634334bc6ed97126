code: back-extension-standing
body_area: trunk
regions: [back_core]
category: mobility
sides: together
joint: lower_back
plane: sagittal
phone: trunk
sensors: [trunk]
dose: {sets: 1, repetitions: 10, hold_s: 2, times_a_day: 4}
harder: [prone-press-up]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: -31, abduction: 33, external_rotation: -67}
      both_elbows: {flexion: 82, supination: -90}
      both_wrists: {flexion: -15}
      both_fingers: {flexion: 0}
      both_hips: {abduction: 5}
  poses:
    - angles:
        pelvis: {tilt: -8}
        lower_back: {flexion: -18}
        upper_back: {flexion: -6}
        neck: {flexion: 12}
        both_shoulders: {flexion: -56, abduction: 26, external_rotation: -41}
        both_elbows: {flexion: 93, supination: -90}
        both_hips: {flexion: -12}
        both_knees: {flexion: 3}
      seconds: 2
  view: {around_deg: 100}
text:
  en:
    name: Standing back bend
    synonyms: [McKenzie, extension in standing, EIS, lumbar extension]
    starting_position: Stand with your feet apart and your hands on the back of your hips.
    steps:
      - Lean back over your hands as far as is comfortable, keeping your knees straight.
      - Pause, then come upright.
    mistakes:
      - Bending the knees.
      - Throwing the head back.
    precautions:
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
      - With spinal stenosis or a slipped vertebra, or after back surgery, ask your therapist first.
      - If your balance is poor, stand with a kitchen counter behind your hips.
  it:
    name: Estensione della schiena in piedi
    synonyms: [McKenzie, estensione lombare in piedi]
    starting_position: Stia in piedi a gambe un po' divaricate, con le mani dietro i fianchi.
    steps:
      - Si inclini indietro sopra le mani fin dove riesce senza dolore, con le ginocchia distese.
      - Resti lì un momento, poi si raddrizzi.
    mistakes:
      - Piegare le ginocchia.
      - Buttare la testa all'indietro.
    precautions:
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
      - Con stenosi del canale o spondilolistesi, o dopo un intervento alla schiena, chieda prima al fisioterapista.
      - Se ha poco equilibrio, appoggi il bacino al piano della cucina dietro di sé.
