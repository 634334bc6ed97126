"""My progress: the patient's steadiness, ranges and goals over weeks."""
