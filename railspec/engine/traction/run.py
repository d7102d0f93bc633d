"""The calculation of a run: its time, and where and why it falls short."""

from attrs import evolve

from railspec.engine.line.results import LineResult
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.mass_search import greatest_mass
from railspec.engine.traction.results import Failure, RunResult, Slowdown, TrainResult
from railspec.engine.traction.run_totals import RunTotals
from railspec.engine.traction.segments import Journey, Segments
from railspec.engine.traction.speed_checks import (
    element_at,
    element_before,
    holding_speed,
    spells_below,
)
from railspec.engine.traction.speed_curve import drive
from railspec.engine.traction.trajectory import Cause, Halt, Trajectory
from railspec.model.train import Run


def calculate_run(run: Run, train: TrainResult, line: LineResult) -> RunResult:
    start, end = map(line.model.chainage, run.ends)
    journey = Journey(
        line,
        start,
        end,
        tuple(map(line.model.chainage, run.stops)),
        run.entry_speed,
        run.exit_speed,
        run.straightened,
        run.average_grade,
        run.deceleration,
        run.position,
        run.keep_to_curve_speeds,
    )
    consist = train.consist.on(line.model)
    trace = quickest = drive(journey, consist)
    times = (
        run.dwell * len(run.stops) if len(run.dwell) == 1 else run.dwell or (0.0,) * len(run.stops)
    )
    dwells = dict(zip(map(journey.distance, journey.stops), times, strict=True))
    target = planner = None
    if not quickest.halt and (run.target_time or run.margin is not None):
        from railspec.engine.traction.economical.planner import Planner  # few runs need it

        target = run.target_time or quickest.minutes * (1 + (run.margin or 0) / 100) + sum(times)
        planner = Planner(journey, quickest, run.regenerates, 60 * (target - sum(times)))
        trace = planner.run_on_time()
    return RunResult(
        completed=trace.halt is None,
        failure=_failure(trace.halt, journey, consist, trace.way) if trace.halt else None,
        distance=journey.length,
        running_time=None if trace.halt else trace.minutes,
        total_time=None if trace.halt else trace.minutes + sum(times),
        greatest_speed=float(trace.speeds.max()),
        target_time=target,
        quickest_time=quickest.minutes if planner else None,
        slowdowns=_slowdowns(journey, trace, consist),
        model=run,
        journey=journey,
        consist=consist,
        way=trace.way,
        details=RunTotals(journey, consist, trace, quickest, dwells, run, planner),
    )


def _slowdowns(journey: Journey, trace: Trajectory, consist: Consist) -> tuple[Slowdown, ...]:
    """Each at its lowest point; or, where the train only crawls upwards, at its end."""
    speeds = trace.speeds
    worst = (
        min(
            (p for p in spell if speeds[p] < speeds[p - 1]),
            key=speeds.__getitem__,
            default=spell[-1],
        )
        for spell in spells_below(trace, consist)
    )
    return tuple(
        Slowdown(
            element=element_before(journey, trace, point),
            chainage=journey.chainage(float(trace.distances[point])),
            speed=float(speeds[point]),
            rated_speed=trace.way.consists[trace.haulage[point]].formation.rated_speed,
        )
        for point in worst
        if speeds[point] > 0
    )


def _failure(halt: Halt, journey: Journey, consist: Consist, way: Segments) -> Failure:
    runaway, segment = halt.cause is Cause.RUNAWAY, halt.segment
    trial = evolve(journey, brakes_always_hold=not runaway)

    def passes(mass: float) -> bool:
        again = drive(trial, Consist.of(consist.formation, mass, as_given=True)).halt
        if again is None:
            return True
        return runaway and again.cause is not Cause.RUNAWAY and again.distance > segment.end

    inside = min(max(halt.distance, segment.start + 1e-7), segment.end - 1e-7)
    holding = holding_speed(way.consist_at(inside), segment.grade)
    return Failure(
        cause=halt.cause,
        chainage=journey.chainage(halt.distance),
        element=element_at(journey, inside),
        grade=segment.grade,
        speed=halt.speed,
        passing_mass=greatest_mass(consist.mass, consist.train.method.mass_step, passes),
        holding_speed=holding if runaway and 0 < holding <= halt.speed else None,
    )
