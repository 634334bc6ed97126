"""Pictures of an exercise, drawn from its movement as SVG."""
