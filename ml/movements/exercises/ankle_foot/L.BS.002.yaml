code: L.BS.002
body_area: lower
regions: [ankle_foot, balance_falls]
category: strength
sides: together
joint: ankle
plane: sagittal
phone: foot
sensors: [trunk, both_ankles]
dose: {sets: 2, repetitions: 12, times_a_day: 1, rest_s: 45}
easier: [heel-raise-seated, ankle-band-push]
harder: [heel-raise-one-leg]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: 22, abduction: 5}
      both_elbows: {flexion: 37, supination: -85}
      both_wrists: {flexion: -27}
      both_fingers: {flexion: 5}
    rests: {both_palms: counter}
  poses:
    - angles:
        pelvis: {tilt: 3}
        both_hips: {flexion: 1}
        both_knees: {flexion: 0}
        both_ankles: {dorsiflexion: -35}
        both_shoulders: {flexion: 10}
        both_elbows: {flexion: 33}
        both_wrists: {flexion: -45}
      lifts: [both_heels]
      seconds: 1.2
  sizes_m: {counter: 0.98}
  view: {around_deg: 85, above_deg: 6}
  highlights: [both_shins, both_feet]
text:
  en:
    name: Heel raise
    synonyms: [calf raise, double heel raise, tiptoes, up on toes, standing plantar flexion]
    equipment: kitchen counter, if you need it for balance
    starting_position: Stand tall with your feet hip-width apart. Rest your hands on a counter if
      you need to.
    steps:
      - Rise onto the balls of both feet, keeping your knees straight.
      - Lower your heels slowly.
    mistakes:
      - Rolling onto the outer edges of the feet.
      - Rocking forward instead of rising.
      - Dropping the heels.
    precautions:
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
      - Hold on if you are at all unsteady.
  it:
    name: Sollevamento dei talloni
    synonyms: [salire sulle punte, calf raise, rinforzo dei polpacci]
    equipment: piano della cucina, se serve per l'equilibrio
    starting_position: Stia in piedi con i piedi alla larghezza del bacino. Se serve, appoggi le
      mani sul piano della cucina.
    steps:
      - Si alzi sulle punte di entrambi i piedi, con le ginocchia dritte.
      - Abbassi lentamente i talloni.
    mistakes:
      - Cedere sul bordo esterno dei piedi.
      - Dondolare in avanti invece di salire.
      - Lasciar cadere i talloni.
    precautions:
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
      - Si tenga se l'equilibrio è anche solo un po' incerto.
