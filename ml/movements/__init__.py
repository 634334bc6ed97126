"""The exercise library, and the jointed body on which each exercise's movement is described."""
