code: cat-cow
body_area: trunk
regions: [back_core]
category: mobility
sides: together
joint: lower_back
plane: sagittal
phone: waist
sensors: [waist, trunk]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [pelvic-tilt]
harder: [bird-dog]
movement:
  position: hands_and_knees
  start:
    angles:
      pelvis: {tilt: 97}
      lower_back: {flexion: -18}
      upper_back: {flexion: -10}
      neck: {flexion: -15}
      both_shoulders: {flexion: 73}
      both_hips: {flexion: 99}
  poses:
    - angles:
        pelvis: {tilt: 52, side_bend: 0, rotation: 0}
        lower_back: {flexion: 20}
        upper_back: {flexion: 24}
        neck: {flexion: 22}
        head: {flexion: 10}
        both_shoulders: {flexion: 99}
        both_hips: {flexion: 54}
        both_elbows: {flexion: 3}
      seconds: 2.5
  view: {around_deg: 90, above_deg: 5}
text:
  en:
    name: Cat and cow
    synonyms: [cat camel, cat stretch, quadruped spinal flexion and extension]
    equipment: mat
    starting_position: Kneel on all fours, with your hands under your shoulders and your knees under your hips.
    steps:
      - Breathe out as you round your back toward the ceiling and let your head drop.
      - Breathe in as you let your back sink and lift your head a little.
    mistakes:
      - Bending the elbows.
      - Throwing the head back.
    precautions:
      - With osteoporosis or after back surgery, ask your therapist before you round your back.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
      - Go down to the floor only if you can get up again safely.
  it:
    name: Gatto e mucca
    synonyms: [esercizio del gatto, gatto e cammello, mobilizzazione in quadrupedia]
    equipment: tappetino
    starting_position: Si metta a quattro zampe, con le mani sotto le spalle e le ginocchia sotto le anche.
    steps:
      - Espiri mentre curva la schiena verso il soffitto e abbassa la testa.
      - Inspiri mentre lascia scendere la schiena e alza un po' la testa.
    mistakes:
      - Piegare i gomiti.
      - Buttare la testa all'indietro.
    precautions:
      - Se ha l'osteoporosi o ha subito un intervento alla schiena, chieda al fisioterapista prima di curvarla.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
      - Scenda a terra solo se riesce a rialzarsi in sicurezza.
