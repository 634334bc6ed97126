"""Worn sensors on a simulated body. Nothing made here stands for accuracy on people."""
