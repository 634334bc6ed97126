code: neck-side-stretch
body_area: trunk
regions: [neck]
category: stretching
kind: hold
sides: one_side
joint: neck
plane: frontal
phone: cannot_feel_it
sensors: [head]
dose: {sets: 1, repetitions: 3, hold_s: 20, times_a_day: 2}
easier: [neck-side-bend]
movement:
  position: sitting
  start:
    angles:
      shoulder: {flexion: 0, abduction: 8, external_rotation: 0}
      elbow: {flexion: 5, supination: 0}
      wrist: {flexion: 0}
      fingers: {flexion: 70}
      other_shoulder: {flexion: 162, abduction: 27, external_rotation: -72}
      other_elbow: {flexion: 97, supination: 80}
      other_wrist: {flexion: 20}
      other_fingers: {flexion: 20}
    touches: {other_hand: head}
  poses:
    - angles:
        neck: {side_bend: -28}
        head: {side_bend: -8}
        shoulder_blade: {elevation_cm: -2}
        other_shoulder: {flexion: 152, abduction: 44, external_rotation: -59}
        other_elbow: {flexion: 108, supination: 78}
        other_wrist: {flexion: 35}
      seconds: 2.5
  view: {around_deg: 0, above_deg: 5}
text:
  en:
    name: Side of the neck stretch
    synonyms: [upper trapezius stretch, upper trap stretch, neck side stretch]
    equipment: chair
    starting_position: Sit tall and hold the edge of the seat with your [left|right] hand. Rest your [right|left] hand on top of your head.
    steps:
      - Tilt your head to the [right|left], until the [left|right] side of your neck stretches.
      - Hold it there, with only the weight of your hand.
      - Bring your head slowly upright.
    change_sides: Then do the same on the other side.
    mistakes:
      - Pulling on the head.
      - Letting the stretched shoulder rise.
    precautions:
      - Stop if you feel dizzy. With double vision, slurred speech or sudden weakness, call emergency services.
      - Stop and tell your therapist if pain, tingling or numbness spreads down an arm.
      - After a neck injury or operation, or with rheumatoid arthritis, ask your therapist first.
  it:
    name: Allungamento laterale del collo
    synonyms: [stretching del trapezio superiore, stretching cervicale]
    equipment: sedia
    starting_position: Sieda con la schiena dritta e tenga il bordo della sedia con la mano [sinistra|destra]. Appoggi la mano [destra|sinistra] sulla testa.
    steps:
      - Inclini la testa verso [destra|sinistra], finché sente tirare il lato [sinistro|destro] del collo.
      - Mantenga la posizione, con il solo peso della mano.
      - Raddrizzi lentamente la testa.
    change_sides: Poi faccia lo stesso dall'altro lato.
    mistakes:
      - Tirare la testa.
      - Lasciar salire la spalla dal lato che si allunga.
    precautions:
      - Si fermi se ha capogiri. Se vede doppio, parla a fatica o perde forza all'improvviso, chiami i soccorsi.
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo un braccio.
      - Dopo un trauma o un intervento al collo, o se ha l'artrite reumatoide, chieda prima al fisioterapista.
