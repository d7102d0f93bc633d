"""Reads a TTOBench train: a multiple unit, given by its power, its force and its resistance."""

import re

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note, warning
from railspec.core.i18n import _
from railspec.model.schema import FORCE, SPEED, Measure
from railspec.model.stock import EFFICIENCY
from railspec.tools.importing.documents import Node
from railspec.tools.importing.ttobench import id_of, scale_of
from railspec.tools.rail_text import Names, block, number, quantity

_MASS, _POWER = Measure("t", 1, 2000), Measure("kW", 1, 1e5)
_RHO, _DECELERATION = Measure("%", 0, 100), Measure("m/s2", 0.01, 5)
_COEFFICIENT = Measure("", 0, 1e4)
_POINT = '1 m { source = "the format takes a train for a point"; confirmed = true }'


def _value(node: Node, shape: Measure) -> float:
    return node["value"].number(shape, scale_of(node["unit"], shape))


def _coefficient(node: Node, power: int) -> float:
    """In kN, for speeds in km/h. Its unit is written as `kN/(km/h)^2`."""
    per = "" if not power else r"/\((km/h|m/s)\)" + r"(?:\^2|²)" * (power - 1)
    if not (match := re.fullmatch(f"(k?N){per}", node["unit"].text().replace(" ", ""))):
        wanted = ("kN", "kN/(km/h)", "kN/(km/h)^2")[power]
        message = _("unknown unit `{unit}`", unit=node["unit"].text())
        raise node["unit"].refuse(message, _("give it in `{unit}`", unit=wanted))
    scale = (1 if match[1] == "kN" else 1e-3) / (3.6 if "m/s" in match.groups() else 1) ** power
    return node["value"].number(_COEFFICIENT, scale)


def read_train(root: Node, names: Names, fallback: str, log: Log) -> tuple[list[str], str]:
    """Its declarations, and the name of its train."""
    preferred = id_of(root, fallback)
    train, unit = names.fresh(preferred, "train"), names.fresh(f"{preferred}_unit", "locomotive")
    drag, method = names.fresh(f"{preferred}_drag", "formula"), names.fresh("ttobench", "method")
    r0, r1, r2 = (number(_coefficient(root[f"rolling resistance r{n}"], n)) for n in range(3))
    mass, rotating = _value(root["mass"], _MASS), 1 + _value(root["rho"], _RHO) / 100

    def given(attribute: str, key: str, shape: Measure) -> str:
        return f"{attribute} = {quantity(_value(root[key], shape), shape.unit)}"

    def has(key: str) -> bool:
        """The format writes a brake that is not there as nil."""
        return (node := root.get(key)) is not None and node["value"].text() not in ("0", "0.0")

    entries = [
        "supply = electric",
        "multiple_unit = true",
        f"mass = {quantity(mass, 't')}",
        f"length = {_POINT}",
        given("top_speed", "max speed", SPEED),
        given("power", "max traction power", _POWER),
        given("greatest_force", "max traction force", FORCE),
        f"resistance = {drag}",
    ]
    if has("efficiency traction"):
        entries.append(given("efficiency", "efficiency traction", EFFICIENCY))
    if regenerates := has("max reg braking force") and has("efficiency reg brake"):
        entries.append(given("regenerative_force", "max reg braking force", FORCE))
        if has("max reg braking power"):
            entries.append(given("regenerative_power", "max reg braking power", _POWER))
        entries.append(given("regenerative_efficiency", "efficiency reg brake", EFFICIENCY))
        message = _("`{name}` can regenerate, but does so only in a run that asks", name=train)
        hint = _("add `regeneration = true` to its run")
        log.add(note(Code.NO_EFFECT, root["max reg braking force"].span, message, hint))
    if limit := root.get("max acceleration"):
        message = _("the limit on acceleration is not imported")
        log.add(
            warning(Code.FOREIGN_FORMAT, limit.span, message, _("lower `greatest_force` to suit"))
        )

    if has("max deceleration") or not (has("max pn braking force") or regenerates):
        brakes = given("deceleration", "max deceleration", _DECELERATION)
    elif has("max pn braking force"):
        rate = _value(root["max pn braking force"], FORCE) / (mass * rotating)
        brakes = f"deceleration = {quantity(round(rate, 4), 'm/s2')}"
    else:
        brakes = "braking = regenerative"
    return [
        block(f"method {method} like operation", ["resistance_floor = 0 km/h"]),
        f"formula {drag}(V [km/h]) [kN] = {r0} + {r1} * V + {r2} * V^2",
        block(f"locomotive {unit}", entries),
        block(
            f"train {train}",
            [
                f"method = {method}",
                f"locomotive = {unit}",
                f"rotating_mass = {number(rotating)}",
                brakes,
            ],
        ),
    ], train
