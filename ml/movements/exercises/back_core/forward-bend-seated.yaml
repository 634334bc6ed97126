code: forward-bend-seated
body_area: trunk
regions: [back_core]
category: mobility
sides: together
joint: lower_back
plane: sagittal
phone: trunk
sensors: [trunk]
dose: {sets: 1, repetitions: 10, hold_s: 3, times_a_day: 2}
easier: [knee-to-chest]
harder: [childs-pose]
movement:
  position: sitting
  start:
    angles:
      both_hips: {abduction: 8}
      both_shoulders: {abduction: 7, external_rotation: -12}
  poses:
    - angles:
        pelvis: {tilt: 10}
        lower_back: {flexion: 16}
        upper_back: {flexion: 10}
        both_shoulders: {flexion: 36, abduction: 11}
        both_elbows: {flexion: 50, supination: -30}
      seconds: 1.2
      stops: false
    - angles:
        pelvis: {tilt: 24}
        lower_back: {flexion: 34}
        upper_back: {flexion: 22}
        neck: {flexion: 15}
        both_shoulders: {flexion: 80, abduction: 8, external_rotation: 0}
        both_elbows: {flexion: 8, supination: 0}
        both_wrists: {flexion: 5}
      seconds: 1.4
  view: {around_deg: 80}
text:
  en:
    name: Seated forward bend
    synonyms: [flexion in sitting, seated lumbar flexion, Williams flexion, chair back stretch]
    equipment: chair
    starting_position: Sit on a firm chair with your feet flat and apart, and your hands on your thighs.
    steps:
      - Curl slowly forward, and let your hands go down beside your legs.
      - Pause at a gentle stretch in your lower back.
      - Uncurl slowly, with your head coming up last.
    mistakes:
      - Bouncing to get lower.
      - Coming up quickly.
    precautions:
      - Do not do this if you have osteoporosis, or if bending forward makes you dizzy.
      - After a hip replacement, do this only once your surgeon allows the hip to bend this far.
      - Stop and tell your therapist if pain, tingling or numbness spreads down a leg.
  it:
    name: Flessione in avanti da seduti
    synonyms: [flessione lombare da seduti, flessione del tronco]
    equipment: sedia
    starting_position: Sieda su una sedia stabile, con i piedi a terra e distanti e le mani sulle cosce.
    steps:
      - Si curvi lentamente in avanti e lasci scendere le mani accanto alle gambe.
      - Si fermi quando sente tirare leggermente la parte bassa della schiena.
      - Risalga lentamente, alzando la testa per ultima.
    mistakes:
      - Molleggiare per scendere di più.
      - Risalire in fretta.
    precautions:
      - Non lo faccia se ha l'osteoporosi o se chinarsi le dà capogiri.
      - Dopo una protesi d'anca, lo faccia solo quando il chirurgo consente di piegare tanto l'anca.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo una gamba.
