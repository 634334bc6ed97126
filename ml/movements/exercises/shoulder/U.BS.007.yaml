code: U.BS.007
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: transverse
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [stick-external-rotation]
harder: [U.BS.008, U.BS.010]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 5, external_rotation: -24}
      both_elbows: {flexion: 90}
      both_fingers: {flexion: 10}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: -1.5}
        both_shoulders: {external_rotation: 60}
  view: {around_deg: 0, above_deg: 8}
text:
  en:
    name: Outward shoulder turn, elbows bent
    synonyms: [bilateral ER, external rotation in neutral, active external rotation]
    starting_position: Stand or sit with your elbows at your sides, bent to a right angle, and your thumbs up.
    steps:
      - Open both forearms out to the sides, keeping your elbows in.
      - Close them until your hands are in front of you.
    mistakes:
      - Letting the elbows drift away from your sides.
      - Arching the lower back.
    precautions:
      - After shoulder surgery or a dislocation, turn the arm out only as far as you have been told.
  it:
    name: Rotazione esterna delle spalle, gomiti piegati
    synonyms: [extrarotazione a gomito flesso, extrarotazione attiva]
    starting_position: In piedi o su una sedia, tenga i gomiti ai fianchi ad angolo retto e i pollici in su.
    steps:
      - Apra gli avambracci verso l'esterno, senza staccare i gomiti.
      - Li richiuda fino ad avere le mani davanti a sé.
    mistakes:
      - Allontanare i gomiti dai fianchi.
      - Inarcare la parte bassa della schiena.
    precautions:
      - Dopo un intervento o una lussazione alla spalla, ruoti in fuori solo fino al limite indicato.
