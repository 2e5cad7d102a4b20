"""What `site` and `batch` share: a site's model, margins, shear, energy and long term."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from windcopula._arrays import Array
from windcopula._notes import Note, as_note, assumed, info, warning
from windcopula._threads import one_thread
from windcopula.energy import HOURS_A_YEAR, PowerCurve, hub_speed
from windcopula.joint import Cells, to_cells
from windcopula.longterm import LongTerm
from windcopula.longterm.estimate import correct
from windcopula.margins import FittedMargin, fit_margin
from windcopula.mast import Period, Shear, turbulence_intensity
from windcopula.mast.faults import in_order
from windcopula.mast.profile import usable_shear
from windcopula.power import sector_power_density
from windcopula.records import Record, examples
from windcopula.records.checks import warnings_of_bias
from windcopula.rounding import Rounding
from windcopula.site.fit import fit_cells
from windcopula.site.model import SiteModel
from windcopula.site.notes import lopsided_notes
from windcopula.site.readings import prepare
from windcopula.uncertainty import mean_interval, month_weights

USUAL_TURBINE = "NREL 5 MW"
USUAL_HEIGHT = 10.0  # m, the World Meteorological Organization's standard for anemometers
USUAL_SHEAR = 1 / 7
_UNEVEN = 1.2  # the fullest calendar month's readings a day, over the thinnest's


@dataclass(frozen=True, eq=False)
class Settings:
    """The analyst's choices, each as the ``site`` command's option of that name.

    Where `height` or `shear` is None, the record's stands in, or else a stated assumption.
    """

    turbine: PowerCurve = field(
        default_factory=lambda: PowerCurve(**examples.turbine(USUAL_TURBINE))
    )
    height: float | None = None
    shear: float | None = None
    calm_threshold: float = 0.0
    speed_resolution: float | None = None
    direction_resolution: float | None = None
    start: str | None = None
    end: str | None = None
    exclude: tuple[Period, ...] = ()
    keep_suspect: bool = False


@dataclass(frozen=True, eq=False)
class SiteAnalysis:
    """A screened record, its model, and what follows from both.

    `readings` is the frame of :class:`windcopula.site.readings.Readings`, and `cells` has the
    rounding of those that are not calm.
    """

    record: Record
    settings: Settings
    model: SiteModel
    readings: pd.DataFrame
    cells: Cells
    long_term: LongTerm | None = None

    @property
    def height(self) -> float:
        """The anemometer's height in metres, known or assumed."""
        return USUAL_HEIGHT if self.record.height is None else self.record.height

    @cached_property
    def profile(self) -> Shear | None:
        """The shear that the record's heights give."""
        return usable_shear(self.record)

    @property
    def shear(self) -> float:
        """The power law's exponent: given, measured or assumed."""
        if self.settings.shear is not None:
            return self.settings.shear
        return self.profile.exponent if self.profile else USUAL_SHEAR

    @cached_property
    def turbulence(self) -> pd.DataFrame | None:
        """The turbulence intensity by speed, where the record has a standard deviation."""
        try:
            return turbulence_intensity(self.record)
        except ValueError:
            return None

    @cached_property
    def windy(self) -> Rounding:
        """The speeds that are not calm, each with its rounding step."""
        low, high = self.cells.speeds[self.cells.row].T
        return Rounding((low + high) / 2, (high - low).round(5))

    @cached_property
    def direction_steps(self) -> Array:
        """Each reading's rounding step in degrees; 1 where it has no direction."""
        widths = np.where(self.cells.directed, np.diff(self.cells.arcs)[:, 0].round(5), 1)
        steps = np.ones(len(self.readings))
        steps[~self.readings["calm"]] = widths[self.cells.column]
        return steps

    @cached_property
    def even_months(self) -> Array | None:
        """Weights that make the calendar months equal; None unless all twelve have readings."""
        times = self.readings.index
        return month_weights(times.to_numpy()) if times.month.nunique() == 12 else None

    @cached_property
    def weights(self) -> Array | None:
        """The headline's weights: `even_months` if coverage is uneven, and otherwise None."""
        times = self.readings.index
        daily = np.bincount(times.month, 1 / times.days_in_month.to_numpy())[1:]
        return self.even_months if daily.max() > _UNEVEN * daily.min() else None

    def margin(self, family: str) -> FittedMargin | None:
        """Fit a family to the speeds that are not calm; None if its likelihood has no maximum."""
        try:
            return fit_margin(self.windy.tick, family, resolution=self.windy.step)
        except ValueError:
            return None

    def at_hub(self, shear: float) -> Array:
        """Return each reading's speed at the turbine's hub, in m/s."""
        hub = self.settings.turbine.hub_height
        return hub_speed(self.readings["speed"], self.height, hub, shear)

    def yearly_mwh(self, shear: float) -> Array:
        """Return the energy of a year spent at each reading."""
        output = self.settings.turbine.output(self.at_hub(shear), self.readings["air_density"])
        return output * HOURS_A_YEAR / 1e6

    def capacity_factor(self, mwh: float) -> float:
        """Return a year's energy as a share of the most that the turbine could make."""
        return mwh * 1e6 / HOURS_A_YEAR / self.settings.turbine.rated_power

    @cached_property
    @one_thread
    def summary(self) -> dict[str, Any]:
        """What ``windcopula site --json`` prints. A figure that the record cannot give is None."""
        model, weibull, rates = self.model, self.margin("weibull"), self.yearly_mwh(self.shear)
        low, high = model.power_density_interval or (None, None)
        sectors, energy = self.sectors(), self._energy(rates)
        summary = {
            "name": model.name,
            "n": model.n,
            "start": model.start.isoformat(),
            "end": model.end.isoformat(),
            "elevation": self.record.elevation,
            "headline": self._headline(rates, energy, sectors),
            "mean_speed": model.mean_speed,
            "calm_share": model.calm_share,
            "air_density": model.air_density,
            "power_density": {
                "observed": model.observed_power_density,
                "model": model.power_density,
                "model_rounded": model.rounded_power_density,
                "low": low,
                "high": high,
                "standard_air": model.standard_air_power_density,
            },
            "month_weighted": self._month_weighted(rates),
            "weibull": dict(weibull.params) if weibull else {"shape": None, "scale": None},
            "prevailing_direction": _commonest(sectors)["direction"],
            "energy": energy,
            "sectors": sectors,
            "profile": None,
            "turbulence": [] if self.turbulence is None else _rows(self.turbulence),
        }
        if profile := self.profile:
            heights = _rows(profile.profile)
            summary["profile"] = {"shear": profile.exponent, "n": profile.n, "heights": heights}
        if self.long_term:
            summary["long_term"] = self._long_term(self.long_term)
        return summary | {"notes": self._notes(summary["headline"])}

    def sectors(self, weights: Array | None = None) -> list[dict[str, Any]]:
        """Split the readings among 12 sectors. Shares are of all readings, calms included."""
        if not self.model.has_direction:
            return []
        table = sector_power_density(
            *(self.readings[name] for name in ("speed", "direction", "air_density")),
            resolution=self.direction_steps,
            weights=weights,
            mean_speed=True,
        )
        return _rows(table[["frequency", "mean_speed", "power_density"]].rename_axis("direction"))

    def _interval(self, values: Array, weights: Array | None) -> tuple[float | None, float | None]:
        try:
            found = mean_interval(values, self.readings.index.to_numpy(), weights=weights)
        except ValueError:  # The record is too short, or the turbine never turns.
            return None, None
        return found.low, found.high

    def _headline(
        self, rates: Array, energy: dict[str, Any], sectors: list[dict[str, Any]]
    ) -> dict[str, Any]:
        weights, readings = self.weights, self.readings

        def mean(values: Array | pd.Series) -> float:
            return float(np.average(values, weights=weights))

        low, high = self.model.power_density_interval or (None, None)
        low_mwh, high_mwh = energy["low_mwh"], energy["high_mwh"]
        if weights is not None:
            low, high = self._interval(readings["power_density"].to_numpy(), weights)
            low_mwh, high_mwh = self._interval(rates, weights)
            sectors = self.sectors(weights)
        return {
            "basis": "readings" if weights is None else "months",
            "mean_speed": mean(readings["speed"]),
            "calm_share": mean(readings["calm"]),
            "air_density": mean(readings["air_density"]),
            "power_density": mean(readings["power_density"]),
            "low": low,
            "high": high,
            "energy_mwh": mean(rates),
            "low_mwh": low_mwh,
            "high_mwh": high_mwh,
            "capacity_factor": self.capacity_factor(mean(rates)),
            "prevailing_direction": _commonest(sectors)["direction"],
            "prevailing_share": _commonest(sectors)["frequency"],
        }

    def _month_weighted(self, rates: Array) -> dict[str, float | None]:
        speed, power = self.readings["speed"], self.readings["power_density"]
        columns = {"mean_speed": speed, "power_density": power, "energy_mwh": rates}
        if self.even_months is None:
            return dict.fromkeys(columns)
        return {name: float(self.even_months @ values) for name, values in columns.items()}

    def _energy(self, rates: Array) -> dict[str, Any]:
        turbine, given = self.settings.turbine, self.settings.shear is not None
        modelled = self.model.annual_energy(turbine, height=self.height, shear=self.shear)
        low, high = self._interval(rates, None)
        return {
            "turbine": turbine.name,
            "height": self.height,
            "hub_height": turbine.hub_height,
            "shear": self.shear,
            "shear_source": "given" if given else "measured" if self.profile else "assumed",
            "observed_mwh": float(rates.mean()),
            "model_mwh": modelled.annual_mwh,
            "low_mwh": low,
            "high_mwh": high,
            "capacity_factor": self.capacity_factor(float(rates.mean())),
        }

    def _long_term(self, found: LongTerm) -> dict[str, Any]:
        energy = found.annual_energy(self.settings.turbine, height=self.height, shear=self.shear)
        times = found.record.frame.index
        return {
            "method": found.method,
            "start": times[0].isoformat(),
            "end": times[-1].isoformat(),
            "overlap_days": float(found.overlap["days"].sum()),
            "references": _rows(found.references.rename_axis("name")),
            "held_out": _rows(found.held_out),
            "uncertainty": _rows(found.uncertainty),
            "mean_speed": found.mean_speed,
            "mean_speed_interval": list(found.mean_speed_interval),
            "power_density": found.power_density,
            "power_density_interval": list(found.power_density_interval),
            "weibull": found.weibull
            | {f"{name}_interval": list(ends) for name, ends in found.weibull_interval.items()},
            "sectors": _rows(found.rose),
            "energy": {
                "annual_mwh": energy.annual_mwh,
                "interval": list(energy.interval),
                "capacity_factor": energy.capacity_factor,
                "variability": energy.variability,
                "exceedance": _rows(energy.exceedance),
            },
        }

    def _notes(self, headline: dict[str, Any]) -> list[Note]:
        notes = [*self.model.notes, *self.settings.turbine.notes, *self._energy_notes()]
        if self.weights is not None:
            counts = self.readings.index.month_name().value_counts()
            text = (
                "The headline figures, energy included, weight the calendar months equally: "
                f"{counts.index[0]} has {counts.iloc[0]:,} readings, and {counts.index[-1]} has "
                f"{counts.iloc[-1]:,}."
            )
            notes.append(Note(text, "assumption", "coverage"))
            if headline["low"] is not None:
                low, mean, high = (headline[name] for name in ("low", "power_density", "high"))
                lopsided = lopsided_notes(low, mean, high, self.readings["power_density"])
                notes += [note for note in lopsided if note not in notes]
        if self.long_term:
            notes += [note for note in self.long_term.notes if note not in notes]
        return list(map(as_note, notes))

    def _energy_notes(self) -> list[Note]:
        notes, hub, profile = [], self.settings.turbine.hub_height, self.profile
        if self.record.height is None:
            text = (
                f"for energy that the anemometer is {self.height:g} m above the ground, as at most "
                "weather stations. On a taller mast this overstates the energy: give --height."
            )
            notes.append(assumed("height", text))
        if self.settings.shear is not None or hub == self.height:
            return notes
        carried = f"from {self.height:g} m to the hub at {hub:g} m"
        if profile is None:
            text = f"a shear exponent of 1/7, for open and level land, {carried}"
            return [*notes, assumed("energy", f"{text}; if you know the site's, give --shear.")]
        heights = ", ".join(f"{height:g}" for height in profile.profile.index)
        text = f"a shear exponent of {profile.exponent:.3f} at {heights} m, and used it {carried}"
        notes.append(info("energy", f"Measured {text}."))
        if not 0 <= profile.exponent <= 0.5:
            text = "the measured shear is unusual. Check the heights, and the sensors' calibration."
            notes.append(warning("energy", text))
        return notes


def _rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a table's rows, with its index, as JSON holds them."""
    table = table.reset_index().astype(object)
    return table.where(table.notna(), None).to_dict("records")


def _commonest(sectors: list[dict[str, Any]]) -> dict[str, Any]:
    nothing = {"direction": None, "frequency": None}
    return max(sectors, key=lambda sector: sector["frequency"], default=nothing)


@one_thread
def analyse_site(
    record: Record, settings: Settings, references: Sequence[Record] = (), *, method: str = "auto"
) -> SiteAnalysis:
    """Screen and prepare the readings once, fit the model, and correct it by any `references`."""
    prepared = prepare(
        _as_asked(in_order(record), settings),
        calm_threshold=settings.calm_threshold,
        keep_suspect=settings.keep_suspect,
        exclude=settings.exclude,
    )
    record, readings = prepared.record, prepared.frame
    cells = to_cells(
        readings["speed"],
        readings["direction"],
        readings.index,
        speed_resolution=settings.speed_resolution,
        direction_resolution=settings.direction_resolution,
        calm_threshold=settings.calm_threshold,
    )
    found = None
    if references:  # before the fit, so that a useless reference is refused at once
        found = correct(record, references, method=method, keep_suspect=settings.keep_suspect)
    return SiteAnalysis(record, settings, fit_cells(prepared, cells), readings, cells, found)


def _as_asked(record: Record, settings: Settings) -> Record:
    """Apply the period and the height that the analyst gave."""
    notes = list(record.notes)
    if (settings.start, settings.end) != (None, None):
        rows, record = len(record.frame), record[settings.start : settings.end]
        first, last = record.frame.index[[0, -1]]
        kept = f"Kept {len(record.frame):,} of {rows:,} rows, as asked: {first} to {last}."
        notes = [note for note in notes if as_note(note).topic not in ("coverage", "stuck")]
        bias = warnings_of_bias(record.frame.reindex(columns=["speed", "direction"]))
        notes += [info("time", kept), *(note for note in bias if note not in notes)]
    if settings.height is not None and record.height not in (None, settings.height):
        text = f"a height of {settings.height:g} m as asked, in place of the file's"
        notes.append(assumed("height", f"{text} {record.height:g} m."))
    height = record.height if settings.height is None else settings.height
    return replace(record, height=height, notes=tuple(notes))
