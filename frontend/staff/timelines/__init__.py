"""The sets of one recording on a timeline: correcting them, and auditing them blind."""
