code: dead-bug
body_area: trunk
regions: [back_core]
category: core
sides: one_side
joint: lower_back
plane: sagittal
phone: wrist
sensors: [wrist, other_thigh]
dose: {sets: 2, repetitions: 8, times_a_day: 1, rest_s: 45}
easier: [curl-up]
movement:
  position: lying_on_back
  start:
    angles:
      both_shoulders: {flexion: 90, abduction: 3}
      both_elbows: {supination: 0}
      both_hips: {flexion: 90}
      both_knees: {flexion: 90}
    lifts: [both_heels]
  poses:
    - angles:
        shoulder: {flexion: 165}
        other_hip: {flexion: 22}
        other_knee: {flexion: 12}
      seconds: 2.2
  view: {around_deg: 70, above_deg: 15}
text:
  en:
    name: Dead bug
    synonyms: [dying bug, tabletop arm and leg lowering, core stability]
    equipment: bed or mat
    starting_position: Lie on your back with your arms toward the ceiling. Lift your legs, with hips and knees at right angles.
    steps:
      - Lower your [left|right] arm over your head as you stretch your [right|left] leg away.
      - Stop before they touch the bed, or before your back arches.
      - Bring both slowly back.
    change_sides: Then do the same with the other arm and leg.
    mistakes:
      - Arching the lower back.
      - Holding your breath.
    precautions:
      - With a hernia, in pregnancy, or after abdominal or hip surgery, ask your therapist first.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Braccio e gamba opposti, a gambe sollevate
    synonyms: [dead bug, insetto morto, stabilizzazione lombare]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con le braccia verso il soffitto. Sollevi le gambe, con anche e ginocchia ad angolo retto.
    steps:
      - Abbassi il braccio [sinistro|destro] oltre la testa mentre distende la gamba [destra|sinistra].
      - Si fermi prima di toccare il letto o di inarcare la schiena.
      - Torni lentamente alla posizione di partenza.
    change_sides: Poi faccia lo stesso con l'altro braccio e l'altra gamba.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Trattenere il respiro.
    precautions:
      - Con un'ernia, in gravidanza o dopo un intervento all'addome o all'anca, chieda prima al fisioterapista.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
