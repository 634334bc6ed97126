code: U.BS.002
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: sagittal
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [shoulder-flexion-assisted]
harder: [U.BS.003]
movement:
  position: lying_on_back
  start:
    angles:
      both_shoulders: {flexion: 9, abduction: 6}
      both_elbows: {flexion: 6, supination: -85}
      both_fingers: {flexion: 140}
  poses:
    - angles:
        both_shoulder_blades: {elevation_cm: 3}
        both_shoulders: {flexion: 160}
      seconds: 2.5
  props:
    - {kind: stick, at: hand, to: other_hand}
  view: {around_deg: 65, above_deg: 20}
text:
  en:
    name: Stick raise, lying
    synonyms: [supine wand flexion, cane flexion, dowel flexion, AAROM flexion with a stick]
    equipment: stick, bed
    starting_position: Lie on your back. Hold a stick across your thighs, with your hands shoulder-width apart.
    steps:
      - Lift the stick toward the ceiling with your elbows straight.
      - Carry it on over your head, as far as is comfortable.
      - Bring it slowly back to your thighs.
    mistakes:
      - Arching the lower back.
      - Letting one end of the stick run ahead.
    precautions:
      - After shoulder surgery, go only as far as your surgeon allows.
      - Use a light stick, and only if both hands can grip it safely.
  it:
    name: Sollevamento del bastone, da sdraiati
    synonyms: [elevazione con bastone da supino, flessione assistita con bastone]
    equipment: bastone, letto
    starting_position: Si sdrai sulla schiena. Tenga il bastone sulle cosce, con le mani alla larghezza delle spalle.
    steps:
      - Sollevi il bastone verso il soffitto con i gomiti distesi.
      - Lo porti oltre la testa, fin dove riesce senza dolore.
      - Lo riporti lentamente sulle cosce.
    mistakes:
      - Inarcare la parte bassa della schiena.
      - Portare un'estremità del bastone più avanti dell'altra.
    precautions:
      - Dopo un intervento alla spalla, non superi il limite indicato dal chirurgo.
      - Usi un bastone leggero, e solo se riesce a tenerlo bene con entrambe le mani.
