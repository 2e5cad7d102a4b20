"""Put a site and its references on one clock, and look for what would spoil the correction."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from windcopula._arrays import Array
from windcopula._notes import Note, info, warning
from windcopula.longterm.drift import find_drift, overlap_step

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_FEWEST_DAYS = 28
_WIDEST_OFFSET = pd.Timedelta(hours=26)
# Correlations of daily means with the site's.
_UNRELATED, _USELESS, _WEAK = 0.3, 0.5, 0.8
_WEAK_BY_STEP = 0.7  # likewise for single readings, which agree less


@dataclass(frozen=True, eq=False)
class Concurrent:
    """A site and its references at the same `times`, which are `step` apart.

    `site` has the means of the site's readings in each step, and NaN where it was not measured.
    `speeds`, `directions` and `drift` have a row for each reference, the best first. A gap in one
    is filled from the others. `drift` and `wander` are as `find_drift` returns them.
    `air` is the best one's temperature and pressure, and `table` describes each.
    """

    times: pd.DatetimeIndex
    step: pd.Timedelta
    site: pd.DataFrame
    speeds: Array
    directions: Array
    drift: Array
    wander: float
    air: pd.DataFrame
    table: pd.DataFrame

    @cached_property
    def rows(self) -> np.ndarray:
        """The rows at which the references have a speed."""
        return np.flatnonzero(~np.isnan(self.speeds[0]))

    @cached_property
    def shared(self) -> np.ndarray:
        """The rows at which the site has one too."""
        return np.flatnonzero(~np.isnan(self.speeds[0] + self.site["speed"].to_numpy()))

    @cached_property
    def season_share(self) -> float:
        """How much of the year's cycle the shared rows cover. Half of a month stands for it."""
        days = np.bincount(self.times[self.shared].month) * (self.step / _DAY)
        return float(np.minimum(days / 14, 1).sum() / 12)


def line_up(
    site: pd.DataFrame, references: dict[str, pd.DataFrame]
) -> tuple[Concurrent, list[Note]]:
    """Average frames of valid speeds to the coarsest step, over the references' common period."""
    times, step, notes = _clock(site, references)
    means = _averaged(site, times, step)
    y, day = means["speed"].to_numpy(), ((times - times[0]) // _DAY).to_numpy()
    frames, rows = {}, {}
    for name, readings in references.items():
        frame = _averaged(readings, times, step)
        _check_overlap(name, np.count_nonzero(~np.isnan(y + frame["speed"])) * (step / _DAY))
        lag = _clock_offset(y, frame["speed"].to_numpy(), step)
        frames[name] = frame.shift(lag)
        pair = pd.DataFrame({"site": y, "reference": frames[name]["speed"].to_numpy()}).dropna()
        rows[name] = {
            "correlation": pair.corr().iloc[0, 1],
            "daily_correlation": pair.groupby(day[pair.index]).mean().corr().iloc[0, 1],
            "offset_hours": lag * step / _HOUR,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").fillna(0).rename_axis("reference")
    table = _related(table.sort_values("correlation", ascending=False, kind="stable"), notes)
    notes += [
        warning(
            "time",
            f"the site follows {name} best with an offset of {hours:+g} h, so that was added to "
            "the reference's times. Check both clocks; weather also takes hours to travel.",
        )
        for name, hours in table["offset_hours"].items()
        if hours
    ]

    speeds, directions = (
        np.array([frames[name][column] for name in table.index])
        for column in ("speed", "direction")
    )
    notes += [
        info("reference", f"{name} has no direction for {share:.0%} of its winds.")
        for name, v, degrees in zip(table.index, speeds, directions, strict=True)
        if 0.1 <= (share := np.isnan(degrees[v > 0]).mean()) < 1
    ]
    speeds, directions = _filled(speeds, directions, list(table.index), notes)
    drift, wander, changes = find_drift(speeds, directions, times, list(table.index))
    air = frames[table.index[0]].filter(["temperature", "pressure"])
    data = Concurrent(times, step, means, speeds, directions, drift, wander, air, table)
    both = data.shared
    mended = speeds[:, both] / (1 + drift[:, both])
    changes += overlap_step(y[both], mended, directions[:, both], times[both])
    return data, notes + changes


def _clock(
    site: pd.DataFrame, references: dict[str, pd.DataFrame]
) -> tuple[pd.DatetimeIndex, pd.Timedelta, list[Note]]:
    frames = [*references.values(), site]
    steps = [_step(frame.index) for frame in frames]
    step, notes = max(steps), []
    if step > 1.05 * _DAY:
        raise ValueError(f"readings must be at most a day apart, not {step / _DAY:.0f} days")
    starts, ends = ([frame.index[i] for frame in references.values()] for i in (0, -1))
    start, end = max(starts), min(ends)
    if site.index[0] > end or site.index[-1] < start or end <= start:
        spans = [
            f"{name} runs from {frame.index[0]:%Y-%m-%d} to {frame.index[-1]:%Y-%m-%d}"
            for name, frame in {"the site": site, **references}.items()
        ]
        raise ValueError(f"the site and its references do not overlap: {'; '.join(spans)}")
    if (max(ends) - min(starts)) - (end - start) > 365 * _DAY:
        text = f"the references share only {start:%Y-%m-%d} to {end:%Y-%m-%d}, so that is the long"
        notes.append(warning("reference", f"{text} term. Leave out the shortest to lengthen it."))
    if min(steps) < step:
        text = f"The records were compared as means over {step / _HOUR:g} h, their coarsest step."
        notes.append(info("time", text))
    coarsest = frames[steps.index(step)].index
    phase = pd.Series(coarsest - coarsest.floor(step)).mode().iloc[0]
    times = pd.date_range((start - phase).round(step) + phase, end, freq=step, name="time")
    return times, step, notes


def _step(stamps: pd.DatetimeIndex) -> pd.Timedelta:
    """Return the usual step; a clock that jitters by seconds counts in whole minutes."""
    gaps = np.diff(stamps.to_numpy()) / np.timedelta64(1, "s")
    seconds = np.quantile(gaps[gaps > 0], 0.5, method="lower")
    return pd.Timedelta(seconds=seconds if seconds < 50 else 60 * round(seconds / 60))


def step_of(stamps: pd.DatetimeIndex, times: pd.DatetimeIndex, step: pd.Timedelta) -> np.ndarray:
    """Return the row of `times` that each reading belongs to. It may lie outside them."""
    return ((stamps - times[0] + _step(stamps) / 2) // step).to_numpy()


def _averaged(frame: pd.DataFrame, times: pd.DatetimeIndex, step: pd.Timedelta) -> pd.DataFrame:
    """Return the mean in each step that has two thirds of its readings; directions as vectors."""
    rows, needed = step_of(frame.index, times, step), 0.66 * (step / _step(frame.index))
    if needed <= 1 and np.diff(rows).all():
        means = frame.set_axis(rows)
    else:
        angle, speed = np.radians(frame["direction"]), frame["speed"]
        groups = frame.assign(east=np.sin(angle) * speed, north=np.cos(angle) * speed).groupby(rows)
        means = groups.mean()[groups.size() >= needed]
        angle = np.arctan2(means.pop("east"), means.pop("north"))
        means["direction"] = np.degrees(angle).round(6) % 360
    return means.reindex(range(len(times))).set_axis(times)


def _check_overlap(name: str, days: float) -> None:
    if days < _FEWEST_DAYS:
        raise ValueError(
            f"the overlap with {name} is too short: {int(days)} days of readings, where "
            f"{_FEWEST_DAYS} are needed and a year is usual"
        )


def _clock_offset(y: Array, x: Array, step: pd.Timedelta) -> int:
    """Return the steps by which to delay the reference `x`, or 0 if no delay clearly helps."""
    reach, rows = max(_WIDEST_OFFSET // step, 2), np.flatnonzero(~np.isnan(y))
    rows = rows[:: rows.size // 10_000 + 1]
    lags = np.arange(-reach, reach + 1)
    padded, r = np.pad(x, reach, constant_values=np.nan), np.zeros(lags.size)
    for i, lag in enumerate(lags):
        a, b = y[rows], padded[rows + reach - lag]
        a, b = (v[~np.isnan(b)] - v[~np.isnan(b)].mean() for v in (a, b))
        r[i] = a @ b / (np.sqrt((a @ a) * (b @ b)) or np.inf)
    best = int(r.argmax())
    # Weather alone can take an hour or two from one place to the next, and then the gain is small.
    gain = 1 - (1 - r[best] ** 2) / max(1 - max(r[reach], 0) ** 2, 1e-12)
    needed = 0.02 if abs(lags[best]) * step > 2 * _HOUR else 0.1
    return int(lags[best]) if gain > needed else 0


def _related(table: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """Return the references that are worth using."""
    daily = table["daily_correlation"]
    best = f"its daily means have a correlation of {daily.max():.2f} with those of {daily.idxmax()}"
    if daily.max() < _UNRELATED:
        raise ValueError(
            f"the site is too weakly related to any reference: {best}, and {_UNRELATED} is the "
            "least that can be used. Check the dates, or choose a nearer reference"
        )
    if daily.max() < _WEAK or table["correlation"].max() < _WEAK_BY_STEP:
        text = (
            f"the site is only weakly related to any reference: {best}, and its readings at most "
            f"{table['correlation'].max():.2f}, where {_WEAK} and {_WEAK_BY_STEP} are wanted."
        )
        notes.append(warning("reference", text))
    useful = daily >= min(_USELESS, daily.max())
    notes += [
        warning("reference", f"{name} was left out, for a weak correlation of {r:.2f} by day.")
        for name, r in daily[~useful].items()
    ]
    return table[useful]


def _filled(
    speeds: Array, directions: Array, names: Sequence[str], notes: list[Note]
) -> tuple[Array, Array]:
    """Fill each reference's gaps with the others' mean speed, to scale, and best direction."""
    missing = np.isnan(speeds)
    if not missing.any():
        return speeds, directions
    level = np.nanmean(speeds, axis=1, keepdims=True)
    common = pd.DataFrame((speeds / level).T).mean(axis=1).to_numpy()
    borrowed = pd.DataFrame(directions).bfill().to_numpy()[0]
    notes += [
        info("reference", f"{name} lacks {share:.0%} of its speeds, which the others filled in.")
        for name, share in zip(names, (missing & ~np.isnan(common)).mean(axis=1), strict=True)
        if share >= 0.01
    ]
    if (share := np.isnan(common).mean()) >= 0.1:
        text = f"no reference has a speed for {share:.0%} of the long term, which is left out."
        notes.append(warning("reference", f"{text} That is a bias if the gaps favour some hours."))
    return np.where(missing, level * common, speeds), np.where(missing, borrowed, directions)
