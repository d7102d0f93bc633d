"""The whole calculation of a train: mass, size, forces and brakes."""

import math
from collections.abc import Sequence

from railspec.core.formulas import Apply, Working, silently
from railspec.engine.line.results import LineResult
from railspec.engine.traction import formulas as f
from railspec.engine.traction import momentum, train_mass
from railspec.engine.traction.brake_provision import Provision
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.formation import Formation
from railspec.engine.traction.mass_search import fitting_mass
from railspec.engine.traction.momentum import Trial
from railspec.engine.traction.results import StretchMass, TrainResult
from railspec.engine.traction.stretch_ratings import grades_by_element, stretch_masses
from railspec.engine.traction.train_tables import TrainTables, brake_speed
from railspec.model import symbols
from railspec.model.train import Train

_TOPICS = ("shares", "rating", "starting", "size", "forces", "brakes", "provision")


def calculate_train(
    train: Train, line: LineResult | None, runs_backward: bool = False
) -> TrainResult:
    method = train.method
    formation = Formation(train, train.track_on(train.line))
    work = {topic: Working(method.origin.provenance) for topic in _TOPICS}
    for group in train.wagons:
        if group.loading:
            work["shares"].apply(symbols.GROSS_MASS, group.loading, group.wagon.name)
        values = {f.q: group.gross, f.axles: group.wagon.axles}
        work["shares"].apply(f.AXLE_LOAD, values, group.wagon.name)
    formation.shares_by_mass(work["shares"].apply)

    grade = train_mass.ruling_grade(train, line, work["rating"].apply)
    if grade is None and line and runs_backward:
        grade = line.backward.ruling_grade
    signs = (1, -1) if runs_backward else (1,)
    trials = [Trial(line, sign, grade) for sign in signs] if line and grade is not None else []
    rating, stretches = formation, None
    if train.helpers and line and formation.rated_speed and train.wagons:
        if any(helper.ends_on(line.model, -1) for helper in train.helpers):
            signs = (1, -1)
        stretches = tuple(stretch_masses(formation, line, signs, grade))
        rating, grade, trials = _with_helpers(formation, line, stretches, signs, grade)
    starting_grade = train_mass.starting_grade(train, line)
    rated = starting = math.inf
    if train.wagons:
        starting = formation.starting_mass(starting_grade, work["starting"].apply)
    mass = settled = None
    if train.rated:
        mass = train_mass.in_steps(starting, method, down=True)
        if grade is not None:
            first = train_mass.rated_mass(rating, grade, silently)
            mass = min(mass, train_mass.in_steps(first, method))
        mass = mass if grade is not None and mass <= train_mass.HEAVIEST else 0.0
        found = line and train.ruling_grade is None and line.model.ruling_grade is None
        if mass and found and stretches:
            settled = momentum.lower_mass(formation, mass, trials)
            mass = settled.mass
        elif mass and line and found and grade is not None:
            settled = momentum.settle_mass(formation, mass, grade, line, signs)
            mass, grade = settled.mass, settled.ruling.grade if settled.ruling else grade
            trials = [Trial(line, sign, grade) for sign in signs]
    if train.wagons and grade is not None:
        rated = train_mass.rated_mass(rating, grade, work["rating"].apply)
    rounded = train_mass.in_steps(rated, method) if train.rated else None
    ruling = settled.ruling if settled else None

    consist = Consist.of(formation, mass, work["size"].apply)

    needed = consist.needed_track(work["size"].apply)
    useful = train.useful_length or (train.line.useful_length if train.line else None)
    fits = None if useful is None else consist.fits(useful)
    counted, net_mass = consist.counted_mass, _net_mass(consist, work["size"].apply)
    brake_ratio = sum(consist.brake_ratios(work["forces"].apply).values())
    consist.acceleration(work["brakes"].apply)
    descent = max([grade or 0.0, *(it.grade for it in stretches or ())])
    brakes = brake_speed(consist, descent, work["brakes"].apply) if train.by_shoes else None
    provision = Provision.of(consist, work["provision"].apply)
    return TrainResult(
        completed=not train.rated or sum(consist.counts) > 0,
        ruling_grade=grade,
        rated_mass=_finite(rated),
        starting_grade=starting_grade,
        starting_mass=_finite(starting),
        momentum_element=settled.deciding.element if settled and settled.deciding else None,
        ruling_element=ruling.element if ruling else None,
        mass=consist.mass,
        starts=consist.mass <= starting,
        wagon_counts=consist.counts,
        wagon_count=sum(consist.counts),
        axles=consist.axles,
        length=consist.length(),
        needed_track=needed,
        useful_length=useful,
        fits=fits,
        fitting_mass=fitting_mass(consist, useful) if useful and not fits else None,
        counted_mass=counted,
        net_mass=net_mass,
        net_ratio=net_mass / counted if net_mass is not None and counted else None,
        top_speed=formation.top_speed,
        brake_ratio=brake_ratio,
        brake_provision=provision.force if provision else None,
        provision=provision,
        rating=rating,
        model=train,
        consist=consist,
        rounded_mass=_finite(rounded),
        tried_momentum=bool(settled and (ruling or any(trial.steeper for trial in trials))),
        overweight=not train.rated and consist.mass > rated + 1e-6,
        ruling_brakes=brakes,
        details=TrainTables(
            consist, consist.sample, grade, brakes, work, trials, ruling, line, signs, stretches
        ),
    )


def _with_helpers(
    formation: Formation,
    line: LineResult,
    stretches: Sequence[StretchMass],
    signs: Sequence[int],
    ruling: float | None,
) -> tuple[Formation, float, list[Trial]]:
    """What hauls on the stretch that sets the mass, its grade, and the trials of momentum."""
    choices = [(it.rated_mass, it.formation, it.grade) for it in stretches]
    unhelped = max((it.grade for it in stretches if not it.helpers), default=0.0)
    # A declared grade is what the train's own locomotive is to manage.
    if ruling is not None and (formation.train.ruling_grade or line.model.ruling_grade):
        choices.append((train_mass.rated_mass(formation, ruling, silently), formation, ruling))
        unhelped = ruling
    _mass, rating, grade = min(choices, key=lambda it: it[0])
    trials = [Trial(line, s, grades_by_element(stretches, line, s, unhelped)) for s in signs]
    return rating, grade, trials


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _net_mass(consist: Consist, apply: Apply) -> float | None:
    groups = consist.train.wagons
    tares = tuple(group.wagon.tare for group in groups)
    if None in tares or not groups:
        return None
    values = {f.n: consist.counts, f.q: tuple(group.gross for group in groups), f.q_t: tares}
    return float(apply(f.NET_MASS, values))
