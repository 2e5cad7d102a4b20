"""Two ways to predict a site's speed from its references'.

Each is a function of the rows to learn from and the rows to predict, so that months can be held
out. A prediction is a mean speed and, where the method has one, the variance about it.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windcopula._arrays import Array, floats
from windcopula.directions import sector_centres
from windcopula.longterm.drift import waves
from windcopula.longterm.references import Concurrent

Method = Callable[[np.ndarray, np.ndarray], tuple[Array, Array]]

_FEWEST = 10  # readings, for a sector to have a line of its own
_RIDGE = 3.0  # It holds each slope to 0 as firmly as this many readings would.


def variance_ratio(
    site: ArrayLike, reference: ArrayLike, direction: ArrayLike | None = None, *, sectors: int = 12
) -> Array:
    r"""Predict a site's speed at every time of a reference, by the variance ratio method.

    In each sector of the reference's direction, the line

    .. math:: \hat y = \bar y + \frac{s_y}{s_x}\,(x - \bar x)

    gives the predictions the mean and the variance of the site's readings (Rogers, Rogers and
    Manwell 2005). Least squares would multiply the slope by the correlation, and lose variance.

    Parameters
    ----------
    site
        Speeds in m/s, with NaN at the times when the site was not measured.
    reference, direction
        The reference's speeds in m/s, and its directions in degrees, at the same times. Readings
        with no direction, or in a sector with under ten shared readings, take the line of all.
    sectors
        Their number. The first is centred on north.

    Returns
    -------
    numpy.ndarray
        Speeds in m/s, none below 0, and NaN where the reference has none.

    Examples
    --------
    >>> variance_ratio([3, 5, 7, float("nan")], [2, 3, 4, 6]).tolist()
    [3.0, 5.0, 7.0, 11.0]
    """
    y, x = floats(site, "site"), floats(reference, "reference")
    degrees = np.full(x.shape, np.nan) if direction is None else floats(direction, "direction")
    if x.ndim != 1 or not x.shape == y.shape == degrees.shape:
        raise ValueError("site, reference and direction must be one-dimensional and equally long")
    shared = ~np.isnan(x + y)
    if np.unique(x[shared]).size < 2:
        raise ValueError("the reference must have two different speeds at times when site has one")
    sector = sector_of(degrees, sectors)
    return _lines(y[shared], x[shared], sector[shared], x, sector, sectors)


def sector_of(degrees: Array, sectors: int = 12) -> np.ndarray:
    """Return each direction's sector, from 0 for north; one with none gets `sectors`."""
    width = 360 / sector_centres(sectors).size
    return np.nan_to_num((degrees + width / 2) // width % sectors, nan=sectors).astype(int)


def _lines(
    y: Array, x: Array, sector: np.ndarray, new_x: Array, new_sector: np.ndarray, sectors: int
) -> Array:
    slope, offset = np.empty((2, sectors + 1))
    for j in range(sectors + 1):
        rows = sector == j
        if j == sectors or rows.sum() < _FEWEST or np.ptp(x[rows]) == 0:
            rows = np.ones(x.size, bool)
        slope[j] = y[rows].std() / (x[rows].std() or np.inf)
        offset[j] = y[rows].mean() - slope[j] * x[rows].mean()
    return np.maximum(offset[new_sector] + slope[new_sector] * new_x, 0)


def by_variance_ratio(data: Concurrent) -> Method:
    """Return the 12-sector variance ratio on the best reference, which is the first."""
    x, sector, y = data.speeds[0], sector_of(data.directions[0]), data.site["speed"].to_numpy()

    def predict(learn: np.ndarray, rows: np.ndarray) -> tuple[Array, Array]:
        mean = _lines(y[learn], x[learn], sector[learn], x[rows], sector[rows], 12)
        return mean, np.zeros(rows.size)

    return predict


def by_conditional(data: Concurrent) -> Method:
    """Return the linear model on all the references, with its scatter."""
    design = _design(data)
    ridge = _RIDGE * np.eye(design.shape[1])
    y = data.site["speed"].to_numpy()
    day = data.times.to_numpy().astype("datetime64[D]").astype(int)
    day -= day[0]

    def predict(learn: np.ndarray, rows: np.ndarray) -> tuple[Array, Array]:
        known, level = design[learn].astype(float), y[learn].mean()
        centre, anomaly = known.mean(axis=0), y[learn] - level
        known -= centre
        slopes = np.linalg.solve(known.T @ known + ridge, anomaly @ known)
        fitted = known @ slopes
        # A reference's errors from hour to hour flatten the slope, but average out of a year's
        # mean. So the predictions are stretched until their days vary as much as the site's do.
        measured, predicted = (np.bincount(day[learn], v) for v in (anomaly, fitted))
        stretch = np.sqrt((measured @ measured) / (predicted @ predicted))
        slopes, fitted = stretch * slopes, stretch * fitted
        squares = (anomaly - fitted) ** 2
        growth = (fitted @ squares) / (fitted @ fitted)  # Scatter grows with speed.
        mean = design[rows] @ slopes.astype(np.float32) - centre @ slopes
        variance = np.maximum(squares.mean() + growth * mean, squares.mean() / 10)
        return np.maximum(level + mean, 0).astype(float), variance.astype(float)

    return predict


def _design(data: Concurrent) -> Array:
    """Return a row of predictors for each time. Each speed is divided by its mean and its drift."""
    hours = data.step / pd.Timedelta(hours=1)
    speeds = data.speeds / np.nanmean(data.speeds, axis=1, keepdims=True) / (1 + data.drift)
    columns = []
    for v, degrees in zip(speeds, data.directions, strict=True):
        columns.append(v)
        if not np.isnan(degrees).all():
            turned = waves(degrees / 360, 4)
            blind = np.isnan(degrees) & (v > 0)
            columns += _usual_where(blind, [v * wave for wave in turned], v)
            columns += _usual_where(blind, [wave / 2 for wave in turned[:4]], np.ones(v.size))
        columns += [_smoothed(v, span / hours) for span in (5, 25) if span >= 2 * hours]
    days = data.times.to_numpy().astype("datetime64[s]").astype(float) / 86_400
    # From part of a year, a fitted season would run wild.
    season = waves(days / 365.2425, 1) if data.season_share >= 0.9 else []
    if hours <= 4:
        cycle = waves(days, 2)
        columns += [*cycle, *((speeds.mean(axis=0) - 1) * wave for wave in cycle)]
        if not np.isnan(data.directions).all():
            columns += _regional_wind(speeds, data.directions, season, hours)
    return np.ascontiguousarray(np.array([*columns, *season], np.float32).T)


def _regional_wind(
    speeds: Array, directions: Array, season: list[Array], hours: float
) -> list[Array]:
    """Return predictors made from the mean of the references' wind vectors.

    Its direction is steadier than any one vane's, so it can trace narrower shelter. Shelter also
    changes with the season, as leaves fall and as the sea turns warmer than the land.
    """
    # The vanes that work speak for the others, or a gap in one would look like a fall in the wind.
    mean, seen = speeds.mean(axis=0), np.where(np.isnan(directions), 0, speeds).sum(axis=0)
    blind = (seen == 0) & (mean > 0)
    vectors = sum(v * waves(d / 360, 1) for v, d in zip(speeds, directions, strict=True))
    north, east = np.where(blind, np.nan, vectors * mean / np.maximum(seen, 1e-12))
    seasonal = [part * wave for wave in season for part in (north, east)]
    north, east = (_smoothed(part, 3 / hours) for part in (north, east))
    speed, turns = np.hypot(north, east), np.arctan2(east, north) / (2 * np.pi)
    return _usual_where(blind, [*seasonal, speed, *(speed * w for w in waves(turns, 8))], mean)


def _usual_where(blind: np.ndarray, columns: list[Array], scale: Array) -> list[Array]:
    """Give the rows that have wind but no direction each column's usual share of `scale`."""
    if not blind.any():
        return columns
    total = np.nansum(scale[~blind]) or np.inf
    return [np.where(blind, scale * np.nansum(x[~blind]) / total, x) for x in columns]


def _smoothed(values: Array, rows: float) -> Array:
    """Return the centred running mean over about this many rows."""
    window = 2 * int(rows / 2) + 1
    return pd.Series(values).rolling(window, center=True, min_periods=1).mean().to_numpy()


METHODS = {"conditional": by_conditional, "variance-ratio": by_variance_ratio}
