code: chin-tuck
body_area: trunk
regions: [neck]
category: mobility
sides: together
joint: neck
plane: sagittal
phone: cannot_feel_it
dose: {sets: 1, repetitions: 10, hold_s: 5, times_a_day: 3}
easier: [neck-nod]
movement:
  position: sitting
  start:
    angles:
      neck: {flexion: 18}
      head: {flexion: -22}
  poses:
    - angles:
        neck: {flexion: -12}
        head: {flexion: 16}
  view: {around_deg: 90, above_deg: 0}
text:
  en:
    name: Chin tuck
    synonyms: [cervical retraction, neck retraction, McKenzie neck, double chin, deep neck flexors]
    equipment: chair
    starting_position: Sit tall and look straight ahead.
    steps:
      - Glide your head straight back, as if to make a double chin.
      - Hold it there with your eyes level, then relax.
    mistakes:
      - Looking down instead of gliding back.
      - Clenching the jaw.
    precautions:
      - Stop and tell your therapist if pain, tingling or numbness spreads down an arm.
      - Stop if you feel dizzy. With double vision, slurred speech or sudden weakness, call emergency services.
      - After a neck injury or operation, or with rheumatoid arthritis, ask your therapist first.
  it:
    name: Retrazione del mento
    synonyms: [retrazione cervicale, doppio mento, McKenzie cervicale]
    equipment: sedia
    starting_position: Sieda con la schiena dritta e guardi davanti a sé.
    steps:
      - Porti la testa indietro in linea retta, come per fare il doppio mento.
      - Resti così, con lo sguardo in avanti, poi rilassi.
    mistakes:
      - Abbassare la testa invece di arretrarla.
      - Stringere i denti.
    precautions:
      - Si fermi e avvisi il fisioterapista se dolore, formicolio o intorpidimento scendono lungo un braccio.
      - Si fermi se ha capogiri. Se vede doppio, parla a fatica o perde forza all'improvviso, chiami i soccorsi.
      - Dopo un trauma o un intervento al collo, o se ha l'artrite reumatoide, chieda prima al fisioterapista.
