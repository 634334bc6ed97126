code: calf-stretch-towel
body_area: lower
regions: [ankle_foot, knee]
category: stretching
kind: hold
sides: one_side
joint: ankle
plane: sagittal
phone: foot
sensors: [foot, ankle]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
harder: [calf-stretch-wall]
movement:
  position: sitting_legs_out
  start:
    angles:
      pelvis: {tilt: -10}
      lower_back: {flexion: 8}
      neck: {flexion: 4}
      both_hips: {flexion: 79}
      shoulder: {flexion: 30, abduction: 2, external_rotation: -8}
      other_shoulder: {flexion: 36, abduction: -6, external_rotation: -30}
      both_elbows: {flexion: 25, supination: 0}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 140}
      ankle: {dorsiflexion: -22}
    lifts: [both_palms]
  poses:
    - angles:
        ankle: {dorsiflexion: 15}
        shoulder: {flexion: 10}
        other_shoulder: {flexion: 16}
        both_elbows: {flexion: 58}
      seconds: 2
  props:
    - {kind: towel, at: forefoot, to: both_hands}
  view: {around_deg: 80, above_deg: 14}
  highlights: [shin, foot]
text:
  en:
    name: Calf stretch with a towel
    synonyms: [towel stretch, long sitting calf stretch, seated gastrocnemius stretch,
      dorsiflexion stretch]
    equipment: long towel or belt, bed or mat
    starting_position: Sit with your legs out straight. Loop a long towel round the ball of your
      [left|right] foot, and hold its ends.
    steps:
      - Pull the towel toward you, keeping the knee straight, until the calf stretches.
      - Stay there, with the foot relaxed.
      - Let go slowly.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Bending the knee.
      - Pulling on the toes alone.
      - Slumping forward.
    precautions:
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
      - Do not stretch a calf that is newly swollen, hot or painful. Call a doctor today.
      - After a hip replacement, lean back on pillows and use a longer towel.
  it:
    name: Allungamento del polpaccio con asciugamano
    synonyms: [stretching del polpaccio da seduti, stretching in dorsiflessione]
    equipment: asciugamano lungo o cintura, letto o tappetino
    starting_position: Si sieda con le gambe distese. Passi un asciugamano lungo sotto l'avampiede
      [sinistro|destro] e ne tenga i capi.
    steps:
      - Tiri l'asciugamano verso di sé, con il ginocchio dritto, finché sente tirare il polpaccio.
      - Resti così, con il piede rilassato.
      - Rilasci lentamente.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Piegare il ginocchio.
      - Tirare solo le dita.
      - Incurvarsi in avanti.
    precautions:
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
      - Non allunghi un polpaccio che è diventato gonfio, caldo o dolente. Chiami un medico oggi
        stesso.
      - Dopo una protesi d'anca, si appoggi indietro sui cuscini e usi un asciugamano più lungo.
