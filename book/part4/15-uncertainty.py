# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # How sure are we? From power density to energy
#
# Three years of readings at Chicago O'Hare give a power density of {glue:text}`power` W/m². Another
# three years would give a different number. How different? And how many megawatt-hours could you
# promise from a turbine there?
#
# :::{admonition} In this chapter
# :class: goals
# - See why hourly readings are worth far fewer independent ones.
# - Build a block bootstrap, and test whether its intervals keep their promise.
# - Learn what such an interval leaves out.
# - Carry the wind to a turbine's hub, and estimate its annual energy.
#
# **Before you start:** {doc}`chapter 9 <../part2/09-power>`, on power density. We also borrow the
# site model of {doc}`chapter 14 <14-circle>`.
#
# **Time:** 40 minutes to read, 30 for the exercises.
# :::

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

import windcopula as wc
from windcopula.air import reading_density
from windcopula.energy import hub_speed
from windcopula.notebook import check, glue, setup, show, table
from windcopula.plots import style
from windcopula.records import examples
from windcopula.simulated import simulate_wind
from windcopula.uncertainty import mean_interval, month_weights, row_interval

setup()

# %% [markdown]
# ## The wind remembers
#
# Power density is the mean of $\tfrac12 \rho v^3$ over all the readings, calms included. We work
# out each hour's air density from its temperature, pressure and humidity.

# %%
record = examples.ohare()
frame = record.frame.dropna(subset="speed")
density, _ = reading_density(frame, record.elevation)
power = density * frame["speed"] ** 3 / 2
print(f"{power.mean():.1f} W/m² from {power.size:,} readings")

# %% [markdown]
# If the $n$ readings were independent, with standard deviation $s$, their mean would have the
# standard error $s/\sqrt{n}$. They are not independent. A storm lasts for many hours, and each of
# them tells much the same story. The **autocorrelation** $r_j$ measures this: it is the correlation
# between readings $j$ hours apart ({numref}`fig-uncertainty-memory`).

# %% tags=["hide-input"]
hourly = power.asfreq("h")
lags = np.arange(24 * 7 + 1)
autocorrelation = np.array([hourly.autocorr(lag) for lag in lags])
fig, (top, bottom) = plt.subplots(2, 1, figsize=(style.WIDTH, 4.6))
middle_year = hourly.index.year[hourly.size // 2]
month = hourly[f"{middle_year}-03"]
top.fill_between(
    np.arange(month.size) / 24 + 1, month, color=style.MEASURED, linewidth=0
)
top.set(
    xlabel=f"Day of March {middle_year}",
    ylabel=r"$\frac{1}{2}\rho v^3$ (W/m²)",
    xlim=(1, 32),
)
top.set_ylim(bottom=0)
bottom.axhline(0, color=style.GUIDE, linewidth=0.8)
bottom.plot(lags / 24, autocorrelation, color=style.MEASURED)
bottom.set(xlabel="Time apart (days)", ylabel="Autocorrelation", xlim=(0, 7))
show(
    "**Measured.** The wind's power at O'Hare through one month, and its autocorrelation over all "
    "three years. The ripple is the daily cycle.",
    alt="Above, power comes in a few bursts that each last about a day. Below, the autocorrelation "
    "falls from one to near zero within two days, with a small daily ripple.",
    label="fig-uncertainty-memory",
)

# %% [markdown]
# The variance of a sum includes the covariance of every pair of its terms. For a long record
# whose statistics do not change with time, this gives
#
# $$
# \operatorname{Var}(\bar P) \approx \frac{s^2}{n} \Big(1 + 2 \sum_{j \ge 1} r_j\Big).
# $$ (eq-uncertainty-variance)
#
# The bracket is the number of readings that are worth one independent reading, and $n$ divided by
# it is the **effective sample size**. For a rough value we stop the sum at three days.

# %%
hourly = power.asfreq("h")  # a row for every hour, so that a gap stays a gap
inflation = 1 + 2 * sum(hourly.autocorr(lag) for lag in range(1, 73))
effective = power.size / inflation
error = power.std() / np.sqrt(effective)
print(f"{inflation:.0f} readings are worth one")
print(f"effective sample size {effective:,.0f}")
print(f"standard error {error:.1f} W/m², not {power.sem():.1f}")

# %% tags=["remove-cell"]
glue("power", f"{power.mean():.0f}")
glue("too-small", f"{np.sqrt(inflation):.0f}")

# %% [markdown]
# The textbook standard error is about {glue:text}`too-small` times too small. Standard errors from
# a likelihood, and differences in AIC or BIC, overstate the evidence in hourly wind for the same
# reason.
#
# (uncertainty-blocks)=
# ## Resample blocks, not rows
#
# A **90% confidence interval** is a range made by a rule that captures the true value in 90% of
# records. The **bootstrap** makes one without a formula. It builds many imitation records by
# drawing from the real one with replacement, and looks at how much their means vary.
#
# Drawing single rows scatters the hours of each storm, so it repeats the mistake of $s/\sqrt{n}$.
# The **block bootstrap** {cite:p}`kunsch1989` draws runs of consecutive readings, such as whole
# weeks, and the storms stay whole. A block that passes the end of the record wraps round to its
# start.

# %%
rng = np.random.default_rng(0)


def resampled_means(values, block, repeats=500):
    n = len(values)
    wrapped = np.r_[values, values[: block - 1]]
    block_means = np.convolve(wrapped, np.ones(block) / block, "valid")
    return block_means[rng.integers(n, size=(repeats, n // block))].mean(axis=1)


for name, block in {"rows": 1, "weeks": 24 * 7}.items():
    means = resampled_means(power.to_numpy(), block)
    low, high = np.quantile(means, [0.05, 0.95])
    print(f"{name:5}: {low:.0f} to {high:.0f} W/m²")

# %% [markdown]
# How long should a block be? Short blocks cut storms apart, and long ones leave few blocks to draw
# from. We would like to lengthen them until the standard error stops growing, but on the raw
# readings it does not stop.

# %% tags=["hide-input"]
anomaly = power - power.groupby(
    [power.index.month, power.index.hour]
).transform("mean")
blocks = np.array([1, 3, 6, 12, 24, 48, 96, 168, 336, 720, 1440])
errors = {
    name: np.array(
        [resampled_means(series.to_numpy(), block).std() for block in blocks]
    )
    for name, series in {"readings": power, "anomalies": anomaly}.items()
}
fig, ax = plt.subplots(figsize=(style.WIDTH, 3.2))
ax.semilogx(
    blocks, errors["readings"], "o--", color=style.MEASURED, label="readings"
)
ax.semilogx(
    blocks, errors["anomalies"], "o-", color=style.MODEL, label="anomalies"
)
ax.set_xticks(
    [1, 6, 24, 168, 720], ["1 hour", "6 hours", "1 day", "1 week", "30 days"]
)
ax.minorticks_off()
ax.set(xlabel="Block length", ylabel="Standard error (W/m²)", ylim=(0, None))
ax.legend()
show(
    "**Measured.** The bootstrap standard error of O'Hare's power density. An anomaly is a reading "
    "less the mean for its calendar month and hour of the day.",
    alt="Two rising curves. For the readings, the standard error keeps growing with block length. "
    "For the anomalies it levels off after a few days.",
    label="fig-uncertainty-blocks",
)

# %% tags=["remove-cell"]
assert errors["readings"][-1] > 1.4 * errors["readings"][6]
assert errors["anomalies"][-1] < 1.15 * errors["anomalies"][6]

# %% [markdown]
# The seasons are to blame. Long blocks drawn at random can make a record with five winters and one
# summer, but any real three years have three of each. The annual cycle is climate, and we should
# not count it as luck. What is left after taking out the annual and daily cycles is called the
# **anomaly**, and in {numref}`fig-uncertainty-blocks` its standard error levels off after a few
# days.
#
# The library's `mean_interval` is this idea with four refinements.
#
# 1. It resamples daily anomalies from smooth cycles, and gives each day the spread of its season.
#    The cycles are fitted so that a few great storms do not pass for a windy season.
# 2. It takes the block length from their autocorrelation, by a rule based on
#    {cite:t}`politis2004`.
# 3. It divides each imitation's error by that imitation's own standard error. This allows for
#    the skewness of $v^3$: a record that misses the big storms has both a low mean and a
#    deceptively small spread.
# 4. It allows for storms greater than any in the record, as {ref}`uncertainty-storms` explains.

# %%
interval = mean_interval(power, power.index)
print(f"{interval.low:.0f} to {interval.high:.0f} W/m²")
print(f"blocks of {interval.block_days:.0f} days")

# %% [markdown]
# This is the interval that {func}`windcopula.fit_site` reports as `power_density_interval`.
#
# (uncertainty-coverage)=
# ## Does 90% mean 90%?
#
# The share of intervals that really hold the true value is the method's **coverage**. To measure
# it we need a truth, so we simulate. `simulate_wind` passes an autocorrelated normal series through
# a Weibull quantile function, which gives wind with a memory and a known power density.
#
# We try four kinds of record, all with three-hourly readings. The first has only weather that
# fades within a day or so. The second adds seasons, a daily cycle, and spells that last for weeks.
# The third is the same wind, measured for only three months. In the fourth the wind is light, but
# for 1% of the time it is a storm near 22 m/s. Three or four such storms a year, each lasting
# about a day, bring more than half of its power.

# %%
spells = {"slow_share": 0.3, "slow_days": 10, "annual": 0.15, "daily": 0.1}
storms = {"scale": 4, "storm_share": 0.01, "storm_hours": 24}
designs = {
    "One year, quick weather": {"years": 1},
    "One year, long spells": {"years": 1, **spells},
    "Three months, long spells": {"years": 0.25, **spells},
    "One year, rare storms": {"years": 1, **storms},
}


# %% tags=["hide-input"]
def trial(design):
    """Return the limits of both intervals for one simulated record, as ratios to the truth."""
    wind = simulate_wind(step_hours=3, rng=rng, **design)
    rows = row_interval(wind.power, resamples=99, rng=rng)
    try:
        found = mean_interval(wind.power, wind.times, rng=rng)
        limits = [found.low, found.high]
    except ValueError:  # The record is too short for its own memory.
        limits = [np.nan, np.nan]
    return np.array([[rows.low, rows.high], limits]) / wind.true_power_density


records = 400
trials = {
    name: np.array([trial(one) for _ in range(records)])
    for name, one in designs.items()
}

fig, axes = plt.subplots(1, 2, sharey=True, figsize=(style.WIDTH, 3.2))
first = trials["One year, quick weather"][:40]
for ax, title, (low, high) in zip(
    axes, ["Rows", "Blocks"], first.transpose(1, 2, 0), strict=True
):
    holds, number = (low <= 1) & (high >= 1), np.arange(1, low.size + 1)
    ax.vlines(
        number,
        low,
        high,
        colors=np.where(holds, style.SIMULATED, style.MEASURED),
    )
    ax.plot(number[~holds], (low + high)[~holds] / 2, "x", color=style.MEASURED)
    ax.axhline(1, color=style.GUIDE, linewidth=0.8)
    ax.set(
        title=f"{title}: {holds.sum()} of {holds.size} hold it",
        xlabel="Simulated record",
    )
axes[0].set_ylabel("Ratio to the true value")
show(
    "**Simulated.** The 90% intervals for the first 40 one-year records of quick weather. A cross "
    "marks each one that misses the true power density.",
    alt="Two sets of vertical intervals about a line at one. The row-wise intervals are short and "
    "many miss the line. The block intervals are about three times as long and few miss.",
    label="fig-uncertainty-coverage",
)

# %% tags=["hide-input"]
coverage, rows = {}, {}
for name, limits in trials.items():
    row = {}
    for method, (low, high) in zip(
        ["Rows", "Blocks"], limits.transpose(1, 2, 0), strict=True
    ):
        given = np.count_nonzero(~np.isnan(low))
        coverage[name, method] = share = (
            np.sum((low <= 1) & (high >= 1)) / given
        )
        row[method] = (
            f"{100 * share:.0f} ± {100 * np.sqrt(share * (1 - share) / given):.1f}%"
        )
    rows[name] = row | {
        "Too low": np.sum(high < 1),
        "Too high": np.sum(low > 1),
        "Refused": records - given,
    }
study = pd.DataFrame.from_dict(rows, orient="index")
table(
    study.rename_axis("Record"),
    f"**Simulated.** Coverage of 90% intervals in {records} records of each kind, with its Monte "
    "Carlo standard error. The last three columns count the block intervals that missed, and the "
    "records that were refused one as too short; coverage is among the rest.",
    label="tab-uncertainty-coverage",
)

# %% tags=["remove-cell"]
by_rows, by_blocks = (
    pd.Series(coverage).xs(key, level=1) for key in ("Rows", "Blocks")
)
assert by_rows.max() < 0.5 and by_blocks.iloc[:2].between(0.82, 0.93).all()
assert 0.86 < by_blocks.iloc[3] < 0.95 and study["Refused"].iloc[3] == 0
light = simulate_wind(1, scale=4, rng=0).true_power_density
assert simulate_wind(1, rng=0, **storms).true_power_density > 2 * light
high = np.median(trials["One year, rare storms"][:, 1, 1])
glue("storm-high", f"{high:.0f}")
glue("storm-coverage", f"{by_blocks.iloc[3]:.0%}")
glue("year-coverage", "{:.0%} and {:.0%}".format(*by_blocks))
assert (
    by_blocks.iloc[2] < 0.88
    and study["Too low"].sum() > study["Too high"].sum()
)
glue("rows-coverage", f"{by_rows.min():.0%} to {by_rows.max():.0%}")
glue("short-coverage", f"{by_blocks.iloc[2]:.0%}")

# %% [markdown]
# {numref}`fig-uncertainty-coverage` shows the first trials. The **Monte Carlo error** in
# {numref}`tab-uncertainty-coverage` is the noise from simulating only so many records: the standard
# error of a binomial share. Row-wise intervals promise 90% and deliver {glue:text}`rows-coverage`.
# Block intervals do far better, at {glue:text}`year-coverage` for the first two kinds of record.
#
# They fall short where the record holds only a few of the spells that matter. A year has few long
# ones, and three months have fewer still. `mean_interval` refuses some of those short records,
# and its intervals for the rest cover {glue:text}`short-coverage`. Intervals that miss are more
# often too low than too high, since a record that missed the strong winds gives little hint of them.
#
# (uncertainty-storms)=
# ## The storm that did not come
#
# No resampling can make a storm longer than the longest in the record. Suppose that a year had just
# one great storm, which added $S$ to its power density. What might storms add in the long run?
#
# We were lucky or unlucky twice. The number of storms is a matter of chance, and so is their size.
# Let storms come at random, with sizes that follow an exponential distribution. The sum of $N$ such
# sizes, over their true mean, has a gamma distribution of shape $N$; call it $G_N$. The usual upper
# limit for the true rate of $N$ random events comes from a second gamma, $G_{N+1}$. So the long-run
# part is at most an upper quantile of
#
# $$
# S \, \frac{G_{N+1}}{G_N} .
# $$ (eq-uncertainty-storms)
#
# A ratio of two such gammas has the **beta prime** distribution. Here is its 95th percentile.

# %%
for seen in (1, 2, 5, 20):
    factor = stats.betaprime.ppf(0.95, seen + 1, seen)
    print(f"{seen:2} seen: up to {factor:.1f} S")

# %% [markdown]
# One storm tells us almost nothing. `mean_interval` looks for runs of days with readings far beyond
# the usual range, and counts a small one as only part of a storm. It takes this limit whenever it is
# above the bootstrap's. On the years with rare
# storms it then covers {glue:text}`storm-coverage`. The price is an upper limit that is typically
# {glue:text}`storm-high` times the truth, which is a fair account of what such a year knows.
#
# A year with no storm at all still looks like a calm climate, and no method can tell otherwise. Where
# storms come only once or twice a year, {doc}`the full study <../reference/evidence/site-model>` finds
# one year too short, and three enough.
#
# (uncertainty-left-out)=
# ## What the interval leaves out
#
# The bootstrap only reshuffles the weather that it was shown. It knows nothing of changes that are
# slower than the record. We can watch this happen at twelve Irish stations with 18 years of daily
# mean speeds {cite:p}`haslett1989`. For each station and year we make an interval for the mean
# cube, and ask whether it holds the mean of all 18 years.

# %% tags=["hide-input"]
irish = {}
for name, station in examples.ireland().items():
    cube = station.frame["speed"] ** 3
    for year, part in (cube / cube.mean()).groupby(cube.index.year):
        found = mean_interval(part, part.index)
        irish[name, year] = found.estimate, found.low, found.high
irish = pd.DataFrame(irish, index=["estimate", "low", "high"]).T
irish["holds"] = (irish["low"] <= 1) & (irish["high"] >= 1)
by_station = irish["holds"].groupby(level=0).mean()

fig, axes = plt.subplots(1, 2, sharey=True, figsize=(style.WIDTH, 3.2))
for ax, name in zip(
    axes, [by_station.idxmax(), by_station.idxmin()], strict=True
):
    one = irish.loc[name]
    colors = np.where(one["holds"], style.MODEL, style.MEASURED)
    ax.vlines(one.index, one["low"], one["high"], colors=colors)
    ax.plot(one["estimate"][one["holds"]], "o", color=style.MODEL)
    ax.plot(
        one["estimate"][~one["holds"]], "x", color=style.MEASURED, markersize=6
    )
    ax.axhline(1, color=style.GUIDE, linewidth=0.8)
    ax.set(
        title=f"{name}: {one['holds'].sum()} of {len(one)} hold it",
        xlabel="Year",
    )
    ax.set_xticks([1962, 1969, 1976])
axes[0].set_ylabel("Ratio to the 18-year mean")
show(
    "**Measured.** One-year 90% intervals for the mean cube of the daily speed, at the Irish "
    "stations where they hold the 18-year mean most and least often.",
    alt="Yearly intervals at two stations. At the first they scatter about the long-term mean. At "
    "the second they lie above it in the early 1960s and mostly below it afterwards.",
    label="fig-uncertainty-ireland",
)

# %% tags=["remove-cell"]
assert irish["holds"].mean() < 0.75
worst = irish.loc[by_station.idxmin(), "estimate"]
assert worst.loc[:1967].mean() > 1.5 * worst.loc[1968:].mean()
glue("irish-coverage", f"{irish['holds'].mean():.0%}")
glue("irish-count", f"{len(irish)}")
glue("irish-worst", by_station.idxmin())

# %% [markdown]
# Only {glue:text}`irish-coverage` of the {glue:text}`irish-count` intervals do. At
# {glue:text}`irish-worst` ({numref}`fig-uncertainty-ireland`) the early years are much windier than
# the later ones. The readings alone cannot say whether the climate changed, or the instrument, or
# the shelter around it. No single year could have warned us. This is why analysts correct a short
# campaign against a long reference record, as we do in {doc}`chapter 19 <../part5/19-long-term>`.
#
# Instrument error is left out too. An anemometer that reads 2% high overstates power density by
# 6%, in every year alike. Treat the interval as the least uncertainty that you have.
#
# ### Uneven months
#
# Nor does the interval mend a record that favours one season. Suppose that O'Hare had reported
# only every third hour from May to September. The windy months would then count for too much.
# **Month weights** give each calendar month the same total weight, however many readings it has.

# %%
summer = (power.index.month >= 5) & (power.index.month <= 9)
thinned = power[~summer | (power.index.hour % 3 == 0)]
weights = month_weights(thinned.index)
plain = mean_interval(thinned, thinned.index)
weighted = mean_interval(thinned, thinned.index, weights=weights)
for name, x in (("full", interval), ("thinned", plain), ("weighted", weighted)):
    print(f"{name:8} {x.estimate:.0f} W/m² ({x.low:.0f} to {x.high:.0f})")

# %% tags=["remove-cell"]
assert (
    plain.low > power.mean()
    and abs(weighted.estimate / power.mean() - 1) < 0.01
)
glue("thinned-bias", f"{plain.estimate / power.mean() - 1:.0%}")

# %% [markdown]
# The plain mean is {glue:text}`thinned-bias` too high, and its interval misses the full record's
# value. The weights put it right. They cannot supply a month that has no readings at all, so
# `fit_site` warns of both missing and uneven months.
#
# (uncertainty-energy)=
# ## From power density to energy
#
# A turbine does not take a fixed share of the wind's power. Its **power curve** gives its
# electrical output at each wind speed. Nothing comes below the **cut-in** speed. Output then climbs
# roughly as $v^3$, levels off at the **rated power**, and stops at the **cut-out** speed, where the
# machine shuts down to protect itself. We use a reference design for sites on land.

# %%
turbine = wc.PowerCurve(**examples.turbine("IEA 3.4 MW"))
print(f"rated at {turbine.rated_power / 1e6:.2f} MW")
print(f"hub at {turbine.hub_height:.0f} m")
print(f"runs from {turbine.cut_in:.0f} to {turbine.cut_out:.0f} m/s")

# %% tags=["hide-input"]
v = np.linspace(0, 27, 541)
fig, ax = plt.subplots(figsize=(style.WIDTH, 3.2))
ax.plot(
    v,
    turbine.output(v) / 1e6,
    color=style.MODEL,
    label="1.225 kg/m³ (standard air)",
)
ax.plot(
    v,
    turbine.output(v, 1.0) / 1e6,
    "--",
    color=style.SERIES[3],
    label="1.0 kg/m³",
)
ax.set(
    xlabel="Wind speed at the hub (m/s)",
    ylabel="Output (MW)",
    xlim=(0, 27),
    ylim=(0, None),
)
ax.legend(loc="lower center", bbox_to_anchor=(0.62, 0.05))
show(
    f"**Derived.** The power curve of the {turbine.name} reference turbine, and the same curve "
    "corrected to the thin air of a site at about 2,000 m.",
    alt="Output rises from 3 m/s to a plateau near 10 m/s and drops to zero at 25 m/s. In thin air "
    "the rise comes slightly later, and the plateau is the same.",
    label="fig-uncertainty-curve",
)

# %% [markdown]
# Two corrections stand between our readings and that curve {cite:p}`burton2001`. The curve is
# stated for standard air, so we read it at the speed at which standard air would carry the same
# power, $v\,(\rho/1.225)^{1/3}$. Thin air then delays the climb and leaves the plateau alone
# ({numref}`fig-uncertainty-curve`).
#
# The second correction is far larger. The rotor turns about a **hub** high above the anemometer,
# and wind strengthens with height $z$. The usual description is a power law,
#
# $$
# v_\text{hub} = v \left(\frac{z_\text{hub}}{z}\right)^{a},
# $$ (eq-uncertainty-shear)
#
# whose **shear exponent** $a$ is conventionally 1/7 over open, level land. O'Hare's record does not
# state its anemometer's height, so we assume the standard 10 m.

# %%
at_hub = frame["speed"] * (turbine.hub_height / 10) ** (1 / 7)
equivalent = at_hub * np.cbrt(density / 1.225)
output = np.interp(equivalent, turbine.speed, turbine.power, left=0)
output *= at_hub.between(turbine.cut_in, turbine.cut_out).to_numpy()
print("as the library:", np.allclose(output, turbine.output(at_hub, density)))

# %% [markdown]
# **Annual energy** is the mean output times the 8,760 hours of a year, and the **capacity factor**
# is the mean output over the rated power. Annual energy is a mean over the readings, like power
# density, so the same bootstrap gives its interval. The site model of {doc}`chapter 14 <14-circle>`
# offers a second route, by summing the power curve over its cells.

# %%
energy = mean_interval(output * 8760 / 1e9, frame.index)
modelled = wc.fit_site(record).annual_energy(turbine, height=10)
factor = output.mean() / turbine.rated_power
print(f"{energy.estimate:.1f} GWh ({energy.low:.1f} to {energy.high:.1f})")
print(f"capacity factor {factor:.0%}, model {modelled.capacity_factor:.0%}")


# %% tags=["remove-cell"]
def half_width(found):
    return (found.high - found.low) / 2 / found.estimate


assert np.allclose(output, turbine.output(at_hub, density))
assert half_width(energy) < half_width(interval)
assert abs(modelled.annual_mwh / 1000 / energy.estimate - 1) < 0.005
glue("power-width", f"{half_width(interval):.0%}")
glue("energy-width", f"{half_width(energy):.0%}")
glue("energy", f"{energy.estimate:.1f}")
glue("energy-interval", f"{energy.low:.1f} to {energy.high:.1f}")

# %% [markdown]
# The two routes agree. Energy is known to about ±{glue:text}`energy-width`, against
# ±{glue:text}`power-width` for power density, because the plateau caps the storms that make $v^3$
# so erratic.
#
# That interval takes the shear exponent as known, and we only assumed it. Over water it can be 0.1,
# and over suburbs or woods 0.25 or more. Let us see how much it matters.

# %% tags=["hide-input"]
rows = {}
for label, shear in {
    "0.10": 0.1,
    "1/7": 1 / 7,
    "0.20": 0.2,
    "0.25": 0.25,
}.items():
    lifted = hub_speed(frame["speed"], 10, turbine.hub_height, shear)
    watts = turbine.output(lifted, density)
    found = mean_interval(watts * 8760 / 1e9, frame.index)
    rows[label] = {
        "Hub speed (m/s)": lifted.mean(),
        "Energy (GWh)": found.estimate,
        "90% interval": f"{found.low:.1f} to {found.high:.1f}",
        "Capacity factor": watts.mean() / turbine.rated_power,
    }
by_shear = pd.DataFrame.from_dict(rows, orient="index")
table(
    by_shear.rename_axis("Shear $a$"),
    "**Derived** from O'Hare's readings. Mean speed and gross annual energy at a hub height of "
    f"{turbine.hub_height:.0f} m, under four assumed shear exponents.",
    formats={
        "Hub speed (m/s)": ".1f",
        "Energy (GWh)": ".1f",
        "Capacity factor": ".0%",
    },
    label="tab-uncertainty-shear",
)

# %% tags=["remove-cell"]
yields = by_shear["Energy (GWh)"]
glue("shear-range", f"{yields.min():.1f} to {yields.max():.1f}")
glue("shear-times", f"{np.ptp(yields) / (energy.high - energy.low):.0f}")

# %% [markdown]
# So what could you promise? With $a = 1/7$, the turbine would make {glue:text}`energy` GWh a year,
# with a 90% interval of {glue:text}`energy-interval` for the luck of the weather. But the exponents
# of {numref}`tab-uncertainty-shear` span {glue:text}`shear-range`, a range
# {glue:text}`shear-times` times as wide. More years at 10 m would not narrow it. You need a
# measurement near the hub's height before you promise anything.
#
# :::{warning}
# These are **gross** figures, before the losses from downtime, ice, cables and the wakes of other
# turbines. They also use one shear exponent for all hours, though shear is usually stronger by
# night than by day, and they treat an airport's brief hourly samples as the ten-minute means that
# power curves assume. They are good for screening a site, and not for financing one.
# :::
#
# ## What to take away
#
# - Hourly readings are far from independent. Intervals that treat them so are several times too
#   narrow.
# - Resample blocks of anomalies, so that storms stay whole and seasons stay in place.
# - Check an interval's coverage on simulated wind, and state the Monte Carlo error of the check.
# - The interval covers the luck of the weather. It leaves out slow changes, instrument error and
#   missing seasons. Where a few storms bring much of the power, it must reach far above the estimate.
# - From an anemometer at 10 m, the step to hub height is a far greater doubt than the weather.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Was 2017 really windier than 2016?
# Find O'Hare's power density in each year, with a row-wise and a block interval. Which method
# would have you believe that the years differ in more than luck? Set `width_ratio` to the width of
# 2017's block interval divided by that of its row-wise one.

# %% tags=["solution"]
for year, part in power.groupby(power.index.year):
    narrow, wide = row_interval(part), mean_interval(part, part.index)
    print(
        f"{year}: {part.mean():3.0f} W/m²,",
        f"rows {narrow.low:.0f} to {narrow.high:.0f},",
        f"blocks {wide.low:.0f} to {wide.high:.0f}",
    )
width_ratio = (wide.high - wide.low) / (narrow.high - narrow.low)  # 2017's

# %% [markdown] tags=["solution"]
# The row-wise intervals for 2016 and 2017 do not overlap, which invites a story about why 2017 was
# windier. Each of those years' estimates lies inside the other's block interval. The difference is
# no more than the luck of the weather would give.

# %% tags=["solution", "remove-cell"]
calmer, windier = power["2016"], power["2017"]
assert row_interval(calmer).high < row_interval(windier).low
assert mean_interval(calmer, calmer.index).high > windier.mean()
assert mean_interval(windier, windier.index).low < calmer.mean()

# %% tags=["check"]
check(
    "width_ratio",
    4.0,
    within=0.8,
    hint="Use row_interval and mean_interval on 2017 alone, both at 90%.",
)

# %% [markdown] tags=["exercise"]
# ### A 2% error
# Suppose that the anemometer reads 2% low. By how much do the true power density and annual energy
# exceed our estimates? Do the same for air that is 2% denser than we thought. Set `faster`
# and `denser` to the two rises in energy, as fractions.

# %% tags=["solution"]
faster = turbine.output(1.02 * at_hub, density).mean() / output.mean() - 1
denser = turbine.output(at_hub, 1.02 * density).mean() / output.mean() - 1
print(f"speed:   power density {1.02**3 - 1:+.1%}, energy {faster:+.1%}")
print(f"density: power density {0.02:+.1%}, energy {denser:+.1%}")

# %% [markdown] tags=["solution"]
# Energy responds less than power density does, since hours on the plateau gain nothing. Even so,
# a 2% error in speed moves it about as far as the half-width of its three-year interval. An error
# in density matters a third as much, because it enters through a cube root.

# %% tags=["solution", "remove-cell"]
assert 0.7 < faster / half_width(energy) < 1.3 and 0.28 < denser / faster < 0.38

# %% tags=["check"]
check(
    "faster",
    0.038,
    within=0.002,
    hint="Multiply each speed at the hub by 1.02.",
)
check(
    "denser", 0.012, within=0.001, hint="Change the density, and not the speed."
)

# %% [markdown] tags=["exercise"]
# ### The lender's number
# Lenders ask for the **P90**, an energy that is exceeded with 90% confidence. Which `level` makes
# the lower limit of `mean_interval` a P90? Find it from all three years and from 2017 alone, as a
# share of each estimate. Set `p90` to the P90 from all three years, in GWh.

# %% tags=["solution"]
gwh = pd.Series(output * 8760 / 1e9, frame.index)
last_year = gwh[gwh.index.year == gwh.index.year.max()]
for name, part in {"all years": gwh, "last year": last_year}.items():
    found = mean_interval(part, part.index, level=0.8)
    share = found.low / found.estimate
    print(f"{name:9}: P90 {found.low:.1f} GWh, {share:.0%} of the estimate")
p90 = mean_interval(gwh, gwh.index, level=0.8).low

# %% [markdown] tags=["solution"]
# An 80% interval leaves 10% in each tail, so its lower limit is the one we want. The shorter record
# gives up a larger share of its estimate. Both figures are for the long-run mean, and allow only
# for the luck of the weather. A real P90 also allows for shear, instruments, losses and slow
# changes, and lies well below them.

# %% tags=["check"]
check(
    "p90",
    10.1,
    within=0.08,
    hint="How much of an interval's chance of missing lies below it?",
)
