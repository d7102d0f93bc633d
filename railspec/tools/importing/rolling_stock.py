"""Reads railtoolkit rolling stock, and writes its physics as ordinary formulas."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from attrs import field

from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, warning
from railspec.core.i18n import _
from railspec.model.method import ROTATING_MASS
from railspec.model.schema import FORCE, SPEED, SPEED_OR_REST, Measure
from railspec.tools import rail_text
from railspec.tools.importing.documents import Node
from railspec.tools.importing.running_paths import VERSIONS
from railspec.tools.rail_text import block, number, quantity

# The format's own defaults.
_POWERED_ROTATION, _OTHER_ROTATION = 1.09, 1.06
_FREIGHT_BRAKING, _PASSENGER_BRAKING = 0.225, 0.375

_MASS, _LOAD = Measure("t", 1, 1000), Measure("t", 0, 1000)
_COEFFICIENT, _BRAKING = Measure("‰", 0, 1000), Measure("m/s2", -5, 5)
_HEADWIND = "((V + 15) / 100)^2"
_GUESS = '{ source = "a stand-in that no run uses"; basis = estimated; confirmed = true }'


@frozen
class _Vehicle:
    node: Node
    title: str
    kind: str
    length: float
    mass: float
    load: float
    rotation: float
    coefficients: tuple[float, float, float]
    """Base, rolling and air resistance."""

    @classmethod
    def of(cls, node: Node) -> "_Vehicle":
        kind = node["vehicle_type"].text("traction unit", "multiple unit", "freight", "passenger")
        rotation = _POWERED_ROTATION if kind.endswith("unit") else _OTHER_ROTATION
        base, rolling, air = (
            node.optional(f"{name}_resistance", _COEFFICIENT, 0)
            for name in ("base", "rolling", "air")
        )
        return cls(
            node,
            node["name"].text(),
            kind,
            node["length"].number(Measure("m", 1, 500)),
            node["mass"].number(_MASS),
            node.optional("load_limit", _LOAD, 0),
            node.optional("rotation_mass", ROTATING_MASS, rotation),
            (base, rolling, air),
        )

    @property
    def powered(self) -> bool:
        return self.kind.endswith("unit")


@define
class Fleet:
    """The vehicles and trains of all files together: a train may use another file's vehicles."""

    names: rail_text.Names
    log: Log
    _vehicles: dict[str, _Vehicle] = field(factory=dict)
    _trains: dict[str, tuple[Node, list[Node]]] = field(factory=dict)
    _used: set[str] = field(factory=set)
    _method: str = ""
    _units: list[tuple[list[str], str]] = field(factory=list)

    def add_unit(self, texts: list[str], train: str) -> None:
        """A train of another format, already written."""
        self._units.append((texts, train))

    def read(self, root: Node) -> None:
        root["schema_version"].text(*VERSIONS)
        vehicles, trains = root.get("vehicles"), root.get("trains")
        for node in vehicles.items() if vehicles else ():
            self._vehicles[_identity(node, self._vehicles)] = _Vehicle.of(node)
        for node in trains.items() if trains else ():
            node["name"].text()
            self._trains[_identity(node, self._trains)] = node, node["formation"].items(1, 2000)

    def declarations(self) -> tuple[list[str], list[str]]:
        """The text of each declaration, and the names of the trains among them."""
        texts = [text for own, _train in self._units for text in own]
        trains = [train for _own, train in self._units]
        for identity, (node, formation) in self._trains.items():
            if fault := self._fault(node, formation):
                culprit, cause = fault
                message = _("`{name}` is left out: {cause}", name=identity, cause=cause)
                hint = _("import it together with the file that has its vehicles")
                self.log.add(warning(Code.FOREIGN_FORMAT, culprit.span, message, hint))
                texts.append(rail_text.comment(f"{identity}: {cause.replace('`', '')}"))
            else:
                trains.append(self.names.fresh(identity, "train"))
                texts += self._train(trains[-1], node, [item.text() for item in formation])
        for identity, vehicle in self._vehicles.items():
            if identity in self._used:
                continue
            if not vehicle.powered:
                texts += self._wagons([identity], vehicle.kind == "passenger")[0]
            elif vehicle.node.get("tractive_effort"):
                texts += self._locomotive(identity)[0]
        return texts, trains

    def _fault(self, node: Node, formation: Sequence[Node]) -> tuple[Node, str] | None:
        for item in formation:
            if item.text() not in self._vehicles:
                return item, _("no file has the vehicle `{name}`", name=item.text())
        powered = {item.text() for item in formation if self._vehicles[item.text()].powered}
        if len(powered) != 1 or sum(item.text() in powered for item in formation) > 10:
            return node["formation"], _("a train takes 1 to 10 powered vehicles, all of one kind")
        if (engine := self._vehicles[powered.pop()]).node.get("tractive_effort") is None:
            return engine.node, _("its powered vehicle has no `tractive_effort`")
        return None

    def _train(self, name: str, node: Node, formation: Sequence[str]) -> Iterator[str]:
        vehicles = [self._vehicles[identity] for identity in formation]
        ((engine, count),) = Counter(i for i in formation if self._vehicles[i].powered).items()
        hauled = [identity for identity in formation if identity != engine]
        passenger = any(vehicle.kind in ("passenger", "multiple unit") for vehicle in vehicles)
        if not self._method:
            self._method = self.names.fresh("railtoolkit", "method")
            yield block(f"method {self._method} like operation", ["resistance_floor = 0 km/h"])
        texts, locomotive = self._locomotive(engine)
        wagon_texts, wagons = self._wagons(hauled, passenger)
        yield from (*texts, *wagon_texts)
        usual = _PASSENGER_BRAKING if passenger else _FREIGHT_BRAKING
        braking = abs(self._vehicles[engine].node.optional("a_braking", _BRAKING, usual))
        rotation = fmean(
            [vehicle.rotation for vehicle in vehicles], [vehicle.mass for vehicle in vehicles]
        )
        rows = [
            f"wagons {n} of {wagon}"
            for wagon, n in zip(wagons, Counter(hauled).values(), strict=True)
        ]
        yield block(
            f"train {name} {rail_text.text(node['name'].text())}",
            [
                f"method = {self._method}",
                f"locomotive = {locomotive}",
                *([f"locomotive_count = {count}"] if count > 1 else []),
                *(rows or ["mass = 0 t"]),
                f"rotating_mass = {number(rotation)}",
                f"deceleration = {quantity(braking if braking >= 0.01 else usual, 'm/s2')}",
            ],
        )

    def _formula(
        self, preferred: str, parameter: str, terms: Sequence[tuple[float, str]]
    ) -> tuple[str, str]:
        name = self.names.fresh(preferred, "formula")
        body = (
            " + ".join(f"{number(k)} * {term}" if term else number(k) for k, term in terms if k)
            or "0"
        )
        return f"formula {name}({parameter}) [N/kN] = {body}", name

    def _locomotive(self, identity: str) -> tuple[list[str], str]:
        """Its declarations, and its name."""
        vehicle, node = self._vehicles[identity], self._vehicles[identity].node
        self._used.add(identity)
        name, gross = self.names.fresh(identity, "locomotive"), vehicle.mass + vehicle.load
        driven = node.optional("mass_traction", Measure("t", 0, vehicle.mass), vehicle.mass)
        base, rolling, air = vehicle.coefficients
        steady = (base * driven + rolling * (vehicle.mass - driven)) / gross
        formula, drag = self._formula(
            f"{identity}_drag", "V [km/h]", [(steady, ""), (air * vehicle.mass / gross, _HEADWIND)]
        )
        effort = _effort(node["tractive_effort"])
        top = node.optional("speed_limit", SPEED, effort[-1][0])
        if top > effort[-1][0]:
            effort.append((top, effort[-1][1]))
            message = _(
                "the tractive effort ends below the top speed; its last force is kept up to it"
            )
            hint = _("add a row for the top speed")
            self.log.add(warning(Code.FOREIGN_FORMAT, node["tractive_effort"].span, message, hint))
        found = node.get("power_type")
        power = found.text("diesel", "electric", "steam") if found else ""
        supply = power if power in ("diesel", "electric") else f"electric {_GUESS}"
        entries = [
            f"supply = {supply}",
            f"mass = {quantity(gross, 't')}",
            *(["multiple_unit = true"] if vehicle.kind == "multiple unit" else []),
            f"length = {quantity(vehicle.length, 'm')}",
            f"top_speed = {quantity(top, 'km/h')}",
            f"resistance = {drag}",
            rail_text.tractive_effort(effort),
        ]
        return [formula, block(f"locomotive {name} {rail_text.text(vehicle.title)}", entries)], name

    def _wagons(self, hauled: Sequence[str], passenger: bool) -> tuple[list[str], list[str]]:
        """All share the plain means of their coefficients, and have no starting resistance."""
        if not hauled:
            return [], []
        self._used.update(hauled)
        base, rolling, air = (
            fmean(self._vehicles[i].coefficients[n] for i in hauled) for n in range(3)
        )
        terms = [(rolling, "V / 100"), (air, _HEADWIND)] if passenger else [(air, "(V / 100)^2")]
        running, drag = self._formula("wagon_drag", "V [km/h]", [(base, ""), *terms])
        starting, none = self._formula("no_drag", "q0 [t]", [])
        texts, names = [f"{running}\n{starting}"], []
        for identity in dict.fromkeys(hauled):
            vehicle = self._vehicles[identity]
            top = vehicle.node.optional("speed_limit", SPEED, 0)
            names.append(self.names.fresh(identity, "wagon"))
            entries = [
                *(["service = passenger"] if passenger else []),
                f"axles = 4 {_GUESS}",
                f"tare = {quantity(vehicle.mass, 't')}",
                f"capacity = {quantity(vehicle.load, 't')}",
                f"length = {quantity(vehicle.length, 'm')}",
                *([f"top_speed = {quantity(top, 'km/h')}"] if top else []),
                f"resistance = {drag}",
                f"starting_resistance = {none}",
            ]
            texts.append(block(f"wagon {names[-1]} {rail_text.text(vehicle.title)}", entries))
        return texts, names


def _identity(node: Node, known: Mapping[str, object]) -> str:
    identity = node["id"].text()
    if identity in known:
        raise node["id"].refuse(
            _("`{name}` is declared twice", name=identity), _("rename one of them")
        )
    return identity


def _effort(table: Node) -> list[tuple[float, float]]:
    rows = [row.items(2, 2) for row in table.items(2, 5000)]
    points = [
        (speed.number(SPEED_OR_REST), force.number(Measure("kN", 0, FORCE.most), 1e-3))
        for speed, force in rows
    ]
    for (speed, _force), (before, after) in zip(rows[1:], pairwise(points), strict=True):
        if after[0] < before[0] + 1e-3:
            raise speed.refuse(_("speeds must rise from row to row"), _("put the rows in order"))
    # These only refuse: the first force and the last speed may not be zero.
    rows[0][1].number(FORCE, 1e-3)
    rows[-1][0].number(SPEED)
    return [(0, points[0][1]), *points] if points[0][0] > 0 else points
