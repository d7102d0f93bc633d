"""The cost of building a line."""

from railspec.core.formulas import Working
from railspec.core.i18n import N_, _, amount, listed, worded
from railspec.core.interpolation import interpolate
from railspec.core.spelling import same_series
from railspec.engine.alignment.earthworks import CrossSections, formation_width
from railspec.engine.alignment.results import Earthwork, Gap
from railspec.engine.economics import formulas as f
from railspec.engine.economics.estimator import Estimator, read_off, total
from railspec.engine.economics.results import BuildingCost
from railspec.engine.line.results import LineResult
from railspec.model.equipment import Signalling
from railspec.model.prices import DifficultyPrices, TrackPrice


def building_cost(line: LineResult, estimator: Estimator) -> BuildingCost:
    prices = estimator.prices
    working = Working(prices.origin.provenance)
    row = _difficulty(estimator)
    main, stations, earthworks = _earthworks(line, estimator, working)
    parts = {
        f.K_e: earthworks,
        f.K_c: _structures(line, estimator),
        f.K_t: total((_main_track(line.length / 1000, estimator), _sidings(estimator))),
        f.K_l: _per_km_works(line.length / 1000, estimator, row),
        f.K_s: _stations(estimator),
    }
    known = {symbol: cost for symbol, cost in parts.items() if cost is not None}
    whole = (
        working.apply(f.BUILDING, {**known, f.k: prices.building_factor})
        if known == parts
        else None
    )
    return BuildingCost(
        main_volume=main,
        station_volume=stations,
        earthworks=earthworks,
        structures=parts[f.K_c],
        track=parts[f.K_t],
        per_km_works=parts[f.K_l],
        stations=parts[f.K_s],
        total=whole,
        per_km=None if whole is None else 1000 * whole / line.length,
        items=tuple(estimator.items),
        assumed=estimator.assumed,
        gaps=tuple(estimator.gaps),
        steps=tuple(working.steps),
    )


def cost_per_km(estimator: Estimator) -> float:
    """Of all that grows with the length alone, as far as the prices cover it. In kUAH."""
    _main_track(1, estimator)
    _per_km_works(1, estimator, _difficulty(estimator))
    return sum(item.cost or 0 for item in estimator.items)


def earthwork_price(estimator: Estimator) -> float | None:
    """In UAH a cubic metre."""
    row = _difficulty(estimator)
    middle = (row.least + row.greatest) / 2 if row else None
    return estimator.rate("earthwork_price", "difficulties", estimator.choice("difficulty"), middle)


def _difficulty(estimator: Estimator) -> DifficultyPrices | None:
    difficulty = estimator.choice("difficulty")
    return next(
        (row for row in estimator.prices.difficulties if row.difficulty is difficulty), None
    )


def _earthworks(
    line: LineResult, estimator: Estimator, working: Working
) -> tuple[float | None, float | None, float | None]:
    """The volumes of the main line and of the stations, and their cost."""
    model, prices, design = line.model, estimator.prices, line.design
    if design is None:
        estimator.lacks("ground", model.name)
        return None, None, None
    width = estimator.choice("formation_width", formation_width(model, prices))
    main = total(mass.volume for mass in line.masses)
    if CrossSections.of(prices, width) is None:
        estimator.lacks_rows("earthwork_volumes", f"formation_width = {amount(width, 'm')}")
    elif deep := next((mass for mass in line.masses if mass.volume is None), None):
        where = f"{line.model.posts.picket(deep.start)} – {line.model.posts.picket(deep.end)}"
        case = listed((amount(deep.greatest_height, "m", 1), where))
        kind = "bridge" if deep.kind is Earthwork.EMBANKMENT else "tunnel"
        estimator.lacks(kind, model.name, "earthwork_volumes", case)

    sidings = tuple(estimator.sidings(site) for site in estimator.sites)
    sites = [design.site(*ends) for ends in model.site_ends]
    lengths, depths = (tuple(site[n] for site in sites) for n in (0, 1))
    values = {f.b: prices.siding_width, f.k_v: prices.volume_factor, f.k_r: prices.rock_factor}
    stations = working.apply(
        f.STATION_VOLUME, {**values, f.n_s: sidings, f.h: depths, f.l_s: lengths}
    )
    price = earthwork_price(estimator)
    if main is None or price is None:
        return main, stations, None
    rock = prices.volume_factor * sum(mass.rock_volume or 0 for mass in line.masses) + sum(
        prices.siding_width * count * depth * length * share
        for count, (length, depth, share) in zip(sidings, sites, strict=True)
    )
    values |= {f.V_m: main, f.V_s: stations, f.V_r: rock, f.a: price}
    return main, stations, working.apply(f.EARTHWORKS_WITH_ROCK if rock else f.EARTHWORKS, values)


def _structures(line: LineResult, estimator: Estimator) -> float | None:
    costs = []
    for culvert in line.culverts:
        costs.append(
            estimator.add(
                N_("Culvert"), line.model.posts.picket(culvert.chainage), 1, "", culvert.cost
            )
        )
        if culvert.gap or culvert.cost is None:
            estimator.gaps[culvert.gap or Gap("cost", "culvert", culvert.model.origin.span)] = None
    for structure in line.structures:
        name = N_("Bridge") if structure.kind == "bridge" else N_("Tunnel")
        costs.append(
            estimator.add(name, line.model.posts.picket(structure.start), 1, "", structure.cost)
        )
        if structure.gap:
            estimator.gaps[structure.gap] = None
    return total(costs)


def _track_prices(estimator: Estimator) -> tuple[list[TrackPrice], str]:
    """The rows for the line's track and rails, and those in words."""
    line, rails, sleepers = estimator.line, estimator.choice("rails"), estimator.choice("sleepers")
    rows = [
        row
        for row in estimator.prices.permanent_way
        if row.track is line.track and same_series(row.rails, rails)
    ]
    return rows, listed((worded(line.track), rails, sleepers))


def _main_track(km: float, estimator: Estimator) -> float | None:
    rows, case = _track_prices(estimator)
    points = ((row.sleepers, row.main) for row in rows if row.tracks == estimator.line.tracks)
    price = interpolate(points, estimator.choice("sleepers"))
    rate = estimator.rate("track_cost", "permanent_way", case, price)
    return estimator.add(N_("Main track"), case, km, "km", rate)


def _sidings(estimator: Estimator) -> float | None:
    if not (length := estimator.given("siding_length")):
        return 0.0
    rows, case = _track_prices(estimator)
    price = next((row.siding for row in rows if row.tracks == 1 and row.siding), None)
    if price is None:
        estimator.lacks_rows("permanent_way", f"`siding`, {case}")
    return estimator.add(N_("Sidings"), case, length, "km", estimator.indexed(price))


def _per_km_works(km: float, estimator: Estimator, row: DifficultyPrices | None) -> float | None:
    line, prices, power = estimator.line, estimator.prices, estimator.power
    difficulty = estimator.choice("difficulty")
    if row is None:
        estimator.lacks_rows("difficulties", difficulty)
    preparation = estimator.indexed(row.on(line.tracks) if row else None)
    costs = [estimator.add(N_("Preparation of the site"), difficulty, km, "km", preparation)]
    if power is None:
        return None
    alike = {
        r.signalling: r.on(line.tracks) for r in prices.signalling if r.traction is power.traction
    }
    price, taken = alike.get(line.signalling), ""
    if price is None and (price := alike.get(Signalling.AUTOMATIC_BLOCK)) is not None:
        taken = _("the price of {row} is taken", row=worded(Signalling.AUTOMATIC_BLOCK))
    rate = estimator.rate("signalling_cost", "signalling", worded(line.signalling), price, taken)
    costs.append(estimator.add(N_("Signalling"), line.signalling, km, "km", rate))
    price = next((r.on(line.tracks) for r in prices.power_supply if r.supply is power), None)
    if price is None:
        estimator.lacks_rows("power_supply", power)
    costs.append(estimator.add(N_("Power supply"), power, km, "km", estimator.indexed(price)))
    rate, case = estimator.given("housing_cost"), ""
    if (traffic := estimator.given("fifth_year_traffic")) is None:
        traffic = line.in_year(5, "traffic")
    if rate is None and traffic is None:
        estimator.lacks("fifth_year_traffic")
    elif rate is None:
        points = (
            (r.traffic, getattr(r, power.traction))
            for r in prices.housing
            if r.tracks == line.tracks
        )
        case = amount(traffic, "Mt/year")
        rate = estimator.rate(
            "housing_cost", "housing", case, *read_off(points, traffic, "Mt/year")
        )
    return total([*costs, estimator.add(N_("Housing"), case, km, "km", rate)])


def _stations(estimator: Estimator) -> float | None:
    power, rows = estimator.power, estimator.prices.stations
    if power is None:
        return None
    return total(
        estimator.add(
            N_("Station"),
            site.name,
            1,
            "",
            estimator.station_price(
                site, "cost", "stations", rows, lambda row: getattr(row, power)
            ),
        )
        for site in estimator.sites
    )
