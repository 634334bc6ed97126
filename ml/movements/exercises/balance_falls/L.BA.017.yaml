code: L.BA.017
body_area: lower
regions: [balance_falls, hip]
category: core
kind: hold
sides: in_turn
joint: hip
plane: several
phone: cannot_feel_it
sensors: [trunk, both_ankles]
dose: {sets: 1, repetitions: 2, hold_s: 20, times_a_day: 1}
easier: [L.BA.013, L.BA.007]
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
        other_hip: {flexion: 78}
        other_knee: {flexion: 100}
        hip: {abduction: -5}
        ankle: {inversion: -5}
      lifts: [other_foot]
      seconds: 1.4
  view: {around_deg: 40, above_deg: 6}
text:
  en:
    name: One-leg stand, knee raised
    synonyms: [single leg stance with hip flexion, SLS knee up, stork stand, march and hold]
    starting_position: Stand tall with your hands on your hips.
    steps:
      - Move your weight onto your [left|right] leg and lift your [right|left] knee in front of you.
      - Keep the knee up and stay steady, with your eyes on a spot ahead.
      - Put the foot down gently.
    change_sides: Then do the same with the other leg.
    mistakes:
      - Leaning back or to the side.
      - Letting the knee sink.
      - Locking the standing knee.
    precautions:
      - Stand beside a kitchen counter, so that you can hold on if you lose your balance.
      - Do this only once you are allowed to put your full weight on each leg.
      - After a hip replacement, keep your knee lower than your hip for as long as your surgeon
        advises.
  it:
    name: Su una gamba, ginocchio sollevato
    synonyms: [appoggio monopodalico con anca flessa, posizione della cicogna]
    starting_position: Stia in piedi con le mani sui fianchi.
    steps:
      - Porti il peso sulla gamba [sinistra|destra] e sollevi il ginocchio [destro|sinistro] davanti
        a sé.
      - Tenga su il ginocchio e resti in equilibrio, fissando un punto davanti a sé.
      - Riappoggi piano il piede.
    change_sides: Poi faccia lo stesso con l'altra gamba.
    mistakes:
      - Inclinarsi indietro o di lato.
      - Lasciar scendere il ginocchio.
      - Bloccare il ginocchio d'appoggio.
    precautions:
      - Resti accanto al piano della cucina, per potersi tenere se perde l'equilibrio.
      - Lo faccia solo quando ha il permesso di caricare tutto il peso su ciascuna gamba.
      - Dopo una protesi d'anca, tenga il ginocchio più basso dell'anca per il tempo indicato dal
        chirurgo.
