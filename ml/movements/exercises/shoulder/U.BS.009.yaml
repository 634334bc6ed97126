code: U.BS.009
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: transverse
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 1, rest_s: 30}
easier: [U.BS.008]
movement:
  position: standing
  start:
    angles:
      both_shoulder_blades: {elevation_cm: 1}
      both_shoulders: {abduction: 86}
      both_elbows: {flexion: 90}
      both_fingers: {flexion: 10}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: -1.5}
        both_shoulders: {external_rotation: 85}
  view: {around_deg: 30, above_deg: 10}
text:
  en:
    name: Outward shoulder turn, arms level
    synonyms: [90/90 ER, external rotation in 90 degrees of abduction, goalpost, cactus arms]
    starting_position: Stand or sit with your elbows out at shoulder height, bent to a right angle, and your palms down.
    steps:
      - Turn both forearms up until your fingers point to the ceiling.
      - Turn them slowly back down until they are level.
    mistakes:
      - Letting the elbows drop.
      - Arching the lower back.
    precautions:
      - After a dislocation or shoulder surgery, use this position only once your surgeon allows it.
      - Stop if the shoulder feels as if it might slip out.
  it:
    name: Rotazione esterna delle spalle, braccia in orizzontale
    synonyms: [extrarotazione a 90 gradi di abduzione, candeliere]
    starting_position: In piedi o su una sedia, tenga i gomiti in fuori all'altezza delle spalle, ad angolo retto, con i palmi in giù.
    steps:
      - Ruoti gli avambracci in su finché le dita puntano al soffitto.
      - Li riporti lentamente in orizzontale.
    mistakes:
      - Lasciar scendere i gomiti.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Dopo una lussazione o un intervento alla spalla, usi questa posizione solo quando il chirurgo lo consente.
      - Si fermi se ha la sensazione che la spalla possa uscire.
