"""The second stage of a line's calculation: what depends on its train."""

from attrs import evolve

from railspec.engine.capacity.lines import calculate_capacity
from railspec.engine.economics.building import building_cost
from railspec.engine.economics.estimator import Estimator
from railspec.engine.economics.operating import Operation
from railspec.engine.line.results import LineResult
from railspec.engine.traction.results import TrainResult


def operation(line: LineResult, train: TrainResult | None) -> Operation | None:
    prices = line.model.prices
    return Operation.of(line, Estimator(line.model, prices, train)) if prices else None


def with_capacity(line: LineResult, train: TrainResult | None) -> LineResult:
    model = line.model
    if model.capacity is None or train is None:
        return line
    return evolve(line, capacity=calculate_capacity(line, model.capacity, train))


def with_costs(line: LineResult, train: TrainResult | None) -> LineResult:
    model = line.model
    if model.prices is None or not (model.has_ground or model.costs):
        return line
    # An estimator gathers its items and gaps, so each cost has its own.
    running = Operation.of(line, Estimator(model, model.prices, train))
    return evolve(
        line,
        building_cost=building_cost(line, Estimator(model, model.prices, train)),
        operating_cost=running.cost(model.freight_out),
    )
