code: ankle-band-push
body_area: lower
regions: [ankle_foot]
category: strength
sides: one_side
joint: ankle
plane: sagittal
phone: foot
sensors: [foot, ankle]
dose: {sets: 2, repetitions: 15, times_a_day: 1, rest_s: 30}
easier: [ankle-circles]
harder: [L.BS.002]
movement:
  position: sitting_legs_out
  start:
    angles:
      pelvis: {tilt: -10}
      lower_back: {flexion: 8}
      neck: {flexion: 4}
      both_hips: {flexion: 79}
      shoulder: {flexion: 14, abduction: 2, external_rotation: -8}
      other_shoulder: {flexion: 20, abduction: -6, external_rotation: -30}
      both_elbows: {flexion: 48, supination: 0}
      both_wrists: {flexion: 0}
      both_fingers: {flexion: 140}
      ankle: {dorsiflexion: 8}
    lifts: [both_palms]
  poses:
    - angles:
        ankle: {dorsiflexion: -45}
      seconds: 1.4
  props:
    - {kind: band, at: forefoot, to: both_hands}
  view: {around_deg: 80, above_deg: 14}
text:
  en:
    name: Foot push against a band
    synonyms: [resisted plantar flexion, banded plantarflexion, theraband ankle push, gas pedal]
    equipment: elastic band, bed or mat
    starting_position: Sit with your legs out straight. Loop a band round the ball of your
      [left|right] foot, and hold its ends.
    steps:
      - Push the foot away against the band, as if pressing a pedal.
      - Let it come back slowly.
    change_sides: Then do the same with the other foot.
    mistakes:
      - Letting the band snap the foot back.
      - Curling the toes instead of moving the ankle.
    precautions:
      - Check the band for tears, and seat it well so that it cannot slip off toward your face.
      - After an Achilles tendon injury or repair, or an ankle fracture, wait until your surgeon or
        therapist allows this.
  it:
    name: Spinta del piede contro l'elastico
    synonyms: [flessione plantare con elastico, rinforzo del polpaccio con elastico]
    equipment: elastico, letto o tappetino
    starting_position: Si sieda con le gambe distese. Passi un elastico sotto l'avampiede
      [sinistro|destro] e ne tenga i capi.
    steps:
      - Spinga il piede contro l'elastico, come su un pedale.
      - Lo lasci tornare lentamente.
    change_sides: Poi faccia lo stesso con l'altro piede.
    mistakes:
      - Lasciare che l'elastico riporti indietro il piede di scatto.
      - Piegare le dita invece di muovere la caviglia.
    precautions:
      - Controlli che l'elastico non abbia tagli e lo sistemi bene, perché non scatti verso il viso.
      - Dopo una lesione o un intervento al tendine d'Achille, o una frattura di caviglia, attenda
        il via libera del chirurgo o del fisioterapista.
