"""The site is simulated for all of the long term, so the truth is known and then withheld."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import windcopula as wc
from windcopula.directions import sector_shares
from windcopula.longterm import long_term, variance_ratio
from windcopula.records import examples

TIMES = pd.date_range("2011", "2018-12-31 23:00", freq="3h", name="time")
YEARS = (TIMES - TIMES[0]).days.to_numpy() / 365.25


def station(seed, *, scale=1.0, veer=0, noise=1.5):
    """Every station shares one weather, in which 2014 is a calm year."""

    def weather(seed):
        shocks = np.random.default_rng(seed).normal(size=(2, TIMES.size))
        return signal.lfilter([0.436], [1, -0.9], shocks)

    east, north = 5 * weather(0) + noise * weather(seed) + [[3], [1]]
    speed = scale * np.hypot(east, north) * np.where(TIMES.year == 2014, 0.95, 1)
    direction = (np.degrees(np.arctan2(east, north)) + veer) % 360
    return wc.Record(pd.DataFrame({"speed": speed, "direction": direction}, TIMES), name=f"S{seed}")


SITE = station(1, scale=1.2, veer=30)
CAMPAIGN, TRUTH = SITE["2014"], SITE.frame["speed"]
A, B, C = (station(seed) for seed in (2, 3, 4))


def scaled(record, factor):
    return replace(record, frame=record.frame.assign(speed=record.frame["speed"] * factor))


def warnings(found):
    return " ".join(note for note in found.notes if note.level == "warning")


@pytest.fixture(scope="module")
def found():
    return long_term(CAMPAIGN, [A, B, C])


def test_the_variance_ratio_is_windkits():
    windkit = pytest.importorskip("windkit")

    def climate(frame):
        frame = frame.rename(columns={"speed": "wind_speed", "direction": "wind_direction"})
        empty = windkit.create_tswc(
            windkit.spatial.create_dataset([0.0], [0.0], [10.0], 4326), date_range=frame.index
        )
        for name, values in frame.items():
            empty[name][:] = values.to_numpy().reshape(empty[name].shape)
        return empty

    model = windkit.ltc.VarRatMCP(n_sectors=12)
    model.fit(climate(A["2014"].frame), climate(CAMPAIGN.frame))
    theirs = model.predict(climate(A.frame))["wind_speed"].to_numpy().ravel()
    ours = variance_ratio(CAMPAIGN.frame["speed"].reindex(TIMES), *A.frame.to_numpy().T)
    np.testing.assert_allclose(ours, np.maximum(theirs, 0), atol=1e-4)


@pytest.mark.parametrize("method", ["conditional", "variance-ratio"])
def test_each_method_finds_the_withheld_long_term(method):
    found = long_term(CAMPAIGN, A, method=method)
    assert found.method == method and abs(CAMPAIGN.frame["speed"].mean() / TRUTH.mean() - 1) > 0.025
    assert found.mean_speed == pytest.approx(TRUTH.mean(), rel=0.015)
    assert found.power_density == pytest.approx(1.225 / 2 * (TRUTH**3).mean(), rel=0.04)


def test_shelter_that_changes_with_the_season_is_learnt():
    """The site is an exact function of its reference, so held-out months should have no error."""
    easterly = np.sin(np.radians(A.frame["direction"].to_numpy()))
    sheltered = scaled(A, 1 + 0.3 * easterly * np.cos(2 * np.pi * YEARS))
    errors = long_term(sheltered["2014"], A).held_out["mean_speed"]
    assert errors["conditional"] < 0.005 and errors["variance-ratio"] > 0.05


@pytest.mark.parametrize("others", [[], [B, C]], ids=["alone", "among others"])
@pytest.mark.parametrize("gap", [TIMES.year == 2014, TIMES.year < 2014, TIMES.year != 2014])
def test_a_gap_in_a_references_directions_is_not_a_fall_in_the_wind(gap, others):
    blind = replace(A, frame=A.frame.assign(direction=A.frame["direction"].mask(gap)))
    found = long_term(CAMPAIGN, [blind, *others], method="conditional")
    assert found.mean_speed == pytest.approx(TRUTH.mean(), rel=0.015)
    assert f"S2 has no direction for {gap.mean():.0%} of its winds." in found.notes


def test_the_weibull_rose_and_record_are_the_sites_too(found):
    shape, _, scale = stats.weibull_min.fit(TRUTH, floc=0)
    for name, true in (("shape", shape), ("scale", scale)):
        low, high = found.weibull_interval[name]
        assert low < true < high < 1.2 * low
    rose = sector_shares(SITE.frame["direction"], sectors=12)
    np.testing.assert_allclose(found.rose["frequency"], rose, atol=0.012)
    assert ((found.rose["low"] < rose) & (rose < found.rose["high"])).mean() > 0.8
    speed = found.record.frame["speed"]
    assert speed.index.equals(TIMES) and speed.corr(TRUTH) > 0.8
    assert speed.mean() == pytest.approx(found.mean_speed, rel=1e-4)
    assert 1.225 / 2 * (speed**3).mean() == pytest.approx(found.power_density, rel=1e-3)
    assert warnings(found) == ""
    assert long_term(CAMPAIGN, [C, A, B]).record.frame.equals(found.record.frame)


def test_a_straight_power_curve_gives_p90_in_closed_form(found):
    ramp = wc.PowerCurve("Ramp", [0, 60], [0, 6e6], 6e6, 10)
    energy = found.annual_energy(ramp, height=10)
    assert energy.annual_mwh == pytest.approx(876 * found.mean_speed)
    assert energy.interval == pytest.approx(876 * np.array(found.mean_speed_interval), rel=1e-4)
    speed = found.record.frame["speed"]
    yearly = speed.groupby(TIMES.year).mean().std() / speed.mean()
    correction = (found.uncertainty["mean_speed"] ** 2).sum()
    spread = np.sqrt(correction + yearly**2 / 8 + yearly**2 / np.array([1, 10, 20]))
    p90 = stats.lognorm.ppf(0.1, spread, scale=energy.annual_mwh)
    np.testing.assert_allclose(energy.exceedance["p90"], p90, rtol=1e-4)


def test_the_sites_own_air_is_carried_to_the_long_term(found):
    thin = CAMPAIGN.frame.assign(temperature=278.15, pressure=90_000.0)
    high = long_term(replace(CAMPAIGN, frame=thin), [A, B, C])
    density = 90_000 / (287.05 * 278.15)
    assert high.power_density == pytest.approx(found.power_density * density / 1.225, rel=1e-4)


def test_a_daily_reference_does_not_cost_the_site_its_gusts():
    daily = replace(A, frame=A.frame[["speed"]].resample("D").mean())
    found = long_term(CAMPAIGN, daily)
    assert len(found.record.frame) == 2922
    assert found.power_density == pytest.approx(1.225 / 2 * (TRUTH**3).mean(), rel=0.05)
    assert any("long-term rose is like the measured one" in note for note in found.notes)


@pytest.mark.parametrize("hours", [-9, 3])
def test_a_clock_offset_is_mended_with_a_warning(hours):
    late = replace(A, frame=A.frame.shift(hours, "h"))
    found = long_term(CAMPAIGN, late)
    assert f"offset of {-hours:+} h" in warnings(found)
    assert found.mean_speed == pytest.approx(long_term(CAMPAIGN, A).mean_speed, rel=1e-3)


@pytest.mark.parametrize(
    ("factor", "words"),
    [(np.where(TIMES.year < 2016, 1, 1.25), "a step"), (1.2 - 0.05 * YEARS, "a trend")],
)
def test_a_change_in_a_lone_reference_is_reported(factor, words):
    assert f"S2 has {words}" in warnings(long_term(CAMPAIGN, scaled(A, factor)))


@pytest.mark.parametrize("faulty", ["site", "reference"])
def test_a_step_within_the_overlap_is_reported(faulty):
    step = np.where(TIMES >= "2014-07-02", 0.8, 1)
    site, reference = (scaled(SITE, step), A) if faulty == "site" else (SITE, scaled(A, step))
    sign = "-" if faulty == "site" else "+"
    said = warnings(long_term(site["2014"], reference))
    assert f"steps by {sign}" in said
    near = pd.Timestamp(said.split("references' near ")[1][:10])
    assert abs(near - pd.Timestamp("2014-07-02")) <= pd.Timedelta(days=21)


def test_a_lone_reference_is_taken_on_trust_and_says_so(found):
    alone = long_term(CAMPAIGN, A)
    assert any("lone reference" in note for note in alone.notes) and not warnings(alone)
    assert not any("lone reference" in note for note in found.notes)


def test_other_references_expose_a_smaller_step_and_outvote_it(found):
    stepped = long_term(CAMPAIGN, [scaled(A, np.where(TIMES.year < 2016, 1, 0.88)), B, C])
    assert "S2, against the others, has a step" in warnings(stepped)
    assert "S3" not in warnings(stepped) and "2016" in warnings(stepped)
    assert stepped.mean_speed == pytest.approx(found.mean_speed, rel=0.01)


def test_weak_references_and_short_overlaps_are_warned_of(found):
    assert "only weakly related" in warnings(long_term(CAMPAIGN, station(5, noise=4)))
    assert "S6 was left out" in warnings(long_term(CAMPAIGN, [A, station(6, noise=60, scale=0.1)]))
    summer = long_term(SITE["2014-06":"2014-08"], [A, B, C])
    assert "overlap with the references is short" in warnings(summer)
    assert np.ptp(summer.mean_speed_interval) > np.ptp(found.mean_speed_interval)


def test_a_gap_in_one_reference_is_filled_from_the_others(found):
    gappy = replace(A, frame=A.frame[(TIMES.year != 2012) | (TIMES.month > 9)])
    filled = long_term(CAMPAIGN, {"gappy": gappy, "B": B, "C": C})
    assert filled.mean_speed == pytest.approx(found.mean_speed, rel=0.005)
    assert any("gappy lacks 9%" in note for note in filled.notes)


@pytest.mark.parametrize(
    ("site", "references", "words"),
    [
        (SITE["2014-01-01":"2014-01-20"], A, "overlap with S2 is too short"),
        (CAMPAIGN, A["2016":], "do not overlap"),
        (CAMPAIGN, station(6, noise=60, scale=0.1), "too weakly related"),
        (SITE, A["2014-01":"2014-06"], "give the short record first"),
        (CAMPAIGN, [], "one or more Records"),
        (CAMPAIGN, A.frame, "one or more Records"),
        (CAMPAIGN.frame, A, "needs a Record"),
        (CAMPAIGN, scaled(A, np.where(YEARS < 1, 9999, 1)), "S2: no wind reaches"),
        (CAMPAIGN, scaled(A, 0), "speeds that vary"),
    ],
)
def test_what_cannot_be_corrected_is_refused(site, references, words):
    with pytest.raises(ValueError, match=words):
        long_term(site, references)


def test_a_site_with_many_calms_keeps_them():
    shasta = examples.shasta()
    noisy = np.random.default_rng(0).gamma(2, 0.5, len(shasta.frame))
    reference = wc.Record((shasta.frame["speed"] + noisy).to_frame())
    speed = long_term(shasta["2016"], reference).record.frame["speed"]
    assert (speed == 0).mean() == pytest.approx((shasta.frame["speed"] == 0).mean(), abs=0.03)


def test_it_shows_itself(found):
    assert f"{found.mean_speed:.2f} m/s" in found._repr_html_() and len(repr(found)) < 500
    line = next(line for line in found.plot().lines if line.get_label() == "Predicted")
    np.testing.assert_allclose(line.get_ydata(), TRUTH.groupby(TIMES.year).mean(), rtol=0.03)
