"""Pictures of exercises, and of where a phone or sensors go."""

from ml.drawing.goniometer import goniometer_pictures, joint_movement
from ml.drawing.pictures import Pictures
from ml.drawing.svg import Drawing
from ml.drawing.wearing import phone_picture, sensors_picture

__all__ = [
    "Drawing",
    "Pictures",
    "goniometer_pictures",
    "joint_movement",
    "phone_picture",
    "sensors_picture",
]
