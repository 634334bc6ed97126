"""The pictures' colours. Orange is kept for what works, and stands out with any colour vision."""

BACKDROP, FLOOR, FLOOR_MARK = "#edf4f6", "#dce8ec", "#a9c1cb"
INK, WHITE = "#1f2a44", "#ffffff"
WORKING = "#ff8a33"
ARROW = "#c2330f"
SIGN = "#0e6374"

SKIN, PALM, LIPS, HAIR = "#e3a983", "#f6cfb2", "#a9563f", "#4a3632"
SHIRT, SLEEVE, TROUSERS = "#2a93a5", "#40adbe", "#3b4f7c"
SHOE, SOLE, SOCK = "#566a96", "#ffffff", "#a9bad6"

WOOD, MATTRESS, PILLOW, MAT = "#dfbd92", "#fbfcfe", "#cfe0f2", "#a9d3cb"
WALL, CUPBOARD, STEP, METAL = "#fff6e8", "#dde6ee", "#aebfd0", "#7d8da3"
BAND, TOWEL, BALL, WEIGHT, CUP = "#35a853", "#f2cf5b", "#8f6bd6", "#7d55cf", "#8f6bd6"
SCREEN = "#8fdcf2"


def mixed(colour: str, other: str, share: float) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(one + share * (two - one)) for one, two in pairs).hex()


def shaded(colour: str, share: float) -> str:
    return mixed(colour, "#2a2140", share)
