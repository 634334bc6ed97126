code: elbow-extension-band
body_area: upper
regions: [elbow]
category: strength
sides: one_side
joint: elbow
plane: sagittal
phone: wrist
sensors: [wrist]
muscle: triceps brachii
dose: {sets: 3, repetitions: 10, times_a_day: 1, rest_s: 60}
easier: [elbow-extension-lying]
harder: [wall-push-up]
movement:
  position: standing
  start:
    angles:
      shoulder: {flexion: 8}
      elbow: {flexion: 100, supination: -30}
      fingers: {flexion: 150}
  poses:
    - angles:
        elbow: {flexion: 6}
  props:
    - {kind: band, at: hand, anchor: above}
  view: {around_deg: 75}
text:
  en:
    name: Elbow push-down with a band
    synonyms: [triceps pushdown, tricep extension, resisted elbow extension]
    equipment: elastic band
    starting_position: Fix the band high in front of you. Hold it in your [left|right] hand, with the elbow bent and at your side.
    steps:
      - Push your [left|right] hand down until the elbow is straight.
      - Let the elbow bend again slowly.
    change_sides: Then do the same with the other arm.
    mistakes:
      - Letting the elbow drift away from your side.
      - Letting the band snap back.
    precautions:
      - After an elbow fracture or a triceps repair, use a band only once your surgeon allows it.
      - Check that the band has no tears and is firmly fixed. Keep it away from your face.
  it:
    name: Estensione del gomito con elastico
    synonyms: [tricipiti con elastico, spinta in basso]
    equipment: elastico
    starting_position: Fissi l'elastico in alto davanti a sé. Lo tenga nella mano [sinistra|destra], con il gomito piegato e al fianco.
    steps:
      - Spinga in basso la mano [sinistra|destra] fino a distendere il gomito.
      - Lasci che il gomito si pieghi di nuovo lentamente.
    change_sides: Poi faccia lo stesso con l'altro braccio.
    mistakes:
      - Allontanare il gomito dal fianco.
      - Lasciar tornare l'elastico di scatto.
    precautions:
      - Dopo una frattura del gomito o una riparazione del tricipite, usi l'elastico solo quando il chirurgo lo consente.
      - Controlli che l'elastico sia integro e ben fissato. Lo tenga lontano dal viso.
