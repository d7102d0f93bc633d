"""A second dynamic programme for the least energy of a run, sharing no code and no method.

It works in SI units, with the force free to take any of many values, and with no plan at all: for a
price on time it finds the least of energy plus time. That, less the price of the target time, is a
bound from below, and the best price makes the bound tight.
"""

from itertools import accumulate

import numpy as np
from scipy.optimize import minimize_scalar

MASS, ROTATING, FORCE, POWER, DECELERATION = 400e3, 1.06, 220e3, 3000e3, 0.5
EFFICIENCY, REGENERATIVE_FORCE, REGENERATIVE_EFFICIENCY = 0.85, 100e3, 0.7
STOCK = """
method exact like operation { resistance_floor = 0 km/h }
formula drag(V [km/h]) [kN] = 5 + 0.02 * V + 0.001 * V^2
locomotive unit {
  supply = electric; multiple_unit = true; mass = 400 t; length = 160 m; top_speed = 120 km/h
  power = 3000 kW; greatest_force = 220 kN; resistance = drag; efficiency = 85 %
  regenerative_force = 100 kN; regenerative_efficiency = 70 %
}
train t { method = exact; locomotive = unit; rotating_mass = 1.06; deceleration = 0.5 m/s2 }
"""


def resistance(v):
    return 1000 * (5 + 0.072 * v + 0.01296 * v * v)


def least_energy(rows, seconds, limits=(), stops=(), regenerates=False, step=50):
    """kWh. Rows are (length, grade), limits (km/h, from, to) for the train's middle."""
    breaks = list(accumulate(length for length, _ in rows))
    places = np.arange(0, breaks[-1] + 1, step)
    grades = np.array([grade for _, grade in rows])[np.searchsorted(breaks, places[1:] - step / 2)]
    tops = np.full(len(places), (120 / 3.6) ** 2)
    for speed, start, end in limits:
        tops[(places >= start) & (places <= end)] = (speed / 3.6) ** 2
    tops[np.isin(places, [0, *stops, breaks[-1]])] = 0
    for n in reversed(range(len(places) - 1)):
        tops[n] = min(tops[n], tops[n + 1] + 2 * DECELERATION * step)
    grids = tops[:, None] * np.linspace(0, 1, 500) ** 2
    inertia, stages = MASS * ROTATING / (2 * step), []
    shares = np.array([-1, -0.5, 0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.75, 1])[:, None]
    for n, grade in enumerate(grades):
        here, slope = grids[n], MASS * 9.80665 * grade / 1000
        after = here + 0 * shares
        for _ in range(3):
            v = np.maximum((np.sqrt(here) + np.sqrt(after)) / 2, 0.01)
            force = shares * np.where(shares > 0, np.minimum(FORCE, POWER / v), REGENERATIVE_FORCE)
            free = here + (force - resistance(v) - slope) / inertia
            after = np.clip(free, 0, tops[n + 1])
        force = (after - here) * inertia + resistance(v) + slope
        back = regenerates * REGENERATIVE_EFFICIENCY * np.clip(-force, 0, REGENERATIVE_FORCE)
        energy = (np.maximum(force, 0) / EFFICIENCY - back) * step / 3.6e6 + 1e4 * (free <= 0)
        stages.append((after, energy, step / v, grids[n + 1]))

    def bound(logarithm):
        price, left = np.exp(logarithm), np.zeros(grids.shape[1])
        for after, energy, time, grid in reversed(stages):
            left = (energy + price * time + np.interp(after, grid, left)).min(axis=0)
        return price * seconds - left[0]

    return -minimize_scalar(bound, bounds=(-5, 2), options={"xatol": 0.02}).fun
