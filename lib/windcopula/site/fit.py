"""From a record to its site model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from windcopula._arrays import Array
from windcopula._notes import Note, info, warning
from windcopula._threads import one_thread
from windcopula.air import STANDARD_DENSITY, fit_density
from windcopula.joint import Cells, RegimeMixture, fit_mixture, to_cells
from windcopula.records import Record
from windcopula.records.wording import counted
from windcopula.site.model import SiteModel
from windcopula.site.notes import cell_notes, fit_notes, lopsided_notes, season_notes
from windcopula.site.readings import Readings, prepare
from windcopula.uncertainty import mean_interval


def fit_site(
    record: Record,
    *,
    speed_resolution: float | None = None,
    direction_resolution: float | None = None,
    calm_threshold: float = 0.0,
    components: int | None = None,
    keep_suspect: bool = False,
) -> SiteModel:
    """Fit a joint model of speed, direction and air density to one station's record.

    Each reading counts as the interval that it was rounded from, calms have their own
    probability, and the model is periodic in direction, so north plays no part in the fit. The
    result is the same every time.

    Parameters
    ----------
    record
        From :func:`windcopula.read`. Only speed is needed; the model's notes say what was assumed
        in place of the rest.
    speed_resolution, direction_resolution
        The rounding steps, in m/s and in degrees. By default each reading's step is detected.
        Readings that are much finer than a stated step are rounded to it.
    calm_threshold
        Speeds under this, in m/s, count as calm. They keep their value in the record's means.
    components
        The number of regimes. By default it is the one of 1, 2, 4, ..., 32 that best predicts
        held-out weeks.
    keep_suspect
        Keep the stuck spells and spikes that :func:`windcopula.mast.screen` would set aside.

    Raises
    ------
    ValueError
        If fewer than 30 readings have wind, or their speed is constant.

    Examples
    --------
    >>> from windcopula.records import examples
    >>> model = fit_site(examples.ohare())
    >>> round(model.power_density), round(model.observed_power_density)
    (103, 103)
    """
    prepared = prepare(record, calm_threshold=calm_threshold, keep_suspect=keep_suspect)
    cells = to_cells(
        prepared.frame["speed"],
        prepared.frame["direction"],
        prepared.frame.index,
        speed_resolution=speed_resolution,
        direction_resolution=direction_resolution,
        calm_threshold=calm_threshold,
    )
    return fit_cells(prepared, cells, components=components)


@one_thread
def fit_cells(prepared: Readings, cells: Cells, *, components: int | None = None) -> SiteModel:
    """Fit the model to prepared readings, whose cells the caller has and may use again."""
    record, readings = prepared.record, prepared.frame
    speed, direction, density, power = (
        readings[name].to_numpy() for name in ("speed", "direction", "air_density", "power_density")
    )
    calm = readings["calm"].to_numpy()
    interval, interval_notes = _interval(readings["power_density"])
    wind = fit_mixture(cells, components=components)
    model = SiteModel(
        name=record.name,
        n=speed.size,
        start=readings.index.min(),
        end=readings.index.max(),
        height=record.height,
        mean_speed=float(speed.mean()),
        calm_share=float(calm.mean()),
        air_density=float(density.mean()),
        observed_power_density=float(power.mean()),
        standard_air_power_density=float(STANDARD_DENSITY * np.mean(speed**3) / 2),
        power_density_interval=interval,
        has_direction=bool(cells.directed.any()),
        notes=(),
        _wind=wind,
        _air=fit_density(density, speed, direction),
    )
    # The model gives a calm no power, though a reading under the calm threshold has some.
    rounded = model.power_density * _inflation(wind, cells, speed[~calm]) + np.mean(power * calm)
    notes = (
        *record.notes,
        *cell_notes(cells),
        *prepared.notes,
        *interval_notes,
        *season_notes(power, readings.index),
        *fit_notes(model.power_density, rounded, model.observed_power_density),
    )
    return replace(model, notes=notes, rounded_power_density=float(rounded))


def _inflation(wind: RegimeMixture, cells: Cells, speed: Array) -> float:
    """Return the factor by which the model's mean cube grows when rounded as these speeds were."""
    low, high = cells.speeds[cells.row].T
    steps, off_tick = (high - low).round(5), np.abs(speed - (low + high) / 2)
    cube = 0.0
    for step in np.unique(steps):
        # A stated step may be coarser than the readings, whose mean is then of unrounded speeds.
        rounded = off_tick[steps == step].mean() < step / 8
        own = wind.mean_cube(resolution=step) if rounded else wind.mean_cube()
        cube += np.mean(steps == step) * own
    return cube / wind.mean_cube()


def _interval(power: pd.Series) -> tuple[tuple[float, float] | None, list[Note]]:
    try:
        found = mean_interval(power, power.index.to_numpy())
    except ValueError as reason:
        return None, [warning("model", f"power density has no interval, because {reason}.")]
    text = (
        f"The 90% interval resamples blocks of {counted(int(found.block_days), 'day')}. It leaves "
        "out instrument error, and year-to-year variation that the record is too short to show."
    )
    notes = [info("model", text), *lopsided_notes(found.low, found.estimate, found.high, power)]
    return (found.low, found.high), notes
