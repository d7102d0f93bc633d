"""What the norms and the prices ask of a line that is to be located."""

from functools import cached_property

import numpy as np

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.expressions import Array
from railspec.core.i18n import _, amount
from railspec.engine.alignment.earthworks import CrossSections, formation_width
from railspec.engine.economics.estimator import Estimator
from railspec.model.line import Line
from railspec.model.lookup import station_grade
from railspec.norms.design import Design
from railspec.norms.profile import category, grade_difference_row
from railspec.norms.verdicts import Verdict
from railspec.tools.fit.structure_prices import StructurePrices
from railspec.tools.source_edit import Refusal

_LIFT = 2.0**20
"""m. It makes any elevation positive."""


def lacking(line: Line, hint: str) -> Refusal:
    message = _("the limits of `{name}` are not known", name=line.name)
    return Refusal(error(Code.MISSING, line.origin.span, message, hint))


@frozen
class Limits:
    """Grades are in ‰, and lengths in metres."""

    design: Design
    ruling: float
    difference: float
    element: float
    station: float
    sections: CrossSections
    structures: StructurePrices | None = None
    """Where the design line may choose tunnels and viaducts."""

    @classmethod
    def of(cls, design: Design) -> "Limits":
        line, prices = design.line, design.line.prices
        if line.ruling_grade is None:
            raise lacking(line, _("give the line's `ruling_grade`"))
        if design.result.category is None:
            raise lacking(line, category(design).detail)
        if isinstance(found := grade_difference_row(design, "-"), Verdict):
            raise lacking(line, found.detail)
        assert prices is not None
        if (sections := CrossSections.of(prices, formation_width(line, prices))) is None:
            raise lacking(line, _("give a `formation_width` that `earthwork_volumes` covers"))
        level = station_grade(line)
        station = min(level.value if level else 0, line.ruling_grade)
        return cls(
            design, line.ruling_grade, found[0].difference, found[0].element, station, sections
        )

    @property
    def line(self) -> Line:
        return self.design.line

    @property
    def greatest_height(self) -> float:
        route = self.line.route
        return (route.greatest_height if route else None) or float(self.sections.heights[-1])

    def refuse_far_ends(self, written: Line, grounds: Array) -> None:
        """An elevation that no embankment or cutting could reach is a mistake."""
        built = [edge for ends in written.structure_ends for edge in ends]
        ends = zip(
            ("start_elevation", "end_elevation"),
            self.line.breaks[:: len(self.line.profile)],
            grounds,
            strict=True,
        )
        for name, chainage, ground in ends:
            if name in written.origin.places and all(abs(edge - chainage) > 1 for edge in built):
                if (gap := abs(getattr(written, name) - ground)) > self.greatest_height:
                    message = _(
                        "this is {gap} from the ground, which is at {ground}",
                        gap=amount(gap, "m", 1),
                        ground=amount(ground, "m", 1),
                    )
                    hint = _("correct it, or leave it out to have it chosen")
                    raise Refusal(
                        error(Code.NO_DESIGN_LINE, written.origin.place(name), message, hint)
                    )

    @cached_property
    def _volumes(self) -> tuple[Array, Array]:
        assert self.line.prices is not None
        heights, fills, cuts = self.sections.heights, self.sections.fills, self.sections.cuts
        # Past the table a section keeps its shape. That steers a search; it prices nothing.
        more = np.geomspace(1.1, 200, 56)
        heights = np.append(heights, heights[-1] * more)
        fills, cuts = (np.append(table, table[-1] * more**2) for table in (fills, cuts))
        volumes = np.append(cuts[:0:-1], fills) * self.line.prices.volume_factor
        return np.append(-heights[:0:-1], heights), volumes

    def volume(self, heights: Array, sidings: Array | float = 0) -> Array:
        """For a metre of line, as the cost of building counts it. `sidings` is their width."""
        return np.asarray(np.interp(heights, *self._volumes) + sidings * abs(heights))

    def or_structure(self, costs: Array, heights: Array, sidings: Array | float = 0) -> Array:
        """The cost of a metre in the open, or else of a structure. No station lies on one."""
        if self.structures is None:
            return costs
        return np.where(sidings > 0, costs, np.minimum(costs, self.structures.as_volume(heights)))

    @property
    def snow_height(self) -> float | None:
        """Of an embankment that the snow does not drift over."""
        margin, depth = self.design.limit("snow_margin"), self.line.snow_depth
        return None if margin is None or depth is None else depth + margin.value

    @cached_property
    def sidings(self) -> list[float]:
        """The width that each station adds to the formation."""
        prices = self.line.prices
        assert prices is not None
        estimator = Estimator(self.line, prices, None)
        return [prices.siding_width * estimator.sidings(site) for site in estimator.sites]


def envelopes(low: Array, high: Array, reach: Array) -> tuple[Array, Array]:
    """The highest line nowhere above `low`, and the lowest nowhere below `high`.

    Between two places neither line gains or loses more than `reach` grows. Along the last axis.
    """
    onward, back = _LIFT + reach, _LIFT - reach

    def above(values: Array) -> Array:
        before = _running_maximum(values + onward) - onward
        after = _running_maximum((values + back)[..., ::-1])[..., ::-1] - back
        return np.asarray(np.maximum(before, after))

    return -above(-low), above(high)


def _running_maximum(positive: Array) -> Array:
    """Positive floats have the order of their bits, and whole numbers are thrice as quick."""
    return np.maximum.accumulate(positive.view(np.int64), axis=-1).view(float)
