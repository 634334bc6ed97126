code: heel-raise-seated
body_area: lower
regions: [ankle_foot]
category: strength
sides: together
joint: ankle
plane: sagittal
phone: foot
sensors: [both_feet]
dose: {sets: 2, repetitions: 15, times_a_day: 2, rest_s: 30}
easier: [ankle-pumps]
harder: [L.BS.002]
movement:
  position: sitting
  start:
    angles:
      both_fingers: {flexion: 0}
    touches: {both_hands: both_thighs}
  poses:
    - angles:
        both_hips: {flexion: 94}
        both_knees: {flexion: 88}
        both_ankles: {dorsiflexion: -34}
        both_toes: {extension: 32}
      lifts: [both_heels]
      seconds: 1.1
  view: {around_deg: 80, above_deg: 8}
text:
  en:
    name: Seated heel raise
    synonyms: [seated calf raise, soleus raise, heel lifts sitting]
    equipment: chair
    starting_position: Sit tall with your feet flat, under your knees.
    steps:
      - Press through the balls of your feet and lift both heels as high as they go.
      - Lower the heels slowly.
    mistakes:
      - Rolling onto the outer edges of the feet.
      - Lifting the legs from the hips instead of pushing.
    precautions:
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
      - After a hip replacement, use a chair high enough to keep your knees below your hips.
  it:
    name: Sollevamento dei talloni da seduti
    synonyms: [calf raise da seduti, rinforzo del soleo]
    equipment: sedia
    starting_position: Si sieda con la schiena dritta e i piedi a terra, sotto le ginocchia.
    steps:
      - Spinga sugli avampiedi e sollevi i talloni il più possibile.
      - Riabbassi lentamente i talloni.
    mistakes:
      - Cedere sul bordo esterno dei piedi.
      - Sollevare le gambe dalle anche invece di spingere.
    precautions:
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
      - Dopo una protesi d'anca, usi una sedia abbastanza alta da tenere le ginocchia sotto le
        anche.
