"""Confidence intervals for the mean of a weather record.

They cover the luck of the weather on the dates observed. They leave out instrument error, the
seasons that a record misses, and variation from year to year beyond what the record shows.
:doc:`Chapter 15 </book/part4/15-uncertainty>` teaches the subject.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft, linalg, stats

from windcopula._arrays import Array, Seed, sample, shares
from windcopula._scalars import number, seeded
from windcopula._threads import one_thread

__all__ = ["Interval", "mean_interval", "month_weights", "row_interval"]

MIN_DAYS = 60
_YEAR = 365.2425
_RESAMPLES = 1999
_FEWEST_BLOCKS = 6
_STORM_FENCE = 5.0  # For Weibull speeds of shape 2, one cube in 6,000 lies so many ranges out.


@dataclass(frozen=True)
class Interval:
    """A mean and its confidence interval, as :func:`mean_interval` returns them.

    Attributes
    ----------
    estimate, low, high
        The mean and its limits, in the unit of the values.
    level
        The share of such intervals that should hold the true mean.
    block_days
        The length of the resampled blocks, in days with readings; 0 for single rows.
    """

    estimate: float
    low: float
    high: float
    level: float
    block_days: float


@one_thread
def mean_interval(
    values: ArrayLike,
    times: ArrayLike,
    *,
    level: float = 0.9,
    weights: ArrayLike | None = None,
    rng: Seed = 0,
) -> Interval:
    r"""Return a studentised block-bootstrap interval for the mean of a time series.

    1. Take out the annual and daily cycles, which are climate and not noise, and average what
       is left by day. A few extreme days are kept from bending the annual cycle.
    2. Divide these anomalies by their seasonal spread, and choose a block length from their
       autocorrelation, by the rule of Politis and White (2004).
    3. Join blocks drawn at random into new records, and give each day its season's spread and
       its own weight again.
    4. In each, find :math:`t^* = \text{error}^* / \text{standard error}^*`. The limits are
       :math:`\bar y - t^*_q \times \text{standard error}` at the two tail quantiles. They
       are lopsided where the values are skewed, as ½ρv³ is.
    5. Where a few storms stand far out from the rest, move the limit on their side out to allow
       for longer and more frequent ones, which no resampling can make.

    The standard error comes from the slowest cosine waves in the anomalies, each of which has
    about the variance of their sum (Lazarus, Lewis, Stock and Watson 2018).

    Parameters
    ----------
    values
        The readings; for power density, ½ρv³ in W/m².
    times
        Their times, as datetime64. Gaps, uneven steps and any order are allowed.
    level
        The confidence level, from 0.5 to 0.99.
    weights
        One for each reading, such as :func:`month_weights`; equal by default.
    rng
        A seed or a NumPy generator.

    Raises
    ------
    ValueError
        If there are readings on fewer than 60 days, or the record is too short for its own
        persistence.

    Notes
    -----
    A storm is a run of days with readings that lie above the 5th percentile by over five times
    the range from there to the 95th, or more if the tail is long. For the cubes of ordinary wind,
    that is over three times the mean speed.

    Suppose that storms come at random, and that their sizes are exponential. If
    :math:`N` of them bring a part :math:`S` of the mean, the limit for the long-run part is a
    quantile of

    .. math:: S\, G_{N+1} / G_N,

    where :math:`G_k` is a gamma variable of shape :math:`k`. At the 90% level that is 38.5 times
    :math:`S` for one storm, and 3.5 times for five. The interval takes this limit or the
    bootstrap's, whichever is further out. :math:`N` is an effective number, found from the storms'
    sizes. Readings far below the rest are treated in the same way.

    No record can allow for a kind of storm that it missed altogether, so the interval is too
    narrow if the storms that matter come less than about three times in its length. Nor can a few
    months reveal spells of weather that last for weeks. See :ref:`evidence-site-model`.

    The limits never leave the range of the values.

    Examples
    --------
    >>> from windcopula.simulated import simulate_wind
    >>> wind = simulate_wind(3, rng=0)
    >>> found = mean_interval(wind.power, wind.times)
    >>> found.low < wind.true_power_density < found.high
    True
    """
    tails = _tails(level)
    y, moments = sample(values, "values", at_least=2), _moments(times)
    if moments.shape != y.shape:
        raise ValueError(f"there are {y.size} values but {moments.size} times")
    share = shares(weights, y.size)
    clock = moments.astype("int64") / 86_400
    y, clock, share = (column[share > 0] for column in (y, clock, share))
    days, day = np.unique(np.floor(clock), return_inverse=True)
    if days.size < MIN_DAYS:
        raise ValueError(
            f"the record is too short: it has readings on {days.size}"
            f" day{'s' * (days.size > 1)}, and {MIN_DAYS} are needed"
        )

    # In a short record, further harmonics would take slow weather for the seasons.
    annual = _harmonics(days / _YEAR, int(np.ptp(days) >= 180) + int(days.size > 700))
    cycles = np.column_stack([annual[day], _harmonics(clock, 2)[:, 1:]])
    day_share = np.bincount(day, share).astype(float)
    anomaly = np.bincount(day, share * (y - _regress(y, cycles, share))) / day_share
    estimate = float(share @ y)
    if np.abs(anomaly).max() <= 1e-9 * np.abs(y).max():
        return Interval(estimate, estimate, estimate, level, 1.0)
    weather, spread = _standardise(anomaly, annual, day_share)

    # Between rare events the days are all alike, and their anomalies differ only by the fitted
    # seasons. Ranked apart, they would look like a memory of months.
    quiet = np.bincount(day, y != np.median(y)) == 0
    tied = quiet & (0.5 < quiet.mean() < 1)
    block = block_length(np.where(tied, np.median(weather), weather))
    # Only waves much longer than a block have the variance of the sum. Past 16, more gain little.
    count = min(max(days.size // (4 * block), 4), 16)
    waves = _slow_waves(day_share[:, None] * annual, count)
    standard_error = np.sqrt(np.mean((day_share * anomaly @ waves) ** 2))
    # The first column sums a record's anomalies to the error of its mean.
    measures = (day_share * spread)[:, None] * np.column_stack([np.ones(days.size), waves])
    resampled = _resample(weather - weather.mean(), block, measures, seeded(rng))
    t = resampled[:, 0] / np.sqrt(np.mean(resampled[:, 1:] ** 2, axis=1))
    above, below = np.quantile(t, tails) * standard_error * [-1, 1]
    above = max(above, _storm_reach(y, share, day, tails[1]))
    below = max(below, _storm_reach(-y, share, day, tails[1]))
    low, high = np.clip([estimate - below, estimate + above], y.min(), y.max())
    return Interval(estimate, float(low), float(high), level, float(block))


def row_interval(
    values: ArrayLike, *, level: float = 0.9, resamples: int = 999, rng: Seed = 0
) -> Interval:
    """Return the percentile bootstrap interval that treats the rows as independent.

    It is here for comparison. Neighbouring hours are alike, so on wind it is far too narrow.
    The limits are quantiles of the means of `resamples` records drawn with replacement (Efron
    1979); the other arguments are as in :func:`mean_interval`.

    Examples
    --------
    >>> from windcopula.simulated import simulate_wind
    >>> wind = simulate_wind(1, rng=0)
    >>> rows, blocks = row_interval(wind.power), mean_interval(wind.power, wind.times)
    >>> 4 * (rows.high - rows.low) < blocks.high - blocks.low
    True
    """
    tails, y = _tails(level), sample(values, "values", at_least=2)
    if number(resamples, "resamples") < 1 / tails[0]:
        raise ValueError(f"resamples must be at least {np.ceil(1 / tails[0]):.0f} at this level")
    generator = seeded(rng)
    means = [generator.choice(y, y.size).mean() for _ in range(resamples)]
    low, high = np.quantile(means, tails, method="weibull")
    return Interval(float(y.mean()), float(low), float(high), level, 0.0)


def month_weights(times: ArrayLike) -> Array:
    r"""Return weights, summing to 1, that give each calendar month present the same total.

    .. math:: w_i = \frac{1}{M\, n_{m(i)}}

    for :math:`M` months, of which reading :math:`i`'s has :math:`n_{m(i)}` readings.

    All Januaries count as one month. A month with few readings gets the same total as the
    others, and one with none gets nothing, so look at the coverage first.

    Examples
    --------
    >>> month_weights(np.array(["2022-01-01", "2022-01-02", "2022-07-01"], "datetime64[D]"))
    array([0.25, 0.25, 0.5 ])
    """
    month = _moments(times).astype("datetime64[M]").astype("int64") % 12
    counts = np.bincount(month)
    return 1 / (counts[month] * np.count_nonzero(counts))


def block_length(daily: ArrayLike) -> int:
    r"""Return a block length, in days, for a series of daily anomalies.

    The rule of Politis and White (2004) for circular blocks is :math:`(1.5\, m^2 n)^{1/3}`,
    where :math:`m = \sum |k| \rho_k / \sum \rho_k` measures how long the series remembers. We
    take the autocorrelations :math:`\rho_k` of the ranks, so that one storm does not decide,
    and in place of their tapered sums we stop at the first that is not positive. At least six
    blocks are kept.
    """
    ranks = stats.rankdata(sample(daily, "daily", at_least=2 * _FEWEST_BLOCKS))
    n = ranks.size
    covariance = fft.irfft(np.abs(fft.rfft(ranks - ranks.mean(), 2 * n)) ** 2)[:n]
    rho = covariance[1 : np.argmax(covariance <= 0)] / covariance[0]
    days_per_draw = 1 + 2 * rho.sum()
    if n < 10 * days_per_draw:
        raise ValueError(
            f"the record is too short: it changes so slowly that its {n} days"
            f" are worth only {n // days_per_draw:.0f} independent ones, and 10 are needed"
        )
    memory = 2 * (np.arange(1, rho.size + 1) @ rho) / days_per_draw
    return int(np.clip(np.ceil(np.cbrt(1.5 * memory**2 * n)), 1, n // _FEWEST_BLOCKS))


def _standardise(anomaly: Array, annual: Array, weights: Array) -> tuple[Array, Array]:
    """Return the daily anomalies in units of their seasonal spread, and that spread.

    Least squares takes a few great storms for a windy season, and all the quiet days around them
    then look like one long lull. So the seasons are fitted again with such days cut down to size.
    """
    twentieth = anomaly.size // 20
    for _ in range(5):
        low, high = np.sort(anomaly)[[twentieth, -1 - twentieth]]
        tamed = np.clip(anomaly, low - (high - low), high + (high - low))
        if (tamed == anomaly).all():
            break
        anomaly = anomaly - _regress(tamed, annual, weights)
    spread = np.maximum(_regress(np.abs(tamed), annual[:, :3], weights), np.abs(anomaly).mean() / 4)
    return anomaly / spread, spread


def _storm_reach(y: Array, share: Array, day: np.ndarray, chance: float) -> float:
    """Return how far above its estimate the mean may lie, for the storms that the record missed.

    A storm is a run of days with readings far beyond the usual range. Their part of the mean and
    their number give the limit in the notes of `mean_interval`.
    """
    low, middle, upper, high = np.quantile(y, [0.05, 0.5, 0.75, 0.95])
    # A longer tail moves the fence out. With this power, as few readings of any Weibull pass it.
    tail = ((high - low) / (upper - low)) ** 1.38 if upper > low else 0.0
    fence = low + max(_STORM_FENCE, tail) * (high - low)
    # A reading counts for nothing at the fence, and in full when it lies twice as far out.
    daily = np.bincount(day, share * np.clip(y - middle, 0, 2 * np.maximum(y - fence, 0)))
    storms = np.bincount(np.cumsum(daily == 0), daily)
    if not storms.any():
        return -np.inf
    # This is about their number if sizes are exponential, but is not raised by a trifling one.
    n = 2 / np.sum((storms / storms.sum()) ** 2) - 1
    return float(storms.sum() * (stats.betaprime.ppf(chance, n + 1, n) - 1))


def _resample(series: Array, block: int, measures: Array, generator: np.random.Generator) -> Array:
    """Return ``record @ measures`` for many records joined from circular blocks of `series`."""
    blocks = np.lib.stride_tricks.sliding_window_view(np.append(series, series[: block - 1]), block)
    total = np.zeros((_RESAMPLES, measures.shape[1]))
    for start in range(0, series.size, block):
        part = measures[start : start + block]
        total += blocks[generator.integers(series.size, size=_RESAMPLES), : len(part)] @ part
    return total


def _slow_waves(fitted: Array, count: int) -> Array:
    """Return `count` slow orthogonal waves of mean square 1, free of the columns of `fitted`."""
    n, lost = fitted.shape
    cosines = np.cos(np.pi * np.outer(np.arange(n) + 0.5, np.arange(count + lost)) / n)
    cosines[:, 1:] *= np.sqrt(2)
    return cosines @ linalg.null_space(fitted.T @ cosines)


def _harmonics(turns: Array, count: int) -> Array:
    """Return the columns 1, cos, sin, cos 2, sin 2, ... of a cycle."""
    angle = 2 * np.pi * (turns % 1)
    waves = [wave(k * angle) for k in range(1, count + 1) for wave in (np.cos, np.sin)]
    return np.column_stack([np.ones(turns.size), *waves])


def _regress(y: Array, columns: Array, weights: Array) -> Array:
    """Return the fitted values of weighted least squares; redundant columns are harmless."""
    weighted = columns.T * weights
    return columns @ linalg.lstsq(weighted @ columns, weighted @ y, cond=1e-10)[0]


def _moments(times: ArrayLike) -> NDArray[np.datetime64]:
    moments = np.asarray(times)
    if moments.dtype.kind != "M" or moments.ndim != 1:
        raise ValueError(
            "times must be a one-dimensional datetime64 array without a time zone; use"
            " pandas.to_datetime(times), and .tz_localize(None) if it has one"
        )
    if np.isnat(moments).any():
        raise ValueError("times has missing values (NaT); remove those rows first")
    return moments.astype("datetime64[s]")


def _tails(level: float) -> tuple[float, float]:
    if not 0.5 <= number(level, "level") <= 0.99:
        raise ValueError(f"level must be from 0.5 to 0.99, such as 0.9 for 90%, not {level}")
    return (1 - level) / 2, (1 + level) / 2
