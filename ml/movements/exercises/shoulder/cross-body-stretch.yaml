code: cross-body-stretch
body_area: upper
regions: [shoulder]
category: stretching
kind: hold
sides: one_side
joint: shoulder
plane: transverse
phone: upper_arm
sensors: [upper_arm]
dose: {sets: 1, repetitions: 3, hold_s: 30, times_a_day: 2}
easier: [table-slide]
movement:
  position: standing
  poses:
    - angles:
        shoulder: {flexion: 70, abduction: -15, external_rotation: -30}
        elbow: {flexion: 15}
        other_shoulder: {flexion: 22, abduction: 6, external_rotation: -55}
        other_elbow: {flexion: 97, supination: 90}
      seconds: 1.5
    - angles:
        shoulder_blade: {forward_cm: 4}
        shoulder: {flexion: 86, abduction: -48, external_rotation: -60}
        elbow: {flexion: 25}
        other_shoulder: {flexion: 34, abduction: 0, external_rotation: -39}
        other_elbow: {flexion: 112, supination: 22}
        other_fingers: {flexion: 70}
      touches: {other_hand: elbow}
      seconds: 1.5
  view: {around_deg: 10, above_deg: 20}
text:
  en:
    name: Cross-body shoulder stretch
    synonyms: [posterior capsule stretch, horizontal adduction stretch, cross-arm stretch]
    starting_position: Stand or sit tall, with your shoulders loose.
    steps:
      - Lift your [left|right] arm in front of you, and cup its elbow in your [right|left] hand.
      - Draw the arm across your chest until the back of the shoulder stretches.
      - Hold it there, then let it down gently.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Turning the body with the arm.
      - Hunching the shoulder toward the ear.
    precautions:
      - After shoulder surgery, start only once your surgeon allows it.
      - If the top or front of the shoulder pinches, lower the arm a little or stop.
  it:
    name: Allungamento della spalla con il braccio al petto
    synonyms: [stretching della capsula posteriore, adduzione orizzontale]
    starting_position: In piedi o su una sedia, tenga la schiena dritta e le spalle rilassate.
    steps:
      - Alzi in avanti il braccio [sinistro|destro] e ne prenda il gomito con la mano [destra|sinistra].
      - Porti il braccio davanti al petto finché sente tirare dietro la spalla.
      - Mantenga la posizione, poi lo abbassi piano.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Ruotare il busto insieme al braccio.
      - Alzare la spalla verso l'orecchio.
    precautions:
      - Dopo un intervento alla spalla, inizi solo quando il chirurgo lo consente.
      - Se sente una fitta sopra o davanti alla spalla, abbassi un po' il braccio o si fermi.
