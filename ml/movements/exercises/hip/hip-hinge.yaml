code: hip-hinge
body_area: lower
regions: [hip, back_core]
category: strength
sides: together
joint: hip
plane: sagittal
phone: trunk
sensors: [trunk, both_thighs]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 45}
easier: [lean-forward-seated, bridge]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {flexion: -28, abduction: 36, external_rotation: -46}
      both_elbows: {flexion: 92, supination: -20}
      both_wrists: {flexion: -25}
      both_fingers: {flexion: 20}
  poses:
    - angles:
        pelvis: {tilt: 55}
        neck: {flexion: -8}
        both_hips: {flexion: 76}
        both_knees: {flexion: 20}
        both_ankles: {dorsiflexion: -1}
      seconds: 1.8
  view: {around_deg: 85, above_deg: 6}
text:
  en:
    name: Hip hinge
    synonyms: [good morning, waiter's bow, bodyweight Romanian deadlift, RDL, deadlift pattern]
    starting_position: Stand with your feet hip-width apart, your knees soft and your hands on your
      hips.
    steps:
      - Push your hips back and tip your trunk forward, keeping your back straight.
      - Stop when you feel a pull behind your thighs.
      - Squeeze your buttocks and stand tall.
    mistakes:
      - Rounding the back.
      - Bending the knees into a squat.
      - Tipping the head back to look ahead.
    precautions:
      - After hip or spine surgery, bend only as far as your surgeon allows.
      - Stop if pain runs down a leg, or if you feel dizzy as you come up.
  it:
    name: Flessione del busto dalle anche
    synonyms: [hip hinge, good morning, stacco a corpo libero]
    starting_position: Stia in piedi con i piedi alla larghezza del bacino, le ginocchia morbide e
      le mani sui fianchi.
    steps:
      - Porti indietro il bacino e inclini il busto in avanti, con la schiena dritta.
      - Si fermi quando sente tirare dietro le cosce.
      - Stringa i glutei e torni in posizione eretta.
    mistakes:
      - Incurvare la schiena.
      - Piegare le ginocchia come in uno squat.
      - Rovesciare la testa per guardare avanti.
    precautions:
      - Dopo un intervento all'anca o alla colonna, si pieghi solo quanto consente il chirurgo.
      - Si fermi se il dolore scende lungo una gamba o se le gira la testa quando risale.
