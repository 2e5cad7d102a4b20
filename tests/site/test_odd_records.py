"""Simulated records that are unusual, or built by hand, against their own known answers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windcopula as wc
from windcopula.site.analysis import Settings, analyse_site

RNG = np.random.default_rng(0)
FINE = pd.DataFrame(
    {
        "speed": 7 * RNG.weibull(2, 3000),
        "direction": (240 + np.degrees(RNG.vonmises(0, 1, 3000))) % 360,
    },
    pd.date_range("2020", periods=3000, freq="h"),
)
FRAME = FINE.round({"speed": 1, "direction": -1})


def fit(frame=FRAME, **options):
    return wc.fit_site(wc.Record(frame), **{"components": 1} | options)


def changed(column, value):
    frame = FRAME.copy()
    frame.loc[frame.index[5], column] = value
    return frame


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (FINE, {}),
        (FINE, {"speed_resolution": 1, "direction_resolution": 10}),
        (FINE, {"speed_resolution": 0.1, "direction_resolution": 1}),
        (FRAME, {"calm_threshold": 2}),
        (FRAME.assign(direction=(FINE["direction"] / 45).round() * 45), {}),
        (FRAME.assign(direction=FRAME["direction"].iloc[:1500]), {}),
        (pd.concat([FRAME.iloc[:1500], FINE.iloc[1500:].round()]), {}),
    ],
)
def test_the_fit_is_scipys_to_the_unrounded_readings(frame, options):
    shape, _, scale = stats.weibull_min.fit(FINE["speed"], floc=0)
    kappa, mean, _ = stats.vonmises.fit(np.radians(FINE["direction"]), fscale=1)
    found = fit(frame, **options).table().loc[0]
    np.testing.assert_allclose(found[["shape", "scale"]], [shape, scale], rtol=0.02)
    assert found["direction"] == pytest.approx(np.degrees(mean) % 360, abs=1)
    assert found["kappa"] == pytest.approx(kappa, abs=0.08)


def test_a_lone_storm_is_named_as_the_cause_of_a_wide_interval():
    stormy = FRAME.copy()
    stormy.loc["2020-02-09 10:00":"2020-02-09 15:00", "speed"] = [24, 29, 33, 31, 28, 25]
    assert any("strongest reading is on 2020-02-09" in note for note in fit(stormy).notes)
    assert not any("strongest" in note for note in fit().notes)


def test_a_storm_in_a_thin_month_is_named_when_the_months_are_weighted():
    times = pd.date_range("2021", "2022", freq="h", inclusive="left")
    speed = pd.Series(7 * np.random.default_rng(1).weibull(2, times.size), times).clip(0, 18)
    speed["2021-02-03 10:00"] = 22.5
    thin = speed.drop(speed["2021-02-09":"2021-02-28"].index).round(1).to_frame("speed")
    analysis = analyse_site(wc.Record(thin), Settings())
    assert not any("strongest" in note for note in analysis.model.notes)
    assert any("strongest reading is on 2021-02-03" in note for note in analysis.summary["notes"])


def test_a_record_that_is_nearly_always_calm_has_an_interval():
    windy = np.arange(3000) // 24 % 11 == 0
    model = fit(FRAME.assign(speed=FRAME["speed"] * windy))
    low, high = model.power_density_interval
    assert low < model.observed_power_density < high
    assert model.power_density == pytest.approx(model.observed_power_density, rel=0.05)


@pytest.mark.parametrize(
    "frame", [FRAME.iloc[::-1], FRAME.tz_localize("Etc/GMT-8"), FRAME.astype("Float64")]
)
def test_order_time_zone_and_nullable_columns_change_nothing(frame):
    model, plain = fit(frame), fit()
    assert model.power_density == plain.power_density
    assert model.power_density_interval == plain.power_density_interval


def test_a_stated_step_is_the_one_that_is_noted():
    assert "Speeds are taken as rounded to 1 m/s." in fit(FINE, speed_resolution=1).notes


def test_a_model_far_from_its_record_says_so():
    assert (
        "differs from the record's by -" in fit(changed("speed", 99.9), keep_suspect=True).notes[-1]
    )
    assert not any("differs" in note for note in fit().notes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit(changed("speed", 999.9), keep_suspect=True), "no wind reaches 999.9"),
        (lambda: fit(changed("speed", np.inf), keep_suspect=True), "no wind reaches inf"),
        (lambda: fit(changed("direction", 990)), "such as 990"),
        (lambda: fit(FRAME.reset_index()), "a time for each row"),
        (lambda: fit(FRAME[["direction"]]), "column named speed"),
        (lambda: fit(components=2.5), "components must be a whole number"),
        (lambda: fit(calm_threshold=None), "calm_threshold must be one number"),
        (lambda: fit(speed_resolution="knots"), "speed_resolution must be one number"),
        (lambda: fit(speed_resolution=1e-7), "speed_resolution.* from 0.001"),
        (lambda: fit(FRAME / 10, speed_resolution=10), "within one rounding step"),
        (lambda: fit(direction_resolution=400), "direction_resolution.* to 180"),
        (lambda: fit().annual_energy(5e6, height=10), "name or a PowerCurve"),
        (lambda: fit().annual_energy("NREL 5 MW", height="10"), "height must be one number"),
        (lambda: fit().by_sector(True), "sectors must be a whole number"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
