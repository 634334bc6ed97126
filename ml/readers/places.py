"""Name where a sensor was worn. Only these words are taken from a file, never its own labels."""

import re

PARTS = (
    *("upper_arm", "forearm", "wrist", "shoulder", "elbow", "hand", "thigh", "shank", "shin"),
    *("ankle", "knee", "foot", "hip", "head", "chest", "sternum", "trunk", "waist", "pelvis"),
    *("lumbar", "back", "arm", "leg"),
)
MUSCLES = (
    *("biceps_femoris", "biceps", "triceps", "deltoid", "trapezius", "brachioradialis"),
    *("pectoralis", "rectus_femoris", "vastus_medialis", "vastus_lateralis", "quadriceps"),
    *("semitendinosus", "hamstring", "gluteus", "tibialis", "gastrocnemius", "soleus", "calf"),
    *("flexor", "extensor"),
)
SIDES = {"left": r"left|^l[ _.-]|[ _.-]l$", "right": r"right|^r[ _.-]|[ _.-]r$"}


def place_in(label: str, is_muscle: bool = False) -> str | None:
    label = label.casefold().strip()
    letters = re.sub(r"[^a-z]", "", label)
    words = (*MUSCLES, *PARTS) if is_muscle else PARTS
    part = next((word for word in words if word.replace("_", "") in letters), None)
    sides = [side for side, form in SIDES.items() if re.search(form, label)]
    return f"{sides[0]}_{part}" if part and len(sides) == 1 else part
