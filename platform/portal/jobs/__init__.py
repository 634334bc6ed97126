"""Job rows. The database owns their state; the broker is only a doorbell."""
