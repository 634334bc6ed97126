code: pelvic-tilt
body_area: trunk
regions: [back_core]
category: core
sides: together
joint: lower_back
plane: sagittal
phone: cannot_feel_it
muscle: rectus abdominis
dose: {sets: 2, repetitions: 10, hold_s: 5, times_a_day: 2, rest_s: 30}
easier: [deep-breathing]
harder: [curl-up, cat-cow, knee-rolls]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      pelvis: {tilt: -76}
      lower_back: {flexion: -24}
      upper_back: {flexion: 12}
      both_hips: {flexion: 64}
      shoulder: {flexion: 25, abduction: -3, external_rotation: -68}
      elbow: {flexion: 122, supination: 32}
      other_shoulder: {flexion: 33, abduction: 4, external_rotation: -74}
      other_elbow: {flexion: 114, supination: 37}
  poses:
    - angles:
        pelvis: {tilt: -99}
        lower_back: {flexion: 10}
      seconds: 1.5
  view: {around_deg: 90, above_deg: 5}
  highlights: [belly, seat]
text:
  en:
    name: Pelvic tilt
    synonyms: [posterior pelvic tilt, PPT, back flattening, pelvic rock]
    equipment: bed
    starting_position: Lie on your back with your knees bent, your feet flat and your arms on your chest.
    steps:
      - Tighten your lower belly and roll your pelvis back, so that your lower back flattens on the bed.
      - Hold it there and keep breathing, then relax.
    mistakes:
      - Pushing with the feet and lifting the hips.
      - Holding your breath.
    precautions:
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Basculamento del bacino
    synonyms: [retroversione del bacino, appiattire la schiena]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le ginocchia piegate, i piedi appoggiati e le braccia sul petto.
    steps:
      - Contragga il basso addome e ruoti il bacino indietro, appiattendo la schiena sul letto.
      - Resti così continuando a respirare, poi rilassi.
    mistakes:
      - Spingere con i piedi e sollevare il bacino.
      - Trattenere il respiro.
    precautions:
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
