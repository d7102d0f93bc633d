"""The kinds of track, signalling and structure that lines, methods and prices all speak of."""

from enum import StrEnum


class Track(StrEnum):
    JOINTED = "jointed"
    WELDED = "welded"


class Traction(StrEnum):
    ELECTRIC = "electric"
    DIESEL = "diesel"


class Power(StrEnum):
    """What a line is equipped for."""

    AC = "ac"
    DC = "dc"
    DIESEL = "diesel"

    @property
    def traction(self) -> Traction:
        return Traction.DIESEL if self is Power.DIESEL else Traction.ELECTRIC


class Signalling(StrEnum):
    AUTOMATIC_BLOCK = "automatic_block"
    SEMI_AUTOMATIC_BLOCK = "semi_automatic_block"
    CENTRALISED_CONTROL = "centralised_control"


class Difficulty(StrEnum):
    EASY = "I"
    MEDIUM = "II"
    HARD = "III"
    HARDEST = "IV"


class Soil(StrEnum):
    CLAY = "clay"
    LOAM = "loam"
    SAND = "sand"
    SANDY_LOAM = "sandy_loam"
    SCREE = "scree"


class CulvertShape(StrEnum):
    ROUND = "round"
    BOX = "box"
    CONCRETE = "concrete"


class Inlet(StrEnum):
    PORTAL = "portal"
    FLARED = "flared"
    CONICAL = "conical"
    RAISED = "raised"
    NORMAL = "normal"


class EmptiesPlan(StrEnum):
    FEWEST_WAGON_KM = "fewest_wagon_km"
    FEWEST_TRAINS = "fewest_trains"
