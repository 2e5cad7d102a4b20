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
# # From one year to the long term
#
# A mast stands for a year, and the wind farm that follows it for twenty-five. Was that year a windy
# one? The mast cannot say, but a long record nearby can. How do we carry what it knows over to the
# mast, and how far should we trust the result?
#
# :::{admonition} In this chapter
# :class: goals
# - See why least squares gets the mean speed right, and loses about a sixth of the power.
# - Restore the power with a conditional distribution, from a line or from a copula.
# - Choose between methods on months that they have not seen.
# - Put an honest interval on the estimate, and turn it into P50 and P90.
#
# **Before you start:** conditional distributions ({doc}`chapter 2 <../part1/02-sklar>`), power
# density ({doc}`chapter 9 <../part2/09-power>`) and intervals
# ({doc}`chapter 15 <../part4/15-uncertainty>`).
#
# **Time:** 30 minutes to read, 30 for the exercises.
# :::

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

import windcopula as wc
from windcopula.copulas import pseudo_observations
from windcopula.longterm import variance_ratio
from windcopula.notebook import check, glue, setup, show, table
from windcopula.plots import style
from windcopula.records import examples

setup()

# %% [markdown]
# (long-idea)=
# ## Measure, correlate, predict
#
# The short record is the **site**, the long one is the **reference**, and the time that they share
# is the **overlap**. We learn how the site follows the reference during the overlap. Then we apply
# that to all the reference's years. The trade calls this **measure-correlate-predict**.
#
# Our site is the demonstration mast of the Python package brightwind. Its makers have modified it,
# so it is an example and not a raw measurement. Our reference is ten years of MERRA-2, a
# **reanalysis**: a weather model that has been run over the past, and steered by observations.
# The mast reads every ten minutes and the reanalysis every hour, so we average the mast by the hour.

# %%
mast, reference = examples.demo_mast(), examples.demo_reference()
hourly = mast.frame["speed"].resample("h").mean()
both = pd.DataFrame({"x": reference.frame["speed"], "y": hourly}).dropna()
x, y = both["x"], both["y"]
r = x.corr(y)
print(f"{len(both):,} shared hours, with a correlation of {r:.2f}")

# %% [markdown]
# (long-least-squares)=
# ## Least squares loses power
#
# The obvious model is a straight line, fitted by least squares. Let us test it in the kindest way,
# on the very hours that it was fitted to. We use standard air, so the power density is
# $\frac12 \times 1.225 \times$ the mean cube.


# %%
def power(speed):
    return 1.225 / 2 * np.mean(speed**3)


slope, offset = np.polyfit(x, y, 1)
line = offset + slope * x
for name, speed in (("measured", y), ("line", line)):
    print(f"{name}: {speed.mean():.2f} m/s, {power(speed):.0f} W/m²")

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(style.WIDTH, 3.2))
left.plot(x[::4], y[::4], ".", color=style.GUIDE, markersize=2)
ends = np.array([0, x.max()])
left.plot(ends, offset + slope * ends, color=style.MODEL)
left.set(xlabel="Reference (m/s)", ylabel="Site (m/s)")
edges = np.arange(0, 27)
for speed, look in (
    (y, {"fill": True, "color": style.MEASURED_FILL, "label": "Measured"}),
    (line, {"color": style.MODEL, "linewidth": 1.8, "label": "Line"}),
):
    parts = np.histogram(speed, edges, weights=1.225 / 2 * speed**3 / len(y))
    right.stairs(*parts, **look)
right.set(xlabel="Site (m/s)", ylabel="Power (W/m² per m/s)")
right.set_ylim(0, 1.3 * right.get_ylim()[1])
right.legend(loc="upper right")
show(
    "**Measured.** Left: every fourth hour of the overlap, and the least-squares line. Right: the "
    "power that each speed contributes, as measured and as the line predicts it.",
    alt="A cloud of points around a straight line, and two histograms of power. The line's "
    "histogram falls short of the measured one at high speeds.",
    label="fig-long-line",
)

# %% tags=["remove-cell"]
assert np.isclose(line.mean(), y.mean())
assert 0.1 < 1 - power(line) / power(y) < 1 / 6
assert np.isclose(line.var(), r**2 * y.var())
glue("lost", f"{1 - power(line) / power(y):.0%}")

# %% [markdown]
# The mean speed is exact, but {glue:text}`lost` of the power has gone ({numref}`fig-long-line`).
# The line gives the *mean* of the site's speed $Y$ for each speed $x$ of the reference. Call that
# $m$. The real speed scatters about it, as $Y = m + e$. Expand the cube, and take means. If the
# scatter is symmetric with variance $s^2$, the odd powers of $e$ drop out:
#
# $$
# \mathrm{E}[Y^3 \mid x] = m^3 + 3 m s^2 .
# $$ (eq-long-cube)
#
# The line keeps the first term, and throws away the second. An hour above the line gains more power
# than an hour below it loses.
#
# How much goes? Least squares leaves a share $1 - r^2$ of the site's variance in the scatter, where
# $r$ is the correlation. For a Weibull of shape 2, the variance is 0.273 times the square of the
# mean, and the mean cube is 1.91 times its cube. So the share of the power that is lost is about
#
# $$
# \frac{3 \times 0.273}{1.91}\,(1 - r^2) = 0.43\,(1 - r^2).
# $$ (eq-long-loss)
#
# At $r = 0.8$, an ordinary value for hourly winds, that is nearly a sixth. More data will not help.
# The line answers the wrong question.
#
# (long-conditional)=
# ## Predict a distribution
#
# The cure is to predict the whole conditional distribution of $Y$ given $x$, and then to take the
# mean of the cube. The simplest such model keeps the line, and adds its scatter back by
# {eq}`eq-long-cube`.

# %%
scatter = np.var(y - line)
restored = 1.225 / 2 * np.mean(line**3 + 3 * line * scatter)
print(f"line with scatter: {restored:.0f} W/m²")

# %% [markdown]
# A copula gives a conditional distribution too, and needs no straight line. We turn the reference's
# speed into its rank $u$. We draw the site's rank from the copula given $u$, by the inverse
# h-function of {doc}`chapter 3 <../part1/03-families>`. The site's own quantiles then turn that rank
# into a speed. In place of random draws we use 50 evenly spaced ones.

# %%
family = wc.fit_dvine(pseudo_observations(both[::5])).pairs[0][0].family
draws = (np.arange(50) + 0.5) / 50


def by_copula(x, y, new_x):
    u = pseudo_observations(np.column_stack([x, y])[::5])
    pair = wc.fit_dvine(u, families=[family]).pairs[0][0]
    rank = (np.searchsorted(np.sort(x), new_x) + 0.5) / (len(x) + 1)
    ranks = pair.hinv1(rank[:, None], draws)
    return np.interp(ranks, np.linspace(0, 1, len(y)), np.sort(y))


print(f"{family} copula: {power(by_copula(x, y, x)):.0f} W/m²")

# %% [markdown]
# The trade's usual method is a short cut. The **variance ratio** {cite:p}`rogers2005` keeps a single
# line, but steepens it until the predictions vary as much as the site does:
#
# $$
# \hat y = \bar y + \frac{s_y}{s_x}\,(x - \bar x).
# $$ (eq-long-ratio)
#
# Here $s_y$ and $s_x$ are the standard deviations. Each hour is predicted a little worse, but the
# distribution comes out about right. Hills and shelter differ with direction, so it is usual to fit
# a line in each of 12 sectors.

# %%
direction = reference.frame["direction"][both.index]
steeper = variance_ratio(y, x, direction)
print(f"variance ratio: {power(steeper):.0f} W/m²")

# %% tags=["remove-cell"]
for value in (restored, power(by_copula(x, y, x)), power(steeper)):
    assert abs(value / power(y) - 1) < 0.04

# %% [markdown]
# (long-held-out)=
# ## Let held-out months choose
#
# All three bring the power back, on the hours that they were fitted to. For a fair test we hold out
# each month in turn, fit to the other eleven, and predict it.

# %%
errors = []
for month in range(1, 13):
    out = both.index.month == month
    m = np.polyval(np.polyfit(x[~out], y[~out], 1), x)
    s2 = np.var((y - m)[~out])
    ratio = variance_ratio(y.mask(out), x, direction)[out]
    drawn = by_copula(x[~out], y[~out], x[out])
    cubes = {
        "Least squares": np.mean(m[out] ** 3),
        "Line with scatter": np.mean(m[out] ** 3 + 3 * m[out] * s2),
        "Copula": np.mean(drawn**3),
        "Variance ratio": np.mean(ratio**3),
    }
    errors.append((pd.Series(cubes) - np.mean(y[out] ** 3)) / np.mean(y**3))
errors = pd.DataFrame(errors)

# %% tags=["hide-input"]
scores = pd.DataFrame(
    {"Mean error": errors.mean(), "RMS error": np.sqrt((errors**2).mean())}
)
table(
    scores.rename_axis("Method"),
    "**Measured.** Errors in the power density of a held-out month, as shares of the year's. RMS "
    "is the root mean square.",
    formats=".1%",
    label="tab-long-held-out",
)

# %% tags=["remove-cell"]
assert scores["RMS error"].idxmax() == "Least squares"
assert scores["Mean error"].drop("Least squares").abs().max() < 0.05
best = scores.loc["Line with scatter", "RMS error"]
assert best < scores.loc["Copula", "RMS error"] < 1.1 * best
assert scores.loc["Variance ratio", "RMS error"] > 1.2 * best

# %% [markdown]
# In {numref}`tab-long-held-out`, least squares is badly biased, and the other three only a little. The variance
# ratio pays for its short cut with larger errors. And **the copula does not beat regression**: it
# draws level with a straight line and a variance.
#
# That may be a surprise in this book, but it has a plain reason. Two winds this close are related
# almost linearly, and a mean cube depends little on the finer shape of the scatter. The error that is
# left comes from what one speed does not tell us, such as the direction, the season and the hour. A
# regression takes in such things easily.
#
# So {func}`windcopula.long_term` uses no copula. Its **conditional** method is a linear model with
# scatter. It takes the speeds of all the references, lets their slopes vary with direction and hour,
# and adds the season and their running means. It is tried against the variance ratio on held-out months, and
# gives way only if it clearly loses.
#
# That default rests on trials where the long term was known ({doc}`../reference/evidence/long-term`).
# With one station as the reference, the two methods drew. With three, ours did better at ten Dutch stations,
# but so did a plain average of three variance ratios: there the gain came from the references, not the model.
# At four Irish stations it was ahead by no more than chance could give.
#
# One more step protects us from a poor model. We use only the *ratio* of its long term to its overlap,
# and multiply the measured value by that. A constant bias then cancels, and so does the power that
# hourly averaging removed.

# %%
found = wc.long_term(mast, reference)
found

# %% tags=["hide-input"]
found.plot()
show(
    "**Derived.** The mast's mean speed in each year from July to June, as the reanalysis predicts "
    "it. The band is the 90% interval of the long-term mean.",
    alt="Ten yearly means scatter by several per cent around the long-term mean. The measured "
    "year lies almost on it.",
    label="fig-long-years",
)

# %% tags=["remove-cell"]
long_x = reference.frame["speed"]
assert abs(found.mean_speed / y.mean() - 1) < 0.01
assert power(long_x) / power(x) > 1.08 and long_x.std() > x.std()
glue("more", f"{power(long_x) / power(x) - 1:.0%}")

# %% [markdown]
# The measured year had an ordinary mean speed ({numref}`fig-long-years`). But it was short of gales:
# the reference's ten years carry {glue:text}`more` more power than its overlap does. A correction of
# the mean speed alone would have missed that.
#
# (long-drift)=
# ## Why the interval needs drift
#
# The held-out months suggest an interval. If each month's error is a separate piece of luck, the
# error of a year is that of a month over $\sqrt{12}$. To test this we need sites whose long term we
# know. The Irish stations have 18 years of daily means. We let each play the mast for one year, with
# the three stations that it follows best as its references.

# %%
ireland = examples.ireland()
speeds = pd.DataFrame({name: s.frame["speed"] for name, s in ireland.items()})
trials = []
for name in ireland:
    nearest = speeds.corr()[name].drop(name).nlargest(3).index
    for year in ("1963", "1969", "1975"):
        trial = wc.long_term(ireland[name][year], [ireland[n] for n in nearest])
        error = np.log(trial.mean_speed / speeds[name].mean())
        trials.append({"error": error, **trial.uncertainty["mean_speed"]})
trials = pd.DataFrame(trials)
inside = trials["error"].abs() < 1.645 * trials["weather"]
print(f"by the months alone, {inside.sum()} of {len(trials)} intervals hold")

# %% [markdown]
# Nine in ten should have. To see what went wrong, we divide one station's yearly means by those of
# its neighbours. The weather cancels, and the ratio ought to be flat.

# %% tags=["hide-input"]
yearly = speeds.groupby(speeds.index.year).mean() / speeds.mean()
midlands = ["Birr", "Mullingar", "Kilkenny"]
fig, ax = plt.subplots(figsize=(style.WIDTH, 3.2))
for name, marker in zip(midlands, "os^", strict=True):
    others = yearly.drop(columns=name).mean(axis=1)
    ax.plot(yearly[name] / others, marker=marker, label=name)
ax.axhline(1, color=style.GUIDE, linewidth=1)
ax.set(ylabel="Ratio to the other stations", xticks=range(1962, 1979, 4))
ax.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
show(
    "**Measured.** Three inland stations' yearly mean speeds, over the mean of the other eleven. "
    "Each record is first divided by its own 18-year mean.",
    alt="Three lines that wander by ten per cent or more, and stay high or low for years on end.",
    label="fig-long-drift",
)

# %% [markdown]
# It wanders for years on end ({numref}`fig-long-drift`). We call this **drift**. Trees grow,
# buildings go up, bearings wear, and instruments are moved or replaced; the record does not say which
# happened here. Within one year drift is nearly constant. The fit absorbs it, and no resampling of
# that year can reveal it.
#
# So the interval needs an allowance, learnt from other stations. `long_term` adds one to the error
# from the weather, in squares. With several references it also sets each against the others. It takes
# out any clear step or trend {cite:p}`alexandersson1986`, and says so. If they wander more than is usual,
# it widens the allowance.

# %%
whole = np.hypot(trials["weather"], trials["drift"])
held = trials["error"].abs() < 1.645 * whole
print(f"with drift, {held.sum()} of {len(trials)} intervals hold")

# %% tags=["remove-cell"]
assert inside.mean() < 0.55 and 0.8 < held.mean() < 0.95
glue("rms", f"{np.sqrt(np.mean(trials['error'] ** 2)):.0%}")

# %% [markdown]
# That is near nine in ten, at the price of wide intervals. These records from the 1960s and 1970s are a
# hard case, with a typical error of {glue:text}`rms`. The fourteen modern stations of our trials drift far
# less. The lesson for an analyst is to look at a reference's history before trusting it, and to use three if
# possible. One reference alone cannot show that it is wandering. Nor can several points of one reanalysis,
# since they share its faults.
#
# (long-p90)=
# ## P50 and P90
#
# A lender asks how little the turbine might make. **P50** is the yearly energy that is as likely to be
# passed as not, and **P90** the one that is passed nine times in ten. Three relative errors add in
# squares. The correction has $\sigma_c$. Single years vary by $\sigma_y$, so the reference's $M$ years
# are only a sample of the climate, and so are the $N$ years to come:
#
# $$
# \sigma_N^2 = \sigma_c^2 + \frac{\sigma_y^2}{M} + \frac{\sigma_y^2}{N}.
# $$ (eq-long-spread)
#
# P90 lies 1.28 of these standard errors below P50, on a logarithmic scale.

# %%
energy = found.annual_energy("NREL 5 MW")

# %% tags=["hide-input"]
table(
    (energy.exceedance / 1000).rename(columns=str.upper).rename_axis("Years"),
    "**Derived.** The gross energy of a 5 MW turbine at the demonstration mast, in GWh a year, as a "
    "mean over 1, 10 and 20 years.",
    formats=".1f",
    label="tab-long-p90",
)

# %% tags=["remove-cell"]
one, ten, twenty = energy.exceedance["p90"]
assert ten - one > 5 * (twenty - ten) > 0

# %% [markdown]
# Ten years average out much of the luck, and a second ten add little ({numref}`tab-long-p90`). The
# error of the correction never averages out. Nor do the errors that these figures **leave out**: the
# anemometer's calibration, the step to hub height, the flow from mast to turbine, the power curve, all
# losses, and any change of climate. A P90 for a lender includes those, and is lower.
#
# ## What to take away
#
# - Least squares predicts a conditional mean. Power needs the conditional distribution, and the line
#   alone loses about $0.43\,(1 - r^2)$ of it.
# - A line with scatter, a copula and the variance ratio all restore it. The copula is no better than
#   the line. Further references often help more.
# - Stations drift, and one year cannot show it. An interval from the overlap alone is far too narrow.
# - P90 depends on the number of years, and on which errors were counted. Say both.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### A poorer reference
# Shift the reference's speeds in `x` by six hours, as a wrong clock would, with
# `np.roll(x, 6)`. Fit the least-squares line again. Set `share_lost` to the share of the site's power
# that it loses, from 0 to 1, and compare it with {eq}`eq-long-loss`.

# %% tags=["solution"]
late = np.roll(x, 6)
share_lost = 1 - power(np.polyval(np.polyfit(late, y, 1), late)) / power(y)
by_rule = 0.43 * (1 - np.corrcoef(late, y)[0, 1] ** 2)
print(f"lost {share_lost:.2f}; the rule gives {by_rule:.2f}")

# %% [markdown] tags=["solution"]
# The loss grows by half, much as the rule says. `long_term` looks for such an offset, mends it, and warns you.

# %% tags=["check"]
check(
    "share_lost",
    0.20,
    within=0.02,
    hint="Predict from the shifted speeds, and compare with power(y).",
)

# %% [markdown] tags=["exercise"]
# ### A summer campaign
# Suppose that the mast had stood only from July to September 2016, which is `mast["2016-07":"2016-09"]`.
# Set `summer_speed` to the long-term mean speed from those months, in m/s. How does its interval compare
# with the whole year's, and which sources of error have grown?

# %% tags=["solution"]
summer = wc.long_term(mast["2016-07":"2016-09"], reference)
summer_speed = summer.mean_speed
for name, result in (("summer", summer), ("year", found)):
    print(name, "{:.1f} to {:.1f} m/s".format(*result.mean_speed_interval))
print(summer.uncertainty["mean_speed"].round(3).to_dict())

# %% [markdown] tags=["solution"]
# The interval is wider. The weather has had less time to average out, and there is a new source of error, the
# seasons that were not measured. The site need not follow its
# reference in winter as it does in summer, and three months cannot show whether it does.

# %% tags=["check"]
check(
    "summer_speed",
    7.5,
    within=0.08,
    hint="Shorten the mast's record, and keep all of the reference.",
)

# %% [markdown] tags=["exercise"]
# ### P99
# Some lenders ask for the one-year P99, which is passed 99 times in 100. Recover $\sigma_1$ from the
# one-year P50 and P90 in `energy.exceedance`, and set `p99` in GWh. Why should you trust it less than P90?

# %% tags=["solution"]
p50, p90 = energy.exceedance.loc[1] / 1000
sigma = np.log(p50 / p90) / stats.norm.ppf(0.9)
p99 = p50 * np.exp(-stats.norm.ppf(0.99) * sigma)
print(f"{p99:.1f} GWh")

# %% [markdown] tags=["solution"]
# It lies far out in a tail whose shape we only assumed. Ten years give a rough idea of the spread, and none
# of a year that comes once in a century.

# %% tags=["check"]
check(
    "p99",
    14.6,
    within=0.25,
    hint="Work with logarithms, and with 2.33 standard errors in place of 1.28.",
)
