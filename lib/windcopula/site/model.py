"""The fitted model of a site, and what follows from it."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windcopula import energy
from windcopula._arrays import Array, Seed
from windcopula._display import Shown
from windcopula._files import PathLike, write_text
from windcopula._notes import as_note
from windcopula._scalars import seeded, whole
from windcopula.air import DensityModel
from windcopula.directions import sector_centres, sector_edges
from windcopula.joint import RegimeMixture, tab_text
from windcopula.joint.cells import FASTEST, arcs_between
from windcopula.records import examples

# Means are sums over cells this fine.
_SPEED_EDGES = np.linspace(0, FASTEST, 3001)
_ARC = 5.0


@dataclass(frozen=True, eq=False)
class SiteModel(Shown):
    r"""Speed, direction and air density at one site, as :func:`windcopula.fit_site` returns them.

    The wind is calm with probability `calm_share`. Otherwise it comes from one of several
    regimes, each a Weibull speed above the calm limit times a von Mises direction:

    .. math:: f(v, \phi) = \sum_j w_j\, f_W(v; k_j, A_j)\, f_M(\phi; \mu_j, \kappa_j).

    Air density is a smooth function of speed and direction, with normal scatter.

    Attributes
    ----------
    name
        The record's name.
    n
        The number of valid speeds, calms included.
    start, end
        The times of the first and the last.
    height
        The anemometer's height in metres, or None.
    mean_speed
        The record's mean in m/s, calms included.
    calm_share
        The share of calm readings.
    air_density
        The record's mean in kg/m³.
    observed_power_density
        The record's mean of ½ρv³ in W/m².
    standard_air_power_density
        The same with ρ = 1.225 kg/m³.
    power_density_interval
        The low and high ends of a 90% block-bootstrap interval around the observed power density,
        or None if the record is too short. It leaves out instrument error, and any variation
        from year to year that the record is too short to show. Where a few storms bring much of
        the power, its high end can be several times the estimate, and a note says so; see
        :func:`windcopula.uncertainty.mean_interval`.
    has_direction
        False if the record had no directions; the model then describes speed alone.
    notes
        The record's notes, then what the fit assumed or detected.
    rounded_power_density
        The model's power density in W/m² when its speeds are rounded as the readings were.
        Rounding inflates a mean cube, so this is the figure to set beside the observed one. It is
        None if the model was saved without it.

    Examples
    --------
    >>> import windcopula as wc
    >>> model = wc.fit_site(examples.ohare(), components=8)
    >>> model.by_sector(4)["frequency"].round(2).tolist()
    [0.22, 0.15, 0.27, 0.31]
    """

    _drawn_by = "joint.site"

    name: str
    n: int
    start: pd.Timestamp
    end: pd.Timestamp
    height: float | None
    mean_speed: float
    calm_share: float
    air_density: float
    observed_power_density: float
    standard_air_power_density: float
    power_density_interval: tuple[float, float] | None
    has_direction: bool
    notes: tuple[str, ...] = field(repr=False)
    _wind: RegimeMixture = field(repr=False)
    _air: DensityModel = field(repr=False)
    rounded_power_density: float | None = field(default=None, repr=False)

    @property
    def power_density(self) -> float:
        """The model's mean of ½ρv³, in W/m², before any rounding. Calms count, with no power."""
        probability, speed, density = self._grid(1)
        return float(np.sum(probability * density * speed**3) / 2)

    def cell_probability(self, speed_edges: ArrayLike, direction_edges: ArrayLike) -> Array:
        """Return the probability of each cell, given that the wind is not calm.

        Parameters
        ----------
        speed_edges
            Increasing speeds in m/s; the last may be ``np.inf``.
        direction_edges
            Increasing degrees, spanning up to one turn. They may start anywhere: -15, 15, ..., 345
            are the usual 12 sectors.

        Returns
        -------
        numpy.ndarray
            A row for each interval of speed, and a column for each of direction.
        """
        if np.diff(arcs_between(direction_edges)).min() < 360 - 1e-6:
            self._need_direction()
        return self._wind.cell_probability(speed_edges, direction_edges)

    def sample(self, n: int, *, rng: Seed = None) -> pd.DataFrame:
        """Simulate `n` readings of ``speed``, ``direction`` and ``air_density``.

        The rows are independent, so they are not a time series. Calms have no direction.
        """
        rng = seeded(rng)
        speed, direction = self._wind.sample(whole(n, "n", at_least=0), rng=rng)
        speed[rng.random(n) < self.calm_share] = 0
        direction[(speed == 0) | (not self.has_direction)] = np.nan
        density = rng.normal(self._air.mean(speed, direction), self._air.scatter)
        return pd.DataFrame({"speed": speed, "direction": direction, "air_density": density})

    def table(self) -> pd.DataFrame:
        """Return the regimes: ``weight``, ``shape``, ``scale`` (m/s), ``direction`` and ``kappa``.

        Regimes are building blocks, not weather types: quite different sets fit equally well.
        """
        wind = self._wind
        columns = {"weight": wind.weights, "shape": wind.shapes, "scale": wind.scales}
        if self.has_direction:
            columns |= {"direction": wind.means, "kappa": wind.kappas}
        return pd.DataFrame(columns).rename_axis("regime")

    def by_sector(self, sectors: int = 12) -> pd.DataFrame:
        """Return a row for each sector, indexed by its centre in degrees.

        ``frequency`` is its share of all the time, so the column and `calm_share` sum to 1.
        ``mean_speed`` and ``air_density`` are means while the wind is in it. ``power_density`` is
        its part of the total, in W/m², so the column sums to :attr:`power_density`.
        """
        self._need_direction()
        probability, speed, density = self._grid(sectors)
        frequency, wind, air, power = (
            (probability * value).sum(axis=0).reshape(sectors, -1).sum(axis=1)
            for value in (1, speed, density, density * speed**3 / 2)
        )
        share = np.maximum(frequency, 1e-300)
        return pd.DataFrame(
            {
                "frequency": frequency,
                "mean_speed": wind / share,
                "air_density": air / share,
                "power_density": power,
            },
            index=pd.Index(sector_centres(sectors), name="direction"),
        )

    def annual_energy(
        self,
        turbine: str | energy.PowerCurve,
        *,
        height: float | None = None,
        hub_height: float | None = None,
        shear: float = 1 / 7,
    ) -> energy.Energy:
        """Return a turbine's gross ``annual_mwh`` and ``capacity_factor``, with no losses.

        Speeds are carried to the hub by the power law, and the power curve is corrected for the
        site's air density as in IEC 61400-12-1.

        Parameters
        ----------
        turbine
            ``"NREL 5 MW"``, ``"IEA 3.4 MW"`` or a :class:`windcopula.PowerCurve`.
        height
            The anemometer's height in metres; needed if the record did not give it.
        hub_height
            In metres; by default the turbine's own.
        shear
            The power law's exponent. 1/7 suits open, level land.
        """
        if isinstance(turbine, str):
            turbine = energy.PowerCurve(**examples.turbine(turbine))
        elif not isinstance(turbine, energy.PowerCurve):
            raise ValueError(
                f"turbine must be a name or a PowerCurve, not of type {type(turbine).__name__}"
            )
        hub = turbine.hub_height if hub_height is None else hub_height
        probability, speed, density = self._grid(1)
        at_hub = energy.hub_speed(speed[:, 0], self._height(height), hub, shear)
        return energy.annual_energy(
            np.append(np.repeat(at_hub, density.shape[1]), 0),
            np.append(density, self.air_density),
            turbine,
            weights=np.append(probability, self.calm_share),
        )

    def to_tab(
        self,
        path: PathLike,
        *,
        latitude: float,
        longitude: float,
        height: float | None = None,
        sectors: int = 12,
    ) -> None:
        """Write the model's histogram as a WAsP .tab file, with the calms in the first bin.

        `height` is the anemometer's, in metres, and is needed if the record did not give it.
        """
        self._need_direction()
        text = tab_text(
            self._wind,
            height=self._height(height),
            latitude=latitude,
            longitude=longitude,
            sectors=sectors,
            calm_share=self.calm_share,
            title=self.name,
        )
        write_text(path, text)

    def _summary(self) -> tuple[str, dict[str, str]]:
        observed = f"{self.observed_power_density:.1f} W/m²"
        if self.power_density_interval:
            observed += " (90% interval {:.1f} to {:.1f})".format(*self.power_density_interval)
        values = {
            "Readings": f"{self.n:,}, from {self.start:%Y-%m-%d} to {self.end:%Y-%m-%d}",
            "Mean speed": f"{self.mean_speed:.2f} m/s",
            "Calm": f"{self.calm_share:.1%}",
            "Air density": f"{self.air_density:.3f} kg/m³",
            "Power density, observed": observed,
            "Power density, model": f"{self.power_density:.1f} W/m²",
            "Regimes": str(self._wind.weights.size),
        }
        if count := sum(as_note(note).level == "warning" for note in self.notes):
            values["Warnings"] = f"{count}, in .notes"
        return f"Site model: {self.name}" if self.name else "Site model", values

    def _grid(self, sectors: int) -> tuple[Array, Array, Array]:
        """Return fine cells' shares of all the time, their speeds, and their air densities."""
        first, *_, last = sector_edges(sectors)
        edges = np.linspace(first, last, sectors * int(np.ceil(360 / sectors / _ARC)) + 1)
        probability = (1 - self.calm_share) * self._wind.cell_probability(_SPEED_EDGES, edges)
        speed = (_SPEED_EDGES[1:, None] + _SPEED_EDGES[:-1, None]) / 2
        return probability, speed, self._air.mean(speed, (edges[1:] + edges[:-1]) / 2)

    def _need_direction(self) -> None:
        if not self.has_direction:
            raise ValueError("the record had no directions, so the model has no sectors")

    def _height(self, height: float | None) -> float:
        height = self.height if height is None else height
        if height is None:
            raise ValueError(
                "the record lacks the anemometer's height: pass height= (--height) in metres"
            )
        return height
