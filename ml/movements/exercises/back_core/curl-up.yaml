code: curl-up
body_area: trunk
regions: [back_core]
category: core
sides: together
joint: upper_back
plane: sagittal
phone: trunk
sensors: [trunk]
muscle: rectus abdominis
dose: {sets: 2, repetitions: 10, hold_s: 2, times_a_day: 1, rest_s: 45}
easier: [pelvic-tilt]
harder: [dead-bug]
movement:
  position: lying_on_back_knees_bent
  start:
    angles:
      both_shoulders: {flexion: 15, abduction: -3}
      both_elbows: {flexion: 10}
  poses:
    - angles:
        pelvis: {tilt: -92}
        lower_back: {flexion: 4}
        upper_back: {flexion: 24}
        neck: {flexion: 10}
        head: {flexion: 8}
        both_shoulders: {flexion: 41}
        both_elbows: {flexion: 5}
      lifts: [back, head]
  view: {around_deg: 85, above_deg: 8}
  highlights: [belly]
text:
  en:
    name: Curl-up
    synonyms: [crunch, partial sit-up, abdominal curl, trunk curl]
    equipment: bed or mat
    starting_position: Lie on your back with your knees bent and your hands on your thighs.
    steps:
      - Breathe out and lift your head and shoulders, sliding your hands toward your knees.
      - Pause when your shoulder blades are just off the bed.
      - Lower yourself slowly.
    mistakes:
      - Poking the chin forward.
      - Holding your breath.
    precautions:
      - Do not do this if you have osteoporosis or have had a fracture of the spine.
      - With a hernia, in pregnancy, or after childbirth or abdominal surgery, ask your therapist first.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Sollevamento di testa e spalle
    synonyms: [crunch, addominali, flessione del tronco da supino]
    equipment: letto o tappetino
    starting_position: Si sdrai sulla schiena con le ginocchia piegate e le mani sulle cosce.
    steps:
      - Espiri e sollevi la testa e le spalle, facendo scivolare le mani verso le ginocchia.
      - Si fermi appena le scapole si staccano dal letto.
      - Scenda lentamente.
    mistakes:
      - Spingere il mento in avanti.
      - Trattenere il respiro.
    precautions:
      - Non lo faccia se ha l'osteoporosi o ha avuto una frattura vertebrale.
      - Con un'ernia, in gravidanza, dopo un parto o un intervento all'addome, chieda prima al fisioterapista.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
