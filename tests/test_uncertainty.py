import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from windcopula.simulated import simulate_wind
from windcopula.uncertainty import block_length, mean_interval, month_weights, row_interval

WIND = simulate_wind(2, rng=0)


def width(interval):
    return interval.high - interval.low


def test_coverage_on_simulated_wind_beside_the_row_wise_bootstrap():
    blocks, rows = [], []
    for seed in range(600):
        wind = simulate_wind(1, step_hours=3, annual=0.25, daily=0.15, rng=seed)
        truth, found = wind.true_power_density, mean_interval(wind.power, wind.times, rng=seed)
        blocks.append(found.low <= truth <= found.high)
        if seed < 100:
            found = row_interval(wind.power, resamples=199, rng=seed)
            rows.append(found.low <= truth <= found.high)
    assert 0.86 <= np.mean(blocks) <= 0.94
    assert np.mean(rows) < 0.65


def test_a_few_great_storms_are_not_taken_for_a_long_memory():
    """Simulated: light wind, and storms of a day near 22 m/s in 1% of the hours."""
    design = {"step_hours": 3, "scale": 4, "storm_share": 0.01, "storm_hours": 24}
    winds = [simulate_wind(1, rng=seed, **design) for seed in range(200)]
    found = [mean_interval(wind.power, wind.times) for wind in winds]
    assert np.mean([interval.block_days for interval in found]) < 12
    assert np.mean([x.low <= winds[0].true_power_density <= x.high for x in found]) > 0.86


def with_storms(*lengths):
    """Return a year of values between 0 and 1, with storms of 1,000 that last these many hours."""
    values = np.random.default_rng(5).random(8760)
    for number, hours in enumerate(lengths, start=1):
        values[1500 * number :][:hours] = 1000
    return values, WIND.times[:8760]


@pytest.mark.parametrize("level", [0.8, 0.9])
def test_the_limit_for_one_storm_in_closed_form(level):
    """A gamma of shape 2 over one of shape 1 is under r with the chance (r / (1 + r))²."""
    values, times = with_storms(1)
    values[1500] = 100
    root = np.sqrt((1 + level) / 2)
    found = mean_interval(values, times, level=level)
    assert found.high - found.estimate == pytest.approx(99.5 / 8760 * (root / (1 - root) - 1), 1e-3)


def test_a_trifling_storm_does_not_count_as_a_second():
    values, times = with_storms(1)
    values[1500] = 100
    one = mean_interval(values, times)
    values[4000] = 4.7
    assert mean_interval(values, times).high == pytest.approx(one.high, rel=0.02)


def test_values_far_below_the_rest_mirror_those_far_above():
    values, times = with_storms(3, 1, 20)
    up, down = mean_interval(values, times), mean_interval(7 - values, times)
    assert (7 - down.high, 7 - down.low) == pytest.approx((up.low, up.high))


def test_width_against_the_long_run_variance_of_an_ar1():
    times = pd.date_range("2001", periods=3000, freq="D")
    series = signal.lfilter([1], [1, -0.6], np.random.default_rng(0).normal(size=(60, 3000)))
    widths = [width(mean_interval(y, times)) for y in series]
    exact = 2 * stats.t.ppf(0.95, 16) / (1 - 0.6) / np.sqrt(3000)
    assert np.mean(widths) == pytest.approx(exact, rel=0.08)


def test_rows_against_scipy():
    y = WIND.power[::50]
    peer = stats.bootstrap([y], np.mean, confidence_level=0.9, method="percentile", rng=0)
    found = row_interval(y, resamples=9999)
    assert (found.low, found.high) == pytest.approx(peer.confidence_interval, rel=0.005)


def test_cycles_are_not_noise():
    kept = np.random.default_rng(1).random(WIND.times.size) < 0.3
    y, times = WIND.power[kept], WIND.times[kept]
    days = (times - times[0]) / np.timedelta64(1, "D")
    cycles = 300 * np.cos(2 * np.pi * days / 365.2425) + 900 * np.sin(2 * np.pi * days)
    assert width(mean_interval(y + cycles, times)) == pytest.approx(
        width(mean_interval(y, times)), rel=0.02
    )


def test_order_repeats_units_and_seeds_change_nothing():
    plain = mean_interval(WIND.power, WIND.times)
    order = np.random.default_rng(2).permutation(2 * WIND.power.size) // 2
    other = mean_interval(
        WIND.power[order] / 1000, pd.DatetimeIndex(WIND.times[order]).as_unit("ns")
    )
    assert (1000 * other.low, 1000 * other.high) == pytest.approx((plain.low, plain.high))
    assert mean_interval(WIND.power, WIND.times) == plain
    assert plain.estimate == pytest.approx(WIND.power.mean())


def test_blocks_grow_with_persistence():
    shocks = np.random.default_rng(3).normal(size=20_000)
    phi = 0.8  # for an AR(1), Σ|k|ρ / Σρ = 2φ / (1 − φ²)
    expected = np.cbrt(1.5 * (2 * phi / (1 - phi**2)) ** 2 * shocks.size)
    assert block_length(signal.lfilter([1], [1, -phi], shocks)) == pytest.approx(expected, rel=0.3)
    assert block_length(shocks) < expected / 5


def test_month_weights_undo_a_crowded_january():
    times = pd.date_range("2022", "2023", freq="D", inclusive="left")
    times = times.append(times[:31].repeat(5))
    values = 3 * np.cos(np.pi * np.asarray(times.month) / 6) + np.random.default_rng(4).normal(
        size=times.size
    )
    expected = pd.Series(values).groupby(times.month).mean().mean()
    found = mean_interval(values, times, weights=month_weights(times))
    assert found.estimate == pytest.approx(expected)
    assert found.low < expected < found.high < values.mean()


def test_one_event_gives_finite_limits_inside_the_range_of_the_values():
    lull = np.zeros(100)
    lull[40] = 1
    found = mean_interval(lull, pd.date_range("2022", periods=100))
    assert 0 <= found.low < found.estimate < found.high <= 1


@pytest.mark.parametrize(
    ("values", "times", "options", "message"),
    [
        (WIND.power[:720], WIND.times[:720], {}, "too short.* 30 days"),
        (np.arange(100), pd.date_range("2022", periods=100), {}, "changes so slowly"),
        (WIND.power[1:], WIND.times, {}, "values but"),
        (WIND.power, np.arange(WIND.power.size), {}, "datetime64"),
        ([1, 2], pd.to_datetime(["2022", None]), {}, "NaT"),
        ([1, np.nan], WIND.times[:2], {}, "NaN"),
        (WIND.power, WIND.times, {"level": 90}, "0.9 for 90%"),
    ],
)
def test_bad_input(values, times, options, message):
    with pytest.raises(ValueError, match=message):
        mean_interval(values, times, **options)


@pytest.mark.parametrize(("days", "chance"), [(365, 0.04), (3650, 0.005)])
def test_rare_events_get_short_blocks_and_their_coverage(days, chance):
    """Simulated: an AR(1) of unit variance, which forgets in days, falls under a low quantile."""
    times = pd.date_range("2001", periods=days)
    z = signal.lfilter([0.8], [1, -0.6], np.random.default_rng(0).normal(size=(100, days)))
    found = [mean_interval(events, times) for events in z < stats.norm.ppf(chance)]
    assert np.median([interval.block_days for interval in found]) < 15
    assert np.mean([interval.low <= chance <= interval.high for interval in found]) > 0.82
