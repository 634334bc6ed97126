code: hand-behind-back
body_area: upper
regions: [shoulder]
category: mobility
sides: one_side
joint: shoulder
plane: several
phone: wrist
sensors: [wrist]
dose: {sets: 2, repetitions: 10, hold_s: 3, times_a_day: 2, rest_s: 30}
easier: [shoulder-extension]
movement:
  position: standing
  poses:
    - angles:
        shoulder: {flexion: -30, abduction: 10, external_rotation: -70}
        elbow: {flexion: 35}
      seconds: 1.2
      stops: false
    - angles:
        shoulder: {flexion: -30, abduction: 20, external_rotation: -85}
        elbow: {flexion: 112}
        fingers: {flexion: 10}
      seconds: 1.3
  view: {around_deg: 180, above_deg: 8}
text:
  en:
    name: Hand behind the back
    synonyms: [HBB, functional internal rotation, IR stretch, reach up the back]
    starting_position: Stand tall with your arms by your sides.
    steps:
      - Take your [left|right] hand behind you, with the palm facing away from your back.
      - Slide it up your back until you feel a gentle stretch, and pause.
      - Slide it down and bring it back to your side.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Bending forward to reach higher.
      - Letting the shoulder roll forward.
    precautions:
      - After a cuff repair or a shoulder replacement, do not reach behind your back until your surgeon allows it.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Mano dietro la schiena
    synonyms: [intrarotazione funzionale, rotazione interna dietro la schiena]
    starting_position: Stia in piedi con la schiena dritta e le braccia lungo i fianchi.
    steps:
      - Porti la mano [sinistra|destra] dietro di sé, con il dorso verso la schiena.
      - La faccia salire lungo la schiena finché sente tirare leggermente, e resti lì un momento.
      - La faccia scendere e la riporti lungo il fianco.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Chinarsi in avanti per salire di più.
      - Lasciar ruotare la spalla in avanti.
    precautions:
      - Dopo una riparazione della cuffia o una protesi di spalla, non porti la mano dietro la schiena finché il chirurgo non lo consente.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
