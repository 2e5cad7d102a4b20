"""From a record and its references to the long-term estimate."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import optimize, special

from windcopula._arrays import Array
from windcopula._notes import Note, about, as_note, assumed, info, warning
from windcopula._threads import one_thread
from windcopula.air import reading_density
from windcopula.directions import sector_shares
from windcopula.longterm.methods import METHODS, Method, sector_of
from windcopula.longterm.model import FEWEST_YEARS, Z90, LongTerm, interval
from windcopula.longterm.references import Concurrent, line_up, step_of
from windcopula.margins import fit_margin
from windcopula.mast import screen
from windcopula.mast.faults import QUANTITIES
from windcopula.mast.profile import usable_shear
from windcopula.power import sector_power_density
from windcopula.records import Record
from windcopula.records.wording import naming
from windcopula.rounding import direction_rounding

# Allowances for what the overlap cannot show, as relative standard errors of `_UNCERTAIN`.
# tests/benchmarks/long_term.py calibrates them, on 14 Irish and Dutch stations.
_UNCERTAIN = ["mean_speed", "power_density", "shape"]
DRIFT = np.array([0.0135, 0.0500, 0.0360])  # of one station, against its own long term
UNSEEN_SEASONS = np.array([0.23, 0.49, 0.37])  # for each unit of relative error in a day's mean
_USUAL_WANDER = 0.015
_VANE_DRIFT = 3.0  # degrees; an assumption
_MOST_FOLDS = 13
_DAY = pd.Timedelta(days=1)


def long_term(
    record: Record,
    references: Record | Iterable[Record] | Mapping[str, Record],
    *,
    method: str = "auto",
    keep_suspect: bool = False,
) -> LongTerm:
    r"""Correct a site's short record to the period of one or more long ones.

    A model predicts the site's speed from the references. The measured mean of :math:`v`, and
    likewise that of :math:`\frac12 \rho v^3`, is then scaled by how the model's long term compares
    with the time of the measurements:

    .. math::

        \bar v_{\text{long}} = \bar v_{\text{measured}}\,
        \frac{\hat v_{\text{long}}}{\hat v_{\text{overlap}}}.

    Records are screened for faults, and averaged to the coarsest of their steps. A clock offset is
    mended. That, a weak correlation, a short overlap, a step or trend in a reference, and a step
    in the site each get a warning in the notes. The result is the same every time.

    Parameters
    ----------
    record
        The site, from :func:`windcopula.read`.
    references
        One Record or several: stations, or points of a reanalysis. The long term is the period
        that they share. Three or more let each be checked against the others.
    method
        ``"conditional"`` is a linear model with scatter, on all the references' speeds and
        directions, the hour and the season. ``"variance-ratio"`` is :func:`variance_ratio` in 12
        sectors of the best reference. ``"auto"`` takes the first, unless the second predicts
        held-out months clearly better.
    keep_suspect
        Keep the stuck spells and spikes that :func:`windcopula.mast.screen` would set aside.

    Raises
    ------
    ValueError
        If the overlap has under 28 days of readings, no reference's daily means have a correlation
        of 0.3 with the site's, or the references do not cover every month of the year.

    Examples
    --------
    >>> from windcopula.records import examples
    >>> ireland = examples.ireland()
    >>> nearby = [ireland[name] for name in ("Mullingar", "Kilkenny", "Shannon")]
    >>> found = long_term(ireland["Birr"]["1970"], nearby)
    >>> low, high = found.mean_speed_interval
    >>> bool(low < ireland["Birr"].frame["speed"].mean() < high)
    True
    """
    site = screen(record, keep_suspect=keep_suspect)
    return correct(site, references, method=method, keep_suspect=keep_suspect)


@one_thread
def correct(
    site: Record,
    references: Record | Iterable[Record] | Mapping[str, Record],
    *,
    method: str = "auto",
    keep_suspect: bool = False,
) -> LongTerm:
    """Do the work of `long_term`, for a site that has been screened."""
    if method not in ("auto", *METHODS):
        raise ValueError(f"method must be auto, {' or '.join(METHODS)}, not {method!r}")
    readings = _valid(site, "the site")
    density, notes = reading_density(readings, site.elevation)
    readings = readings.assign(power=density * readings["speed"] ** 3 / 2)
    frames = _reference_frames(references, keep_suspect, notes)
    data, found = line_up(readings, frames)
    notes += found + _period_notes(data)
    weights = _season_weights(data.times[data.rows])

    methods = {name: make(data) for name, make in METHODS.items()}
    blocks = _blocks(data)
    trials = {name: _held_out(data, predict, blocks) for name, predict in methods.items()}
    held_out = pd.DataFrame({name: _score(trial) for name, trial in trials.items()}).T
    if method == "auto":
        method = _chosen(held_out)

    # The long term is the measured mean, times the model's long term over its overlap.
    mean, variance = methods[method](data.shared, data.rows)
    air = _air(data)
    rho = reading_density(air, site.elevation)[0]
    inside = np.searchsorted(data.rows, data.shared)
    measured = data.site.iloc[data.shared]
    speed, power = (
        float(measured[name].mean() * (weights @ model) / model[inside].mean())
        for name, model in (("speed", mean), ("power", rho * _cube(mean, variance)))
    )

    rng = np.random.default_rng(0)
    row = step_of(readings.index, data.times, data.step)
    used = readings.assign(row=row)[np.isin(row, data.shared)]
    series = _with_scatter(data, mean, variance, inside, used["speed"].to_numpy(), rng)
    series = _matched(series, weights, rho, speed, power)
    direction = np.where(series > 0, _directions(data, used, rng, notes), np.nan)
    frame = air.assign(speed=series, direction=direction).reindex(columns=QUANTITIES)

    count = len(data.speeds) if method == "conditional" else 1
    parts = _error_parts(data, trials[method], count)
    error = np.sqrt((parts**2).sum())
    weibull = _weibull(series, weights)
    notes += _method_notes(data, method, held_out)
    made = info("general", f"Simulated from {', '.join(data.table.index)} by long_term.")
    shear = usable_shear(site)
    return LongTerm(
        mean_speed=speed,
        mean_speed_interval=interval(speed, error["mean_speed"]),
        power_density=power,
        power_density_interval=interval(power, error["power_density"]),
        weibull=weibull,
        weibull_interval={
            "shape": interval(weibull["shape"], error["shape"]),
            "scale": interval(weibull["scale"], error["mean_speed"]),
        },
        uncertainty=parts,
        rose=_rose(frame, rho, weights, measured["direction"], inside, blocks),
        record=replace(site, frame=frame, sensors=(), notes=(made,)),
        method=method,
        held_out=held_out.rename_axis("method"),
        references=data.table,
        overlap=_overlap(data, trials[method]),
        shear=shear.exponent if shear else None,
        notes=(*site.notes, *notes),
        _weights=weights,
        _density=rho,
        _step=data.step,
    )


def _valid(record: Record, name: str) -> pd.DataFrame:
    frame = record.frame.reindex(columns=QUANTITIES).astype(float).dropna(subset="speed")
    if frame["speed"].nunique() < 2 or frame.index.nunique() < 2:
        raise ValueError(f"{name} needs speeds that vary, and has {len(frame):,} that do not")
    return frame


def _reference_frames(
    references: Record | Iterable[Record] | Mapping[str, Record],
    keep_suspect: bool,
    notes: list[Note],
) -> dict[str, pd.DataFrame]:
    """Return each reference's valid rows by a name of its own, and note what bears on its speed."""
    if isinstance(references, Mapping):
        given = [(str(name), record) for name, record in references.items()]
    else:
        many = references if isinstance(references, Iterable) else [references]
        given = [(getattr(record, "name", ""), record) for record in many]
    if not given or not all(isinstance(record, Record) for _, record in given):
        raise ValueError("references must be one or more Records: pass each through wc.read first")
    frames: dict[str, pd.DataFrame] = {}
    for number, (name, record) in enumerate(given, start=1):
        name = f"{name or 'reference'} {number}" if not name or name in frames else name
        with naming(name):
            sound = screen(record, keep_suspect=keep_suspect)
        frames[name] = _valid(sound, name)
        notes += [
            about(name, note)
            for place, note in enumerate(map(as_note, sound.notes))
            if (note.topic in ("speed", "direction", "time", "stuck") and note.level == "warning")
            or (place == 0 and note.topic == "file")  # which columns were read
        ]
    return frames


def _period_notes(data: Concurrent) -> list[Note]:
    days, whole = (rows.size * data.step / _DAY for rows in (data.shared, data.rows))
    if (months := data.times[data.rows].month.nunique()) < 12:
        raise ValueError(
            f"the references cover {months} of the 12 calendar months, which is too short for a "
            "long term; give the short record first, and the long ones as references"
        )
    notes = []
    if data.season_share < 0.9 or days < 270:
        text = (
            f"the overlap with the references is short: {days:.0f} days, covering "
            f"{data.season_share:.0%} of the seasons. The intervals allow for that, but a whole "
            "year is safer."
        )
        notes.append(warning("reference", text))
    if whole < 365 * (FEWEST_YEARS - 0.2):
        text = (
            f"the references cover only {whole / 365.25:.1f} years, where ten or more are usual. "
            "P90 assumes that a year's mean speed varies by 6%."
        )
        notes.append(warning("reference", text))
    return notes


def _season_weights(times: pd.DatetimeIndex) -> Array:
    """Give each calendar month its share of the year, whatever the gaps and the ends."""
    month = times.month.to_numpy() - 1
    length = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    return (length / length.sum() / np.bincount(month))[month]


def _blocks(data: Concurrent) -> np.ndarray:
    """Number the shared rows in equal blocks of about a month, and in no fewer than six."""
    n = data.shared.size
    return np.arange(n) * max(round(n * data.step / _DAY / 30.4), 6) // n


def _cube(mean: Array, variance: Array) -> Array:
    """Return the mean cube of a speed that scatters evenly about `mean`."""
    return mean * (mean**2 + 3 * variance)


def _held_out(data: Concurrent, predict: Method, blocks: np.ndarray) -> pd.DataFrame:
    """Return each shared row's speed and cube, beside those predicted without its block."""
    fold, (mean, variance) = blocks % _MOST_FOLDS, np.empty((2, blocks.size))
    for out in (fold == k for k in np.unique(fold)):
        mean[out], variance[out] = predict(data.shared[~out], data.shared[out])
    speed, cube = data.site["speed"].to_numpy()[data.shared], _cube(mean, variance)
    columns = {
        "block": blocks,
        "speed": speed,
        "cube": speed**3,
        "predicted_speed": mean,
        # Only the model's ratios are used, so a constant factor in its cubes does no harm.
        "predicted_cube": cube * np.mean(speed**3) / cube.mean(),
    }
    return pd.DataFrame(columns, data.times[data.shared])


def _block_errors(trial: pd.DataFrame) -> Array:
    """Return each block's relative errors in speed, in its cube, and in the Weibull's shape.

    Near a shape of 2, the shape falls by 1% for each 1% of growth in E[v³] / E[v]³.
    """
    means = trial.groupby("block").mean()
    speed, cube = (
        (means[f"predicted_{name}"] - means[name]) / means[name].mean()
        for name in ("speed", "cube")
    )
    return np.column_stack([speed, cube, 3 * speed - cube])


def _score(trial: pd.DataFrame) -> pd.Series:
    errors = np.sqrt(np.mean(_block_errors(trial)[:, :2] ** 2, axis=0))
    return pd.Series(errors, ["mean_speed", "power_density"])


def _chosen(held_out: pd.DataFrame) -> str:
    """A dozen months are a noisy judge, and are blind to drift, so it takes a third to win."""
    better = held_out.loc["variance-ratio"] < 2 / 3 * held_out.loc["conditional"]
    return "variance-ratio" if better.all() else "conditional"


def _error_parts(data: Concurrent, trial: pd.DataFrame, count: int) -> pd.DataFrame:
    """Return the relative standard errors from the weather, from drift, and from unseen seasons.

    The site drifts, and so does each of the `count` references, whose drifts partly cancel.
    Where the references drift apart more than is usual, the allowance grows in proportion.
    """
    errors = _block_errors(trial)
    # Differences between neighbouring blocks leave out the seasons' cycle, which a year cancels.
    weather = np.sqrt(np.mean(np.diff(errors, axis=0) ** 2, axis=0) / 2 / len(errors))
    drift = DRIFT * max(data.wander / _USUAL_WANDER, 1) * np.sqrt(1 + 1 / count)
    days = trial.groupby(trial.index.floor("D")).mean()
    daily = (days["predicted_speed"] - days["speed"]).std() / days["speed"].mean()
    parts = [
        weather,
        drift,
        UNSEEN_SEASONS * daily * (1 - data.season_share),
    ]
    return pd.DataFrame(parts, pd.Index(["weather", "drift", "seasons"], name="source"), _UNCERTAIN)


def _overlap(data: Concurrent, trial: pd.DataFrame) -> pd.DataFrame:
    months = trial.groupby(trial.index.to_period("M").rename("month"))
    return pd.DataFrame(
        {
            "days": months.size() * (data.step / _DAY),
            "measured": months["speed"].mean(),
            "predicted": months["predicted_speed"].mean(),
        }
    )


def _air(data: Concurrent) -> pd.DataFrame:
    """Return the site's air over the long term: the best reference's, shifted, or its months'."""
    times, shared = data.times, data.shared
    air = pd.DataFrame(index=times)
    for name in QUANTITIES[2:]:
        own = data.site[name].iloc[shared].dropna()
        if own.empty:
            continue
        monthly = own.groupby(own.index.month).mean().reindex(range(1, 13)).fillna(own.mean())
        air[name] = monthly.to_numpy()[times.month - 1]
        if name in data.air:
            air[name] = (data.air[name] + (own - data.air[name]).mean()).fillna(air[name])
    return air.iloc[data.rows]


def _with_scatter(
    data: Concurrent,
    mean: Array,
    variance: Array,
    inside: np.ndarray,
    measured: Array,
    rng: np.random.Generator,
) -> Array:
    """Add days of the model's real errors, and give the overlap the distribution of `measured`."""
    if variance.any():
        errors = (data.site["speed"].to_numpy()[data.shared] - mean[inside]) / variance[
            inside
        ] ** 0.5
        length, place = max(_DAY // data.step, 1), np.arange(mean.size)
        starts = rng.integers(errors.size, size=mean.size // length + 1)
        mean = (
            mean + variance**0.5 * errors[(starts[place // length] + place % length) % errors.size]
        )
    # Between its distinct values the measured distribution is joined by lines, to undo rounding.
    values, counts = np.unique(measured, return_counts=True)
    reached = (np.cumsum(counts) - np.where(values > 0, counts / 2, 0)) / measured.size
    chances = special.ndtr(np.linspace(-2.6, 2.6, 53))
    old, new = np.quantile(mean[inside], chances), np.interp(chances, reached, values)
    beyond = mean - np.clip(mean, old[0], old[-1])
    mapped = np.interp(mean, old, new) + beyond * measured.std() / mean[inside].std()
    return np.maximum(mapped, new[0] / 2)


def _matched(series: Array, weights: Array, rho: Array, speed: float, power: float) -> Array:
    """Return a·vᵇ, with a and b close to 1, such that it has this mean speed and power density."""

    def scaled(b: float) -> Array:
        bent = series**b
        return bent * speed / (weights @ bent)

    def excess(b: float) -> float:
        v = scaled(b)
        return float(weights @ (rho * v * v * v) / 2 / power - 1)

    return scaled(optimize.brentq(excess, 0.1, 4, xtol=1e-8))


def _directions(
    data: Concurrent, used: pd.DataFrame, rng: np.random.Generator, notes: list[Note]
) -> Array:
    """Turn the reference's direction as the site's was turned at a like time of the overlap."""
    used = used.dropna(subset="direction")
    if used.empty:
        return np.full(data.rows.size, np.nan)
    guide = next((row for row in data.directions if np.isnan(row).mean() < 0.5), data.directions[0])
    if np.isnan(guide).mean() >= 0.5:
        text = "that the long-term rose is like the measured one: the references lack directions."
        notes.append(assumed("direction", text))
    speed = data.speeds[0]
    kind = 3 * sector_of(guide) + np.digitize(speed, np.nanquantile(speed, [1 / 3, 2 / 3]))
    guide, row = np.nan_to_num(guide), used["row"].to_numpy()
    rounding = direction_rounding(used["direction"])
    donors, wanted = np.empty(data.rows.size, int), kind[data.rows]
    for k in np.unique(wanted):
        alike = np.flatnonzero(kind[row] == k)
        # Each donor serves equally often, which leaves the rose almost free of chance.
        order = rng.permutation(alike if alike.size else row.size)
        donors[wanted == k] = np.resize(order, np.count_nonzero(wanted == k))
    turn = rounding.tick - guide[row]
    within = rounding.step[donors] * rng.uniform(-0.5, 0.5, donors.size)
    return (guide[data.rows] + turn[donors] + within) % 360


def _weibull(series: Array, weights: Array) -> dict[str, float]:
    order = np.argsort(series)[np.count_nonzero(series == 0) :]
    reached = np.cumsum(weights[order]) / weights[order].sum()
    typical = series[order][np.searchsorted(reached, (np.arange(4000) + 0.5) / 4000)]
    return dict(fit_margin(typical, "weibull").params)


def _rose(
    frame: pd.DataFrame,
    rho: Array,
    weights: Array,
    measured: pd.Series,
    inside: np.ndarray,
    blocks: np.ndarray,
) -> pd.DataFrame:
    columns = ["frequency", "low", "high", "mean_speed", "power_density"]
    degrees = frame["direction"].to_numpy()
    known = ~np.isnan(degrees)
    if not known.any():
        return pd.DataFrame(columns=columns, dtype=float).rename_axis("direction")
    rose = sector_power_density(frame["speed"], degrees, rho, weights=weights, mean_speed=True)
    both = known[inside] & measured.notna().to_numpy()
    seen, made = (
        np.eye(13)[sector_of(d[both])][:, :12] for d in (measured.to_numpy(), degrees[inside])
    )
    by_block = pd.DataFrame(seen - made).groupby(blocks[both]).mean()
    left, right = (
        sector_shares((degrees[known] + turn) % 360, sectors=12, weights=weights[known])
        for turn in (-_VANE_DRIFT, _VANE_DRIFT)
    )
    reach = Z90 * np.hypot(by_block.sem().fillna(0).to_numpy(), (right - left) / 2)
    rose["low"], rose["high"] = (np.clip(rose["frequency"] + x, 0, 1) for x in (-reach, reach))
    return rose[columns]


def _method_notes(data: Concurrent, method: str, held_out: pd.DataFrame) -> list[Note]:
    first, last = data.times[data.rows[[0, -1]]]
    names = data.table.index if method == "conditional" else data.table.index[:1]
    errors = held_out["mean_speed"]
    return [
        info(
            "reference",
            f"The long term is {first:%Y-%m-%d} to {last:%Y-%m-%d}, by the {method} method on "
            f"{', '.join(names)}, from {data.shared.size * data.step / _DAY:,.0f} days of overlap. "
            f"Held-out blocks' mean speeds were missed by {errors['conditional']:.1%} with the "
            f"conditional method, and {errors['variance-ratio']:.1%} with the variance ratio.",
        ),
        info(
            "reference",
            "The long-term intervals, P50 and P90 leave out the errors of the anemometer, the "
            "shear and the power curve, all losses, and any change of climate.",
        ),
    ]
