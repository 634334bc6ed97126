code: bridge
body_area: lower
regions: [hip, back_core, knee]
category: strength
sides: together
joint: hip
plane: sagittal
phone: thigh
sensors: [waist, both_thighs]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 1, rest_s: 45}
easier: [glute-set, pelvic-tilt]
harder: [bridge-one-leg, hip-hinge]
movement:
  position: lying_on_back_knees_bent
  start:
    rests: {back: bed}
    slides: {both_wrists: bed}
  poses:
    - angles:
        pelvis: {tilt: -114}
        neck: {flexion: 26}
        both_hips: {flexion: 1}
        both_shoulders: {flexion: -31}
      lifts: [seat]
      seconds: 2
  view: {around_deg: 82, above_deg: 12}
  highlights: [seat, both_thighs]
text:
  en:
    name: Bridge
    synonyms: [bridging, glute bridge, hip lift, pelvic lift, supine bridge]
    equipment: bed or mat
    starting_position: Lie on your back with your knees bent, your feet flat and hip-width apart,
      and your arms by your sides.
    steps:
      - Squeeze your buttocks and press through your heels.
      - Lift your hips until your body is straight from shoulders to knees, and pause.
      - Lower your hips slowly.
    mistakes:
      - Arching the lower back to get higher.
      - Letting the knees fall in or out.
      - Pushing with the head and neck.
    precautions:
      - If the back of your thigh cramps, rest, and bring your feet closer to you.
      - After hip or spine surgery, lift only as high as you have been shown. Stop if pain runs down
        a leg.
  it:
    name: Ponte
    synonyms: [ponte per i glutei, sollevamento del bacino, ponte da supini]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con le ginocchia piegate, i piedi appoggiati alla
      larghezza del bacino e le braccia lungo i fianchi.
    steps:
      - Stringa i glutei e spinga sui talloni.
      - Sollevi il bacino fino ad allineare spalle, anche e ginocchia, e resti così.
      - Riabbassi lentamente il bacino.
    mistakes:
      - Inarcare la schiena per salire di più.
      - Lasciar cadere le ginocchia verso l'interno o l'esterno.
      - Spingere con la testa e il collo.
    precautions:
      - Se ha un crampo dietro la coscia, riposi e avvicini i piedi ai glutei.
      - Dopo un intervento all'anca o alla colonna, salga solo quanto le è stato mostrato. Si fermi
        se il dolore scende lungo una gamba.
