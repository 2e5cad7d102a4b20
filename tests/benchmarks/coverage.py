"""How often the 90% interval for power density holds the truth, on simulated wind.

Run ``python tests/benchmarks/coverage.py``; the whole table takes about ten minutes.
"""

import argparse
from dataclasses import replace
from unittest import mock

import numpy as np
import pandas as pd
from long_term import ireland, netherlands

from windcopula import uncertainty
from windcopula.simulated import simulate_wind
from windcopula.uncertainty import mean_interval, row_interval

CYCLES = {"annual": 0.25, "daily": 0.15}
PROCESSES = {
    "AR(1) 0.90": {"correlation": 0.9},
    "AR(1) 0.98": {"correlation": 0.98},
    "two timescales": {"correlation": 0.9, "slow_share": 0.3, "slow_days": 10},
}
READINGS = {
    "hourly": (1, {}, False),
    "hourly, cycles": (1, CYCLES, False),
    "3-hourly, cycles, gaps": (3, CYCLES, True),
}
# In 1% of the hours, a storm near 22 m/s replaces the ordinary wind.
STORMS = {
    "storms of 12 h, scale 4 m/s": {"storm_share": 0.01, "storm_hours": 12, "scale": 4},
    "storms of 24 h, scale 4 m/s": {"storm_share": 0.01, "storm_hours": 24, "scale": 4},
    "storms of 24 h, scale 5 m/s": {"storm_share": 0.01, "storm_hours": 24, "scale": 5},
    "storms of 24 h, scale 7 m/s": {"storm_share": 0.01, "storm_hours": 24, "scale": 7},
    "storms of 24 h, scale 6 m/s": {"storm_share": 0.01, "storm_hours": 24, "scale": 6},
    "storms of 48 h, scale 5 m/s": {"storm_share": 0.01, "storm_hours": 48, "scale": 5},
    # The interval takes the sizes of storms to be exponential, as they are above. These are not.
    "storms of just 24 h, scale 5 m/s": {"scale": 5, "log_spread": 0.0},
    "lognormal storms of 24 h, scale 5 m/s": {"scale": 5, "log_spread": 1.0},
    "no storms, but a long tail": {"shape": 1.5},
}
RECORDS = {1: 1000, 0.25: 300, 0.5: 300, 3: 400, 10: 200}  # a design, by their length in years
ROW_RECORDS = 30  # the row-wise bootstrap is slow, and misses by far more than this can blur


def with_gaps(size, rng):
    """Keep all but two outages of 10% each, and only one reading in three in the last third."""
    position = np.arange(size) / size
    kept = (position < 2 / 3) | (rng.random(size) < 1 / 3)
    for start in rng.uniform(0, 0.9, 2):
        kept &= (position < start) | (position > start + 0.1)
    return kept


def simulate(years, step, rng, log_spread=None, **options):
    """Return simulated wind; given `log_spread`, with lognormal storms of 24 h on average."""
    wind = simulate_wind(years, step_hours=step, rng=rng, **options)
    if log_spread is None:
        return wind
    hours = np.arange(wind.power.size)
    # Storms start at random, from long before the record. They may overlap, and cover 1% of it.
    starts = rng.uniform(-hours.size, hours.size, rng.poisson(-np.log(0.99) * hours.size / 12))
    ends = starts + 24 * rng.lognormal(-(log_spread**2) / 2, log_spread, starts.size)
    stormy = np.searchsorted(np.sort(starts), hours) > np.searchsorted(np.sort(ends), hours)
    speed = np.where(stormy, rng.normal(22, 2.2, hours.size), wind.speed)
    expected = 0.99 * wind.expected_power + 0.01 * 1.225 / 2 * 22 * (22**2 + 3 * 2.2**2)
    return replace(wind, speed=speed, power=1.225 / 2 * speed**3, expected_power=expected)


def coverage(years, step, options, gaps, records, rng):
    """Return a row for each simulated record. One that is refused has NaN for the blocks."""
    rows = []
    for record in range(records):
        wind = simulate(years, step, rng, **options)
        kept = with_gaps(wind.power.size, rng) if gaps else slice(None)
        power, truth = wind.power[kept], wind.expected_power[kept].mean()
        row = dict.fromkeys(["covers", "truth below", "truth above", "block days", "high"], np.nan)
        try:
            found = mean_interval(power, wind.times[kept], rng=rng)
            outcome = found.low <= truth <= found.high, truth < found.low, truth > found.high
            row = dict(zip(row, [*outcome, found.block_days, found.high / truth], strict=True))
        except ValueError:
            pass
        row["refused"] = np.isnan(row["block days"])
        if record < ROW_RECORDS:
            found = row_interval(power, resamples=39, rng=rng)
            row["rows cover"] = found.low <= truth <= found.high
        rows.append(row)
    return pd.DataFrame(rows, dtype=float)


def measured_years():
    """Return how far each real year's interval reaches, with the limit for storms and without."""
    rows = []
    for station in [*ireland(), *netherlands()]:
        cube = station.frame["speed"].dropna() ** 3
        for _, year in (cube / cube.mean()).groupby(cube.index.year):
            found = mean_interval(year, year.index)
            with mock.patch.object(uncertainty, "_STORM_FENCE", 1e9):
                plain = mean_interval(year, year.index)
            rows.append(
                [found.low <= 1 <= found.high, *(x.high / x.estimate for x in (found, plain))]
            )
    return pd.DataFrame(rows, columns=["covers", "high", "bootstrap's high"], dtype=float)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, help="simulated records a design")
    parser.add_argument("--years", type=float, nargs="+", default=list(RECORDS))
    arguments = parser.parse_args()
    if len(real := measured_years()):
        raised = real[real["high"] > real["bootstrap's high"]].drop(columns="covers")
        print(f"{len(real)} measured years: {real['covers'].mean():.1%} hold their station's mean.")
        print(f"Storms raise {len(raised)} limits. Over the estimate, these are:")
        print(raised.agg(["median", "max"]).round(2).to_string())
    ordinary = {
        f"{process}; {name}": (step, options | cycles, gaps)
        for process, options in PROCESSES.items()
        for name, (step, cycles, gaps) in READINGS.items()
    }
    stormy = {name: (1, options, False) for name, options in STORMS.items()}
    for years in arguments.years:
        records, found = arguments.records or RECORDS.get(years, 300), {}
        for index, (name, design) in enumerate(
            (ordinary | stormy if years >= 1 else ordinary).items()
        ):
            rng = np.random.default_rng([round(365 * years), index])
            found[name] = coverage(years, *design, records, rng)
        found["all without storms"] = pd.concat([found[name] for name in ordinary])
        error = np.sqrt(0.09 / records)
        print(f"\n{years:g} years: {records} records a design, target 0.86-0.94, error {error:.3f}")
        table = pd.DataFrame({name: rows.mean() for name, rows in found.items()}).T
        table["high"] = [rows["high"].median() for rows in found.values()]  # over the truth
        print(table.round(3).to_string(), flush=True)


if __name__ == "__main__":
    main()
