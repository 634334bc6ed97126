code: calf-stretch-wall
body_area: lower
regions: [ankle_foot, knee]
category: stretching
kind: hold
sides: one_side
joint: ankle
plane: sagittal
phone: ankle
sensors: [ankle, foot]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [calf-stretch-towel]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 48, abduction: 5}
      both_elbows: {flexion: 68, supination: -85}
      both_wrists: {flexion: -61}
      both_fingers: {flexion: 3}
    rests: {both_palms: wall_in_front}
  poses:
    - angles:
        pelvis: {tilt: 4}
        hip: {flexion: 18}
        knee: {flexion: 42}
        ankle: {dorsiflexion: 14}
        other_hip: {flexion: 12}
        other_knee: {flexion: 12}
      lifts: [foot]
      seconds: 0.5
      stops: false
    - angles:
        pelvis: {tilt: 16}
        hip: {flexion: -7}
        knee: {flexion: 2}
        ankle: {dorsiflexion: 25}
        other_hip: {flexion: 49}
        other_knee: {flexion: 37}
        both_shoulders: {flexion: 84}
        both_elbows: {flexion: 48}
      rests: {foot: floor}
      seconds: 0.9
    - angles:
        pelvis: {tilt: 19}
        hip: {flexion: -9}
        knee: {flexion: 1}
        ankle: {dorsiflexion: 29}
        other_hip: {flexion: 55}
        other_knee: {flexion: 51}
        both_shoulders: {flexion: 77}
        both_elbows: {flexion: 78}
      seconds: 1.5
  sizes_m: {wall_in_front: 0.47}
  view: {around_deg: 95, above_deg: 6}
  highlights: [shin]
text:
  en:
    name: Calf stretch at a wall
    synonyms: [gastrocnemius stretch, gastroc stretch, runner's stretch, Achilles stretch,
      standing calf stretch]
    equipment: wall
    starting_position: Stand facing a wall, with both hands on it at chest height.
    steps:
      - Step back with your [left|right] foot, and put the heel down with the toes pointing at the
        wall.
      - Keep that knee straight and bend the front knee, until the back calf stretches.
      - Stay there, then step back in.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Lifting the back heel.
      - Turning the back foot out.
      - Bouncing.
    precautions:
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
      - Do not stretch a calf that is newly swollen, hot or painful. Call a doctor today.
  it:
    name: Allungamento del polpaccio al muro
    synonyms: [stretching del gastrocnemio, stretching del polpaccio in piedi,
      stretching del tendine d'Achille]
    equipment: muro
    starting_position: Si metta di fronte a un muro e vi appoggi le mani all'altezza del petto.
    steps:
      - Faccia un passo indietro con il piede [sinistro|destro] e appoggi il tallone, con la punta
        verso il muro.
      - Tenga dritto quel ginocchio e pieghi quello davanti, finché sente tirare il polpaccio
        dietro.
      - Resti così, poi riporti avanti il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Sollevare il tallone dietro.
      - Girare in fuori il piede dietro.
      - Molleggiare.
    precautions:
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
      - Non allunghi un polpaccio che è diventato gonfio, caldo o dolente. Chiami un medico oggi
        stesso.
