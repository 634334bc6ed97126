"""The 41 exercises as release 0.1.0 gave them to a clinic, by which its edits are told apart."""

from typing import NamedTuple

AREAS = {"F": "full", "L": "lower", "T": "trunk", "U": "upper"}
ARMS = ("trunk", "left_wrist", "right_wrist")
LEGS = ("trunk", "left_ankle", "right_ankle")
KNEE_ALONE = ("L.BA.008",)


class Preset(NamedTuple):
    code: str
    category: str
    equipment: str
    name: str
    instructions: str
    kind: str = "repetitions"

    @property
    def body_area(self) -> str:
        return AREAS[self.code[0]]

    @property
    def pattern(self) -> str:
        return self.code[2:4]

    @property
    def sensor_places(self) -> tuple[str, ...]:
        """The thesis's two layouts. It names none for trunk and full-body exercises."""
        on_legs = self.code[0] == "L" or (self.code[0] == "F" and self.kind == "hold")
        if self.code in KNEE_ALONE:
            return (*LEGS[1:], LEGS[0])  # a phone goes where the first one does
        return LEGS if on_legs else ARMS


# fmt: off
LIBRARY = (
    Preset("F.BA.001", "coordination", "chair", "Opposite arm and leg, seated",
           "Sit tall. Lift one arm with the opposite leg, lower both, then change sides."),
    Preset("F.BA.002", "coordination", "bed", "Opposite arm and leg, lying",
           "Lie on your back. Lift one arm with the opposite leg, lower both, then change sides."),
    Preset("F.BA.003", "coordination", "", "Opposite arm and leg, on one foot",
           "Stand. Lift one knee and the opposite arm, come back to both feet, then change sides."),
    Preset("F.BA.004", "mobility", "stick", "Standing side bend with a stick",
           "Hold the stick in both hands. Bend to one side, straighten, then bend to the other."),
    Preset("F.BA.005", "core", "hand-held object", "One-leg balance holding an object",
           "Hold the object, lift one foot and stay steady. Then change legs.", "hold"),
    Preset("L.BA.001", "coordination", "", "Weight shift",
           "Stand with feet apart. Move your weight over one leg and then over the other."),
    Preset("L.BA.002", "mobility", "", "Foot slide to the side",
           "Slide one foot out along the floor and draw it back. Then use the other."),
    Preset("L.BA.003", "mobility", "", "Foot slide behind",
           "Slide one foot backward along the floor and draw it back. Then use the other."),
    Preset("L.BA.004", "coordination", "", "Forward step and return",
           "Put one foot a pace ahead and bring it home. Then use the other."),
    Preset("L.BA.005", "coordination", "", "Backward step and return",
           "Put one foot a pace behind and bring it home. Then use the other."),
    Preset("L.BA.006", "coordination", "", "Sideways step and return",
           "Put one foot a pace to the side and bring it home. Then use the other."),
    Preset("L.BA.007", "mobility", "", "Knee lift",
           "Raise one knee in front of you and lower it. Then raise the other."),
    Preset("L.BA.008", "strength", "elastic band or weights", "Resisted knee bend and straighten",
           "Straighten one knee against the resistance and bend it slowly. Then change legs."),
    Preset("L.BA.009", "strength", "step", "Step-up",
           "Step up and down leading with one foot, then leading with the other."),
    Preset("L.BA.010", "strength", "", "Free lunge, forward",
           "Without holding on, step ahead, bend both knees and push back. Then change legs."),
    Preset("L.BA.011", "strength", "", "Free lunge, backward",
           "Without holding on, step behind, bend both knees and come back. Then change legs."),
    Preset("L.BA.012", "strength", "", "Free lunge, sideways",
           "Without holding on, step wide, bend that knee and push back. Then change legs."),
    Preset("L.BA.013", "core", "", "One-leg stand, arms level",
           "Raise your arms to shoulder height and balance on one leg. Then change legs.", "hold"),
    Preset("L.BA.014", "core", "chair", "One-leg stand, holding on",
           "Rest a hand on the support and balance on one leg. Then change legs.", "hold"),
    Preset("L.BA.015", "core", "chair", "Heel-to-toe stand, holding on",
           "With a hand on the support, stand with one foot before the other. Then swap.", "hold"),
    Preset("L.BA.016", "core", "", "Heel-to-toe stand, arms out",
           "With arms spread, stand with one foot before the other. Then swap.", "hold"),
    Preset("L.BA.017", "core", "", "One-leg stand, knee raised",
           "Lift one knee in front of you and keep it there. Then change legs.", "hold"),
    Preset("L.BS.001", "strength", "", "Squat",
           "Bend hips and knees as if to sit, then stand tall again."),
    Preset("L.BS.002", "strength", "", "Heel raise",
           "Rise on the balls of both feet and lower your heels slowly."),
    Preset("T.BA.001", "mobility", "", "Standing twist with breathing",
           "Turn your chest to one side and then the other, in time with your breath."),
    Preset("T.BA.002", "mobility", "chair", "Seated twist with breathing",
           "Sit tall. Turn your chest to one side and then the other, in time with your breath."),
    Preset("U.BA.004", "mobility", "chair", "Seated reach",
           "Stretch one arm out and bring it back. Then stretch the other."),
    Preset("U.BA.005", "coordination", "", "Alternate arms, standing",
           "Stand on both feet. Raise and lower one arm, then the other."),
    Preset("U.BA.006", "mobility", "", "Twist and bend with breathing",
           "Breathe out as you turn and bend to one side, and in as you rise. Then change sides."),
    Preset("U.BS.002", "mobility", "stick, bed", "Stick raise, lying",
           "Lie on your back. Carry the stick overhead with both hands and bring it down."),
    Preset("U.BS.003", "mobility", "stick, chair", "Stick raise, seated",
           "Sit tall. Carry the stick overhead with both hands and bring it down."),
    Preset("U.BS.004", "mobility", "stick", "Stick raise, standing",
           "Stand tall. Carry the stick overhead with both hands and bring it down."),
    Preset("U.BS.005", "strength", "", "Two-arm push",
           "Push both hands away from your chest and draw them back."),
    Preset("U.BS.006", "strength", "elastic band, chair", "Seated side raise with a band",
           "Lift both arms out to the sides against the band and lower them slowly."),
    Preset("U.BS.007", "mobility", "", "Outward shoulder turn, elbows bent",
           "Keep your elbows at your sides at a right angle. Open your forearms and close them."),
    Preset("U.BS.008", "mobility", "", "Outward shoulder turn, arms half raised",
           "Hold your elbows 45° from your sides. Turn your forearms out and back."),
    Preset("U.BS.009", "mobility", "", "Outward shoulder turn, arms level",
           "Hold your elbows at shoulder height. Turn your forearms up and back down."),
    Preset("U.BS.010", "strength", "elastic band", "Outward shoulder turn with a band",
           "Keep your elbows at your sides. Open your forearms against the band and close them."),
    Preset("U.BS.011", "mobility", "", "Raise and open both arms",
           "Lift both arms, spread them to the sides and lower them."),
    Preset("U.ML.001", "strength", "bed, weight if wanted", "Left shoulder turn, lying",
           "Lie down with your left elbow bent. Turn that forearm outward and back."),
    Preset("U.MR.001", "strength", "bed, weight if wanted", "Right shoulder turn, lying",
           "Lie down with your right elbow bent. Turn that forearm outward and back."),
)
# fmt: on
