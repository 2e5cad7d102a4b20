"""Score `long_term`: each station in turn is the mast, and each year in turn its campaign.

    python tests/benchmarks/long_term.py

It needs the hourly records that may not be passed on, and brightwind's data files for MERRA-2, and
takes about ten minutes. It also calibrates the intervals' allowances. Each mast's intervals are
scored with allowances that were calibrated without it, and again without its whole country.
"""

from importlib.metadata import distribution

import numpy as np
import pandas as pd
from data_folder import DATA

import windcopula as wc
from windcopula.directions import sector_shares
from windcopula.energy import annual_energy, hub_speed
from windcopula.longterm import estimate, long_term, variance_ratio
from windcopula.records import examples

TURBINE = wc.PowerCurve(**examples.turbine("NREL 5 MW"))
COUNTRIES = ["Ireland", "Netherlands"]
RIVALS = ["None", "LS", "VR", "Mean of VRs"]
WARNINGS = ["offset", "weakly", ", against", "left in", "within the overlap"]


def wind(paths, name, years):
    """Read speed and direction alone, so that every power density is for standard air."""
    return wc.Record(wc.read(paths).frame.loc[years, ["speed", "direction"]], name=name)


def ireland(years=slice("2009", "2018")):
    return [wind(p, p.name, years) for p in sorted((DATA / "ireland-hourly").glob("*.gz"))]


def netherlands():
    folder, years = DATA / "netherlands-hourly", slice("2011", "2024")
    numbers = sorted({path.name.split("_")[1] for path in folder.glob("*.zip")})
    return [wind(sorted(folder.glob(f"*_{n}_*.zip")), n, years) for n in numbers]


def merra(years):
    folder = distribution("brightwind").locate_file("brightwind/demo_datasets")
    return [wind(path, path.name[:10], years) for path in sorted(folder.glob("MERRA-2_*.csv"))]


def figures(speed):
    """Return the mean speed, power density, Weibull shape and energy of speeds at 10 m."""
    shape = wc.fit_margin(np.round(speed[speed > 0], 2), "weibull").params["shape"]
    energy = annual_energy(hub_speed(speed, 10, TURBINE.hub_height), 1.225, TURBINE).annual_mwh
    return np.array([speed.mean(), 1.225 * np.mean(speed**3) / 2, shape, energy])


def campaigns(mast, months):
    """Yield each year; or every other year's shorter campaign, in each season in turn."""
    years = np.unique(mast.frame.index.year)
    for i, year in enumerate(years if months == 12 else years[months // 6 : -1 : 2]):
        start = pd.Period(f"{year}-01") + (months < 12) * 3 * i % 12
        yield mast[str(start) : str(start + months - 1)]


def rivals(campaign, references):
    """Return each rival's mean speed and power density. Only the last uses every reference."""
    each = []
    for reference in references:
        frame = reference.frame.dropna(subset="speed")
        x, y = frame["speed"].to_numpy(), campaign.frame["speed"].reindex(frame.index).to_numpy()
        shared = ~np.isnan(y)
        line = np.maximum(np.polyval(np.polyfit(x[shared], y[shared], 1), x), 0)
        speeds = y[shared], line, variance_ratio(y, x, frame["direction"])
        each.append([[v.mean(), 1.225 * np.mean(v * v * v) / 2] for v in speeds])
    return dict(zip(RIVALS, [*each[0], np.mean(each, axis=0)[2]], strict=True))


def trials(label, masts, others, count, lengths=(12, 6, 3)):
    """Yield a row for each campaign, corrected by the `count` references that it follows best."""
    for mast in masts:
        truth = figures(mast.frame["speed"].dropna().to_numpy())
        degrees = mast.frame["direction"].dropna()
        rose = sector_shares(degrees, sectors=12, resolution=10) if len(degrees) else np.empty(0)
        rose *= len(degrees) / len(mast.frame)
        for months, campaign in ((m, c) for m in lengths for c in campaigns(mast, m)):
            speed = campaign.frame["speed"]
            nearest = sorted(
                (other for other in others if other is not mast),
                key=lambda other: -speed.corr(other.frame["speed"].reindex(speed.index)),
            )[:count]
            found = long_term(campaign, nearest)
            energy = found.annual_energy(TURBINE, height=10)
            ours = [
                found.mean_speed,
                found.power_density,
                found.weibull["shape"],
                energy.annual_mwh,
            ]
            weather, drift, seasons = found.uncertainty.to_numpy()
            yield {
                "set": label,
                "mast": mast.name,
                "months": months,
                "year": speed.index[0].year,
                **{name: x / truth[:2] - 1 for name, x in rivals(campaign, nearest).items()},
                "Ours": ours / truth - 1,
                # The parts of the error, for allowances of 1.
                "parts": [weather, drift / estimate.DRIFT, seasons / estimate.UNSEEN_SEASONS],
                "gain": np.log(energy.interval[1] / ours[3])
                / np.log(found.mean_speed_interval[1] / ours[0]),
                "sectors": ((found.rose["low"] <= rose) & (rose <= found.rose["high"])).mean(),
                "ratio chosen": found.method != "conditional",
                **{word: any(word in note for note in found.notes) for word in WARNINGS},
            }


def reach(cases, drift, seasons):
    """Return the logarithmic half-width of each case's 90% intervals, given the allowances."""
    weather, a, b = np.swapaxes(cases["parts"].tolist(), 0, 1)
    return 1.645 * np.sqrt(weather**2 + (drift * a) ** 2 + (seasons * b) ** 2)


def misses(cases):
    return np.abs(np.log1p(cases["Ours"].tolist()))


def calibrate(cases):
    """Return the least allowances with which 92% of these cases' intervals hold the truth.

    The two points over 90% are a margin, since other stations fare worse than those calibrated on.
    """
    sizes = np.linspace(0, 2, 4001)[:, None, None]

    def least(some, drift, seasons):
        covered = (misses(some)[:, :3] <= reach(some, drift, seasons)).mean(axis=1)
        return sizes.ravel()[(covered >= 0.92).argmax(axis=0)]

    drift = least(cases[cases["months"] == 12], sizes, 0)
    return drift, least(cases[cases["months"] < 12], drift, sizes)


def ratio_limits(cases):
    """Return 90% limits for our RMS errors over the variance ratio's, by resampling whole years.

    The masts of one year share their weather and serve as each other's references.
    """
    squares = np.square([[ours[:2], rival] for ours, rival in cases[["Ours", "VR"]].to_numpy()])
    years = np.array([squares[cases["year"] == y].sum(axis=0) for y in cases["year"].unique()])
    sums = np.random.default_rng(0).choice(years, (9999, len(years))).sum(axis=1)
    return np.quantile(np.sqrt(sums[:, 0] / sums[:, 1]), [0.05, 0.95], axis=0).T


def report(cases):
    stations = cases[cases["set"].isin(COUNTRIES)]
    print("Drift {}, unseen seasons {}".format(*calibrate(stations)))
    print("Columns: mean speed, power density, Weibull shape, energy")
    without = {
        key: {value: calibrate(stations[stations[key] != value]) for value in cases[key].unique()}
        for key in ("mast", "set")
    }
    both = stations.assign(label="Both countries")
    labelled = pd.concat([cases.assign(label=cases["set"]), both])
    for (label, months), some in labelled.groupby(["label", "months"], sort=False):
        print(f"{label}, {months} months, {len(some)} cases")
        rms = {}
        for name in (*RIVALS, "Ours"):
            rms[name] = 100 * np.sqrt(np.mean(np.square(some[name].tolist()), axis=0))
            print(f"  RMS error (%), {name:14}", rms[name].round(2))
        ratio = rms["Ours"][:2] / rms["VR"]
        print(f"  {'Ours over VR':29}", ratio.round(3), *ratio_limits(some).round(2))
        for key, allowances in without.items():
            half = np.vstack(
                [reach(some[i : i + 1], *allowances[x]) for i, x in enumerate(some[key])]
            )
            half = np.column_stack([half, half[:, 0] * some["gain"]])
            print(
                f"  Covered (%), without its {key:4}",
                (100 * (misses(some) <= half).mean(axis=0)).round(),
                f"speed ±{half[:, 0].mean():.1%}, at most ±{half[:, 0].max():.1%}",
            )
        counts = some[["ratio chosen", *WARNINGS]].sum().to_dict()
        print(f"  Sectors covered {some['sectors'].mean():.0%};", counts)


def run():
    irish, dutch, years = ireland(), netherlands(), slice("2009", "2016")
    nodes, sooner = merra(years), [station[years] for station in irish]
    daily = list(examples.ireland().values())
    return pd.DataFrame(
        [
            *trials("Ireland", irish, irish, 3),
            *trials("Netherlands", dutch, dutch, 3),
            *trials("Ireland, one station", irish, irish, 1, [12]),
            *trials("Netherlands, one station", dutch, dutch, 1, [12]),
            *trials("MERRA-2, four nodes", sooner, nodes, 4),
            *trials("MERRA-2, one node", sooner, nodes, 1, [12]),
            *trials("Ireland 1961-78, daily", daily, daily, 3, [12]),
        ]
    )


if __name__ == "__main__":
    report(run())
