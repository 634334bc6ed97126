code: isometric-external-rotation
body_area: upper
regions: [shoulder]
category: strength
sides: one_side
joint: shoulder
plane: transverse
phone: cannot_feel_it
muscle: infraspinatus
dose: {sets: 1, repetitions: 10, hold_s: 5, times_a_day: 2}
harder: [external-rotation-side-lying]
movement:
  position: standing
  start:
    angles:
      shoulder: {abduction: 6, external_rotation: -8}
      elbow: {flexion: 90}
      fingers: {flexion: 150}
  poses:
    - angles:
        shoulder: {external_rotation: 12}
      rests: {hand: wall_on_working_side}
      seconds: 1
  sizes_m: {wall_on_working_side: 0.3}
  view: {around_deg: -45, above_deg: 8}
text:
  en:
    name: Outward press against a wall
    synonyms: [isometric ER, static external rotation, rotator cuff isometrics]
    equipment: wall
    starting_position: Stand with a wall close on your [left|right]. Keep that elbow at your side, bent to a right angle.
    steps:
      - Press the back of your [left|right] hand gently into the wall, as if to turn the forearm out.
      - Keep pressing and breathe normally, then relax.
    change_sides: Then turn around and do the same with the other arm.
    mistakes:
      - Leaning on the wall with your body.
      - Letting the elbow drift away from your side.
    precautions:
      - After a cuff repair, start only once your surgeon allows it.
      - Press only as hard as you can without pain.
  it:
    name: Spinta in fuori contro il muro
    synonyms: [extrarotazione isometrica, isometria della cuffia dei rotatori]
    equipment: muro
    starting_position: Stia in piedi con il muro vicino, alla sua [sinistra|destra]. Tenga quel gomito al fianco, ad angolo retto.
    steps:
      - Prema piano il dorso della mano [sinistra|destra] contro il muro, come per ruotare in fuori l'avambraccio.
      - Mantenga la spinta respirando normalmente, poi rilassi.
    change_sides: Poi si giri e faccia lo stesso con l'altro braccio.
    mistakes:
      - Spingere sul muro con il peso del corpo.
      - Allontanare il gomito dal fianco.
    precautions:
      - Dopo una riparazione della cuffia, inizi solo quando il chirurgo lo consente.
      - Prema solo quanto riesce senza dolore.
