code: U.BS.008
body_area: upper
regions: [shoulder]
category: mobility
sides: together
joint: shoulder
plane: transverse
phone: wrist
sensors: [trunk, both_wrists]
dose: {sets: 2, repetitions: 10, times_a_day: 2, rest_s: 30}
easier: [U.BS.007]
harder: [U.BS.009]
movement:
  position: standing
  start:
    angles:
      both_shoulders: {abduction: 45, external_rotation: -20}
      both_elbows: {flexion: 90}
      both_fingers: {flexion: 10}
  poses:
    - angles:
        both_shoulder_blades: {forward_cm: -1.5}
        both_shoulders: {external_rotation: 70}
  view: {around_deg: 0, above_deg: 8}
text:
  en:
    name: Outward shoulder turn, arms half raised
    synonyms: [ER at 45 degrees, external rotation in 45 degrees of abduction]
    starting_position: Stand or sit with your elbows bent and lifted halfway to shoulder height. Point your forearms forward.
    steps:
      - Turn both forearms up and out, keeping your elbows where they are.
      - Turn them back until they point forward.
    mistakes:
      - Letting the elbows drop or straighten.
      - Hunching the shoulders toward the ears.
    precautions:
      - After shoulder surgery or a dislocation, turn the arm out only as far as you have been told.
      - Stop short of any sharp or pinching pain in the shoulder.
  it:
    name: Rotazione esterna delle spalle, braccia a metà
    synonyms: [extrarotazione a 45 gradi di abduzione]
    starting_position: In piedi o su una sedia, pieghi i gomiti e li alzi di lato a metà strada verso le spalle, con gli avambracci in avanti.
    steps:
      - Ruoti gli avambracci in su e in fuori, senza spostare i gomiti.
      - Li riporti indietro finché puntano in avanti.
    mistakes:
      - Abbassare o distendere i gomiti.
      - Alzare le spalle verso le orecchie.
    precautions:
      - Dopo un intervento o una lussazione alla spalla, ruoti in fuori solo fino al limite indicato.
      - Si fermi prima di sentire una fitta o un dolore acuto alla spalla.
