"""A pack of design norms. A table that it lacks is borrowed, or its rule is not checked."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis
from railspec.model import symbols
from railspec.model.cant import AbruptChange, CantDeficiency, GreatestCant
from railspec.model.schema import (
    GAUGE,
    LENGTH,
    RADIUS,
    SPEED_OR_REST,
    STEEPNESS,
    TRACK_LENGTH,
    TRAFFIC,
    Choice,
    Declared,
    Flag,
    FormulaFor,
    Measure,
    Record,
    Reference,
    Table,
    Words,
    slot,
)

_SPAN = Measure("m", 0, 5000).usually(5, 1000)


class Conditions(StrEnum):
    NORMAL = "normal"
    DIFFICULT = "difficult"
    SPECIALLY_DIFFICULT = "specially_difficult"


class Level(StrEnum):
    RECOMMENDED = "recommended"
    PERMITTED = "permitted"


class StationKind(StrEnum):
    PASSING_LOOP = "passing_loop"
    OVERTAKING_POINT = "overtaking_point"
    INTERMEDIATE = "intermediate"
    DISTRICT = "district"


class Layout(StrEnum):
    TRANSVERSE = "transverse"
    SEMI_LONGITUDINAL = "semi_longitudinal"
    LONGITUDINAL = "longitudinal"

    @property
    def tracks_in_line(self) -> int:
        """How many useful lengths lie end to end along the site."""
        return 2 if self is Layout.LONGITUDINAL else 1


@frozen(kw_only=True, eq=False)
class Category(Record):
    category: str = slot(Words(), N_("Category, from the highest down"))
    traffic_above: float | None = slot(TRAFFIC, N_("Traffic above which a line is in it"), None)
    ruling_grade: float | None = slot(STEEPNESS, N_("Greatest ruling grade"), None)
    ruling_length: float | None = slot(LENGTH, N_("Greatest length at that grade"), None)
    mean_grade: float | None = slot(STEEPNESS, N_("Greatest mean grade"), None)
    mean_length: float | None = slot(LENGTH, N_("Length that the mean is taken over"), None)
    borrows: str | None = slot(Words(), N_("Its counterpart in the pack that lends tables"), None)
    basis: Basis | None = slot(Choice(Basis), N_("Basis of this row"), None)


@frozen(kw_only=True, eq=False)
class GradeDifference(Record):
    level: Level = slot(Choice(Level), N_("Level of the limit"))
    category: str = slot(Words(), N_("Category"))
    useful_length: float = slot(TRACK_LENGTH, N_("Useful length of tracks"))
    difference: float = slot(STEEPNESS, N_("Greatest difference of neighbouring grades"))
    element: float = slot(LENGTH.usually(50, 2000), N_("Least length of an element"))


@frozen(kw_only=True, eq=False)
class Radii(Record):
    category: str | None = slot(Words(), N_("Category; empty for all"), None)
    normal: float = slot(RADIUS, N_("Least radius in normal conditions"))
    difficult: float = slot(RADIUS, N_("Least radius in difficult conditions"))
    specially_difficult: float = slot(RADIUS, N_("Least radius in specially difficult conditions"))


@frozen(kw_only=True, eq=False)
class Transition(Record):
    radius: float = slot(RADIUS, N_("Radius"))
    least: float = slot(_SPAN, N_("Least length"))
    greatest: float = slot(_SPAN, N_("Greatest length"))


@frozen(kw_only=True, eq=False)
class Straights(Record):
    category: str | None = slot(Words(), N_("Category; empty for all"), None)
    gauge: float | None = slot(GAUGE, N_("Gauge; empty for all"), None)
    radius_up_to: float | None = slot(
        RADIUS, N_("Radius of the sharper curve up to which it holds"), None
    )
    reverse: float = slot(_SPAN, N_("Least straight between reverse curves"))
    same_hand: float = slot(_SPAN, N_("Least straight between curves of one hand"))
    reverse_difficult: float = slot(_SPAN, N_("Between reverse curves, in difficult conditions"))
    same_hand_difficult: float = slot(
        _SPAN, N_("Between curves of one hand, in difficult conditions")
    )


@frozen(kw_only=True, eq=False)
class VerticalRadius(Record):
    category: str | None = slot(Words(), N_("Category; empty for all"), None)
    gauge: float | None = slot(GAUGE, N_("Gauge; empty for all"), None)
    normal: float = slot(RADIUS, N_("Radius in normal conditions"))
    difficult: float = slot(RADIUS, N_("Radius in difficult conditions"))
    hollow: float | None = slot(RADIUS, N_("Radius in a hollow; where it differs"), None)


@frozen(kw_only=True, eq=False)
class TrackCentres(Record):
    gauge: float = slot(GAUGE, N_("Gauge"))
    speed_above: float = slot(SPEED_OR_REST, N_("Speed above which it holds"))
    distance: float = slot(Measure("m", 2, 50), N_("Least distance between the centres"))


@frozen(kw_only=True, eq=False)
class StationSite(Record):
    category: str | None = slot(Words(), N_("Category; empty for all that have no rows"), None)
    station: StationKind = slot(Choice(StationKind), N_("Kind of station"))
    layout: Layout = slot(Choice(Layout), N_("Layout of its tracks"))
    useful_length: float = slot(TRACK_LENGTH, N_("Useful length that the figure is for"))
    length: float = slot(LENGTH.usually(300, 6000), N_("Least length of the site"))


@frozen(kw_only=True, eq=False)
class Norms(Declared):
    kind = "norms"

    categories: tuple[Category, ...] = slot(Table(Category), N_("Categories of line"))
    complete: bool = slot(
        Flag(), N_("It has every limit of its norm, so no other rule applies"), False
    )
    borrows_from: "Norms | None" = slot(
        Reference("norms"), N_("The pack that lends the tables which this one lacks"), None
    )
    long_curve_easing: Formula | None = slot(
        FormulaFor(symbols.EASING, (symbols.RADIUS,), (0.1, 5)),
        N_("Easing of the ruling grade in a curve at least as long as the train"),
        None,
    )
    short_curve_easing: Formula | None = slot(
        FormulaFor(symbols.EASING, (symbols.ANGLE, symbols.TRAIN_LENGTH), (0.1, 5)),
        N_("Easing of the ruling grade in a curve shorter than the train"),
        None,
    )
    grade_differences: tuple[GradeDifference, ...] = slot(
        Table(GradeDifference), N_("Differences of grades, and lengths of elements"), ()
    )
    radii: tuple[Radii, ...] = slot(Table(Radii), N_("Radii of curves"), ())
    transitions: tuple[Transition, ...] = slot(Table(Transition), N_("Lengths of transitions"), ())
    straights: tuple[Straights, ...] = slot(Table(Straights), N_("Straights between curves"), ())
    vertical_radii: tuple[VerticalRadius, ...] = slot(
        Table(VerticalRadius), N_("Radii of vertical curves"), ()
    )
    snow_margin: float | None = slot(
        Measure("m", 0, 5).usually(0.1, 2), N_("Least embankment above the snow"), None
    )
    station_grade: float | None = slot(STEEPNESS, N_("Greatest grade of a station"), None)
    difficult_station_grade: float | None = slot(
        STEEPNESS, N_("Greatest grade of a station in difficult conditions"), None
    )
    station_sites: tuple[StationSite, ...] = slot(
        Table(StationSite), N_("Lengths of station sites"), ()
    )
    cants: tuple[GreatestCant, ...] = slot(Table(GreatestCant), N_("Greatest cant"), ())
    sharp_curve_cant: Formula | None = slot(
        FormulaFor(symbols.CANT, (symbols.RADIUS,), (50, 1000)),
        N_("Greatest cant in a sharp curve with a steep ramp"),
        None,
    )
    cant_deficiencies: tuple[CantDeficiency, ...] = slot(
        Table(CantDeficiency), N_("Deficiencies of cant"), ()
    )
    abrupt_changes: tuple[AbruptChange, ...] = slot(
        Table(AbruptChange), N_("Abrupt changes of the deficiency of cant"), ()
    )
    track_centres: tuple[TrackCentres, ...] = slot(
        Table(TrackCentres), N_("Distances between main tracks"), ()
    )

    def category(self, name: str | None) -> Category | None:
        return next((row for row in self.categories if row.category == name), None)

    def category_for(self, traffic: float) -> Category | None:
        """The highest category whose threshold the traffic passes; a threshold of 0 takes any."""
        rows = (row for row in self.categories if row.traffic_above is not None)
        return next((r for r in rows if not r.traffic_above or traffic > r.traffic_above), None)
