"""What is worked out for a line's plan, design line and structures."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.provenance import Provenance
from railspec.core.records import internal, measured
from railspec.core.source import Span
from railspec.engine.alignment.elements import PlanElement
from railspec.model.alignment import Bridge, Culvert, Tunnel
from railspec.model.equipment import CulvertShape, Inlet
from railspec.model.plan import Arc, Hand, Point
from railspec.model.schema import Record


@frozen
class Gap:
    """A figure that neither the file nor a table has."""

    attribute: str
    """The one that would supply it."""
    owner: str
    """The block that it is to be given in."""
    place: Span
    table: str = ""
    """The table that was searched, if any, and what for."""
    case: str = ""
    options: tuple[str, ...] = ()
    """The values of the attribute that the table has."""
    taken: str = ""
    """What stood in for the figure, in words. The result is then known, but rests on this."""


@frozen(kw_only=True)
class PlanCurve:
    """One that turns back on itself has no vertex, and none of the figures that rest on it."""

    hand: Hand
    angle: float = measured("°")
    radius: float = measured("m")
    transition: float = measured("m")
    tangent: float | None = measured("m")
    length: float = measured("m")
    vertex: float | None = measured("m")
    start: float = measured("m")
    circle_start: float = measured("m")
    circle_end: float = measured("m")
    end: float = measured("m")
    straight_before: float = measured("m")
    shortening: float | None = measured("m")
    """2T − K."""
    bisector: float | None = measured("m")
    exit_transition: float = measured("m")
    exit_tangent: float | None = measured("m")
    row: Point | Arc = internal()
    corner: complex | None = internal()
    elements: tuple[PlanElement, ...] = internal()


@frozen(kw_only=True)
class CurveSpeed:
    start: float = measured("m")
    end: float = measured("m")
    radius: float = measured("m")
    cant: float = measured("mm")
    cant_is_given: bool = False
    ramp: float | None = measured("‰", default=None)
    """The steeper of the two."""
    speed: float = measured("km/h")
    freight_speed: float = measured("km/h")
    length: float = internal()
    row: Record = internal()


@frozen(kw_only=True)
class VerticalCurve:
    element: int
    """The one at whose end it lies."""
    chainage: float = measured("m")
    radius: float = measured("m")
    change: float = measured("‰")
    """Positive in a hollow."""
    tangent: float = measured("m")
    bisector: float = measured("m")
    elevation: float = measured("m")
    """Of the curve itself, at the break."""


@frozen(kw_only=True)
class WorkingHeight:
    chainage: float = measured("m")
    design: float = measured("m")
    ground: float = measured("m")
    height: float = measured("m")


class Earthwork(StrEnum):
    EMBANKMENT = "embankment"
    CUTTING = "cutting"


@frozen(kw_only=True)
class Mass:
    """Heights are positive in a cutting too."""

    kind: Earthwork
    start: float = measured("m")
    end: float = measured("m")
    mean_height: float = measured("m")
    greatest_height: float = measured("m")
    volume: float | None = measured("m3")
    rock_volume: float | None = measured("m3")


@frozen(kw_only=True)
class CulvertResult:
    """Where none fits it has no shape, and `needed_embankment` is that of the lowest."""

    chainage: float = measured("m")
    discharge: float | None = measured("m3/s")
    embankment: float = measured("m")
    fits: bool | None
    """None until it has a discharge. Its cost is then that of the cheapest."""
    shape: CulvertShape | None = None
    inlet: Inlet | None = None
    opening: float | None = measured("m", default=None)
    barrels: int | None = None
    design_discharge: float | None = measured("m3/s", default=None)
    needed_embankment: float | None = measured("m", default=None)
    cost: float | None = measured("kUAH", default=None)
    channel_slope: float | None = measured("‰", default=None)
    model: Culvert = internal()
    gap: Gap | None = internal(default=None)
    authority: Provenance = internal()
    steps: tuple[Step, ...] = internal()


@frozen(kw_only=True)
class Structure:
    kind: str
    """`bridge` or `tunnel`."""
    start: float = measured("m")
    end: float = measured("m")
    cost: float | None = measured("kUAH")
    model: Bridge | Tunnel = internal()
    gap: Gap | None = internal()
