code: ankle-pumps
body_area: lower
regions: [ankle_foot, knee, hip]
category: mobility
sides: together
joint: ankle
plane: sagittal
phone: foot
sensors: [both_feet]
dose: {sets: 1, repetitions: 20, times_a_day: 5}
harder: [ankle-circles, heel-raise-seated, ankle-in-and-out, toe-raise]
movement:
  position: lying_on_back
  start:
    angles:
      both_ankles: {dorsiflexion: -42}
  poses:
    - angles:
        both_ankles: {dorsiflexion: 12}
      seconds: 1
  view: {around_deg: 80, above_deg: 14}
text:
  en:
    name: Ankle pumps
    synonyms: [foot pumps, ankle dorsiflexion and plantar flexion, circulation exercise, calf pumps]
    equipment: bed
    starting_position: Lie on your back with your legs straight and your toes pointing away from
      you.
    steps:
      - Pull both feet up toward you as far as they go.
      - Point them away again.
    mistakes:
      - Moving only the toes.
      - Making small, hurried movements.
    precautions:
      - If your calf is newly swollen, hot or painful, stop and call a doctor today. With chest pain
        or sudden breathlessness, call the emergency number.
      - After ankle or Achilles tendon surgery, move that foot only as far as your surgeon allows.
  it:
    name: Pompa delle caviglie
    synonyms: [flesso-estensione della caviglia, esercizio per la circolazione, piedi su e giù]
    equipment: letto
    starting_position: Si sdrai sulla schiena con le gambe distese e le punte dei piedi in giù.
    steps:
      - Tiri entrambi i piedi verso di sé, fin dove arrivano.
      - Spinga di nuovo le punte in giù.
    mistakes:
      - Muovere solo le dita.
      - Fare movimenti piccoli e affrettati.
    precautions:
      - Se il polpaccio diventa gonfio, caldo o dolente, si fermi e chiami un medico oggi stesso.
        Con dolore al petto o affanno improvviso, chiami il numero di emergenza.
      - Dopo un intervento alla caviglia o al tendine d'Achille, muova quel piede solo quanto
        consente il chirurgo.
