"""A section's capacity."""

from collections.abc import Mapping
from itertools import pairwise

from attrs import evolve

from railspec.engine.capacity import formulas as f
from railspec.engine.capacity.calculation import Terms, calculate
from railspec.engine.capacity.crossing_schemes import symbols_of
from railspec.engine.capacity.results import CapacityResult, CrossingTimes, StretchCapacity
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.results import TrainKind
from railspec.engine.sources import COURSE_WORK
from railspec.model.equipment import Signalling
from railspec.model.section import Section


def section_capacity(
    section: Section, rules: Rules, pairs: Mapping[TrainKind, float]
) -> CapacityResult | None:
    """None where a method of the user's own has no row for the paths that other trains take."""
    row = section.method.removal(
        section.tracks, False, section.signalling or Signalling.AUTOMATIC_BLOCK
    )
    passenger = (
        pairs[TrainKind.FIXED] if section.passenger_pairs is None else section.passenger_pairs
    )
    counts, assumed = {"passenger": passenger, "pickup": pairs[TrainKind.PICKUP]}, {}
    for kind, count in counts.items():
        if count and getattr(section, f"{kind}_removal") is None:
            if row is None:
                return None
            assumed[f"{kind}_removal"] = getattr(row, kind)
    times = CrossingTimes(rules.crossing, rules.arrivals, rules.to_start, rules.to_stop)
    values = {
        **symbols_of(times),
        f.n_f: sum(count for kind, count in pairs.items() if kind is not TrainKind.FIXED),
        f.n_p: passenger,
        f.n_s: counts["pickup"],
        f.n_q: 0,
        f.e_p: section.passenger_removal or assumed.get("passenger_removal", 0),
        f.e_s: section.pickup_removal or assumed.get("pickup_removal", 0),
        f.headway: rules.headway,
        f.following: rules.following or 0,
    }
    terms = Terms(
        given=section,
        method=section.method,
        tracks=section.tracks,
        semi_automatic=section.semi_automatic,
        values=values,
        crossing_times=times if rules.single_track else None,
        source=COURSE_WORK,
    )
    stretches = [
        StretchCapacity(
            from_=section.names[n],
            to=section.names[n + 1],
            start=1000 * start,
            length=round(1000 * (end - start), 6),
            forward_time=rules.running[1][n],
            backward_time=rules.running[-1][n],
            time=rules.running[1][n] + rules.running[-1][n],
        )
        for n, (start, end) in enumerate(pairwise(section.distances))
    ]
    return evolve(calculate(stretches, terms), assumed=assumed)
