code: glute-set
body_area: lower
regions: [hip]
category: strength
sides: together
joint: hip
plane: sagittal
phone: cannot_feel_it
muscle: gluteus maximus
dose: {sets: 1, repetitions: 10, hold_s: 5, times_a_day: 3}
harder: [bridge]
movement:
  position: lying_on_back
  start:
    angles:
      shoulder: {flexion: 18, abduction: 4, external_rotation: -66}
      elbow: {flexion: 122}
      other_shoulder: {flexion: 30, abduction: 4, external_rotation: -68}
      other_elbow: {flexion: 108}
      both_fingers: {flexion: 10}
      both_elbows: {supination: 0}
  poses:
    - angles:
        pelvis: {tilt: -92}
        both_hips: {flexion: -2, external_rotation: 8}
        both_knees: {flexion: 1}
      seconds: 1
  view: {around_deg: 80, above_deg: 14}
  highlights: [seat]
text:
  en:
    name: Buttock squeeze
    synonyms: [glute set, gluteal set, static glutes, isometric gluteal contraction, glute squeeze]
    equipment: bed
    starting_position: Lie on your back with your legs straight and your arms crossed on your chest.
    steps:
      - Squeeze your buttocks together firmly.
      - Keep squeezing, and go on breathing.
      - Relax completely.
    mistakes:
      - Holding your breath.
      - Lifting the hips or arching the back.
    precautions:
      - Build up the squeeze gently, and ease off if your wound hurts sharply.
      - If your calf is newly swollen, hot or painful, stop and call a doctor today. With chest pain
        or sudden breathlessness, call the emergency number.
  it:
    name: Contrazione dei glutei
    synonyms: [isometria dei glutei, stringere i glutei]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le gambe distese e le braccia incrociate sul
      petto.
    steps:
      - Stringa i glutei con decisione.
      - Mantenga la contrazione e continui a respirare.
      - Si rilassi del tutto.
    mistakes:
      - Trattenere il respiro.
      - Sollevare il bacino o inarcare la schiena.
    precautions:
      - Aumenti la contrazione poco alla volta e la riduca se la ferita dà un dolore acuto.
      - Se il polpaccio diventa gonfio, caldo o dolente, si fermi e chiami un medico oggi stesso.
        Con dolore al petto o affanno improvviso, chiami il numero di emergenza.
