"""What a site's fit detected or assumed, and what should give its user pause."""

import numpy as np
import pandas as pd

from windcopula._arrays import Array
from windcopula._notes import Note, info, warning
from windcopula.joint import Cells
from windcopula.rounding import KMH, KNOT, MPH
from windcopula.uncertainty import month_weights

_SPEED_STEPS = {
    round(step * part, 3): f"{part:g} {unit}"
    for step, unit in ((KNOT, "knot"), (MPH, "mph"), (KMH, "km/h"))
    for part in (1, 0.1)
}
_WORTH_A_NOTE = 0.02  # a share of the power density
_POOR_FIT = 0.05  # likewise
_LOPSIDED = 3  # An ordinary interval reaches up to twice as far above the estimate as below it.


def cell_notes(cells: Cells) -> list[Note]:
    """Say how the readings were taken to be rounded, and which have no direction."""
    bounds = cells.speeds[cells.row]
    steps = np.diff(bounds[bounds[:, 0] > 0])[:, 0].round(3)  # a cell cut off at 0 is narrower
    rounded = _shares([_SPEED_STEPS.get(step, f"{step:g} m/s") for step in np.unique(steps)], steps)
    notes = [info("speed", f"Speeds are taken as rounded to {rounded}.")]
    if cells.calm_limit > steps.max():
        text = f"Wind under {cells.calm_limit:.2f} m/s is taken to be reported as calm."
        notes.append(info("speed", text))
    directed = cells.directed[cells.column]
    if not directed.any():
        text = "The record has no directions, so the model describes speed alone."
        return [*notes, info("direction", text)]
    arcs = np.diff(cells.arcs)[cells.column[directed], 0].round(3)
    rounded = _shares([f"{arc:g}°" for arc in np.unique(arcs)], arcs)
    notes.append(info("direction", f"Directions are taken as rounded to {rounded}."))
    if blind := np.count_nonzero(~directed):
        text = (
            f"{blind:,} readings have wind but no direction. The model spreads them like other "
            "winds of their speed."
        )
        notes.append(info("direction", text))
    return notes


def season_notes(power: Array, times: pd.DatetimeIndex) -> list[Note]:
    """Warn if the record misses months, or covers them unevenly enough to matter."""
    if (months := times.month.nunique()) < 12:
        text = (
            f"the record covers {months} of the 12 calendar months, so its figures "
            "describe those months and not the year."
        )
        return [warning("coverage", text)]
    even = float(month_weights(times.to_numpy()) @ power)
    if abs(even / power.mean() - 1) < _WORTH_A_NOTE:
        return []
    text = (
        "the months are unevenly covered. With equal weight on each, the observed power "
        f"density is {even:.1f} W/m², not {power.mean():.1f}."
    )
    return [warning("coverage", text)]


def fit_notes(unrounded: float, rounded: float, observed: float) -> list[Note]:
    """Compare the model's power density with the record's, once it is rounded in the same way."""
    notes = []
    if rounded / unrounded - 1 >= _WORTH_A_NOTE:
        text = (
            f"The model's power density, {unrounded:.1f} W/m², is for the wind before rounding. "
            f"Rounded as the readings are, it is {rounded:.1f}, beside their {observed:.1f}."
        )
        notes.append(info("model", text))
    if abs(gap := rounded / observed - 1) >= _POOR_FIT:
        text = (
            f"the model's power density differs from the record's by {gap:+.0%}, after allowing "
            "for rounding. A few extreme readings can do that."
        )
        notes.append(warning("model", text))
    return notes


def lopsided_notes(low: float, estimate: float, high: float, power: pd.Series) -> list[Note]:
    """Explain an interval that reaches far further above the power density than below it."""
    if high - estimate <= _LOPSIDED * (estimate - low):
        return []
    text = (
        "the interval reaches far above the power density. The record holds too few spells of its "
        "strongest winds to show how much they bring in the long run. The strongest reading is on "
        f"{power.idxmax():%Y-%m-%d}."
    )
    return [warning("model", text)]


def _shares(names: list[str], steps: Array) -> str:
    counts = np.unique(steps, return_counts=True)[1]
    if len(names) == 1:
        return names[0]
    return " and ".join(
        f"{name} ({count:,} readings)" for name, count in zip(names, counts, strict=True)
    )
