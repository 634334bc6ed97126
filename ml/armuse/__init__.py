"""How much an arm is used through the day, from an accelerometer on its wrist."""
