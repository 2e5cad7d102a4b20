"""Tables as loggers, reanalyses and spreadsheets leave them. Every row here is made up."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import windcopula as wc

TIMES = pd.date_range("2021-03-10", periods=120, freq="h", unit="us")
SPEEDS = np.round(5 + 4 * np.sin(np.arange(120)), 2)


def assumed(record):
    return " ".join(note for note in record.notes if note.startswith("Assumed"))


def assert_whole(record):
    assert list(record.frame.index) == list(TIMES)
    assert_allclose(record.frame["speed"], SPEEDS)


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "mast.xlsx")
        return tmp_path / "mast.xlsx"

    return save


@pytest.mark.parametrize(
    "headings",
    ["u,v", "u (m/s),v (m/s)", "U50M,V50M", "eastward_wind,northward_wind", "uwnd,vwnd"],
)
def test_components_give_the_direction_that_the_wind_blows_from(read_text, headings):
    rows = ["3,0", "0,-2", "-3,-4", "0,0", "1,-999", "1,x"]
    record = read_text(f"time,{headings}", *(f"{t},{r}" for t, r in zip(TIMES, rows, strict=False)))
    assert_allclose(record.frame["speed"], [3, 2, 5, 0, np.nan, np.nan])
    assert_allclose(record.frame["direction"], [270, 0, 36.869898, *[np.nan] * 3])
    assert "components towards the east and the north" in assumed(record)
    assert "1 unreadable value" in " ".join(record.notes)


def test_era5_levels(read_text):
    lines = ["valid_time,u10,v10,u100,v100,t2m,sp", "2021-03-10,3,0,0,6,280,95000"]
    record = read_text(*lines)
    assert_allclose([record.height, *record.frame.iloc[0, :4]], [100, 6, 180, 280, 95_000])
    for name in ("u10", "v10", "u10, v10"):
        record = read_text(*lines, speed=name)
        assert_allclose([record.height, *record.frame.iloc[0, :2]], [10, 3, 270])


def test_a_speed_is_preferred_to_components(read_text):
    record = read_text("time,u (m/s),v (m/s),wind (m/s)", "2021-03-10,3,4,6")
    assert list(record.frame["speed"]) == [6]
    assert "components" not in assumed(record)


def test_one_component_is_not_a_speed():
    with pytest.raises(ValueError, match="impossible in m/s"):
        wc.read(pd.DataFrame({"v (m/s)": SPEEDS - 3}, TIMES))


@pytest.mark.parametrize("heading", ["U (m/s)", "U_hub (m/s)", "Wind speed U (m/s)", "WS_ms_U_WVT"])
def test_a_lone_u_that_is_never_negative_is_the_speed(heading):
    others = {f"{name} (m/s)": 2 * SPEEDS for name in ("U_max", "U_g", "U_3s", "u_*", "u’")}
    record = wc.read(pd.DataFrame({**others, heading: SPEEDS}, TIMES))
    assert_whole(record)
    assert heading in assumed(record)


@pytest.mark.parametrize(
    "columns",
    [
        {"U (m/s)": SPEEDS - 3},
        {"u100 (m/s)": SPEEDS, "v10": SPEEDS},
        {"Wind U 10m (m/s)": SPEEDS, "Wind V 50m (m/s)": SPEEDS},
        {"U (m/s)": SPEEDS, "U_99 (m/s)": SPEEDS},
        {"U_E (m/s)": SPEEDS, "U_N (m/s)": SPEEDS},
        *({name: SPEEDS} for name in ("u* (m/s)", "U_x (m/s)", "zonal u (m/s)", "U", "u100")),
    ],
)
def test_any_other_u_is_not(columns):
    with pytest.raises(ValueError, match="found no wind speed"):
        wc.read(pd.DataFrame(columns, TIMES))


@pytest.mark.parametrize(
    ("speed", "direction"),
    [("WSpeed", "W_dir"), ("Wspeed_80m", "WDIRECTION"), ("Wind Speed (Z=80m)", "W Dir (deg)")],
)
def test_w_for_wind_and_z_for_height(speed, direction):
    record = wc.read(pd.DataFrame({speed: SPEEDS, direction: 30 * SPEEDS}, TIMES))
    assert_whole(record)
    assert_allclose(record.frame["direction"], 30 * SPEEDS)
    assert f"direction is '{direction}'" in assumed(record).replace('"', "'")
    assert record.height == (80 if "80" in speed else None)


def test_a_unit_alone_can_mark_the_speed(read_text):
    record = read_text("time,lag (ms),max. wv (m/s),wv (m/s)", "2021-03-10,20,9,4")
    assert list(record.frame["speed"]) == [4]
    assert "speed is 'wv (m/s)'" in assumed(record)


def test_units_in_the_cells(read_text):
    record = read_text(
        "time,Temperature,Wind,Wind Speed,Pressure",
        *(f"{time},41 °F,WSW,10 mph,30.00 in" for time in TIMES[:3]),
        f"{TIMES[3]},41 °F,WSW,10 kt,30.00 in",
    )
    assert_allclose(record.frame.iloc[0, :4], [4.4704, 247.5, 278.15, 101_591.7], rtol=1e-6)
    assert "Set aside 1 unreadable value in 'Wind Speed' (first: '10 kt')." in record.notes


def test_a_column_of_units_is_not_ignored(read_text):
    with pytest.raises(ValueError, match="beside knots"):
        read_text("time,speed,unit", "2021-03-10,10,kn")


@pytest.mark.parametrize(
    ("unit", "coldest", "warmest", "name"),
    [("mph", 10, 41, "°F"), ("mph", -20, 20, "°F"), ("mph", -3, 25, "°C"), ("m/s", 10, 41, "°C")],
)
def test_bare_temperatures_beside_mph(unit, coldest, warmest, name):
    frame = pd.DataFrame({f"speed ({unit})": SPEEDS, "temp": np.linspace(coldest, warmest, 120)})
    assert f"no unit, is in {name}" in assumed(wc.read(frame.set_axis(TIMES)))


def test_signed_directions():
    degrees = np.arange(-180.0, 180, 3) + 0.5
    record = wc.read(pd.DataFrame({"speed (m/s)": SPEEDS, "direction": degrees}, TIMES))
    assert_allclose(record.frame["direction"], degrees % 360)
    assert "-90° is west" in assumed(record)


def test_a_misspelt_station_is_not_a_second_one():
    frame = pd.DataFrame({"station": "Hill", "speed (m/s)": SPEEDS}, TIMES)
    frame.iloc[0, 0] = "Hlil"
    record = wc.read(frame)
    assert_whole(record)
    assert record.name == "Hill"
    assert "misspelt in 1 row ('Hlil')" in assumed(record)
    assert len(wc.read(frame, station="Hill").frame) == 119
    frame.iloc[:10, 0] = "Hlil"
    with pytest.raises(ValueError, match="2 stations"):
        wc.read(frame)


@pytest.mark.parametrize(
    "form", ["%d %m %Y %H:%M", "%H:%M %d/%m/%Y", "%Y-%m-%d %H:%M:%S +0000 UTC"]
)
def test_rarer_forms_of_time(form):
    assert_whole(wc.read(pd.DataFrame({"time": TIMES.strftime(form), "speed (m/s)": SPEEDS})))


def test_an_index_is_preferred_to_columns_made_from_it(read_text):
    frame = pd.DataFrame({"speed (m/s)": SPEEDS}, TIMES)
    for more in (frame.assign(year=2021, month=3, hour=TIMES.hour), frame.assign(date=TIMES.date)):
        assert_whole(wc.read(more))
        assert_whole(read_text(more.to_csv()))


def test_beside_year_and_month_the_date_is_the_day():
    parts = {"Year": 2021, "Month": 3, "Date": TIMES.day, "Hour": TIMES.hour}
    assert_whole(wc.read(pd.DataFrame(parts | {"speed (m/s)": SPEEDS})))


def test_series_is_read_and_other_objects_are_refused():
    assert_whole(wc.read(pd.Series(SPEEDS, TIMES, name="speed (m/s)")))
    for other in (io.StringIO("time,speed"), {"speed": [1]}):
        with pytest.raises(ValueError, match="expected the path of a file"):
            wc.read(other)


def test_a_date_written_once_a_day(workbook):
    rows = [[None if t.hour else t.date(), t.time(), v] for t, v in zip(TIMES, SPEEDS, strict=True)]
    record = wc.read(workbook(Data=[["Date", "Time", "Speed (m/s)"], *rows]))
    assert_whole(record)
    assert "the date above it" in assumed(record)


def test_dates_that_a_spreadsheet_turned_round(workbook):
    def sheet(convert):
        cells = [convert(t) if t.day <= 12 else f"{t:%d/%m/%Y %H:%M}" for t in TIMES]
        return workbook(Data=[["Time", "Speed (m/s)"], *zip(cells, SPEEDS, strict=True)])

    record = wc.read(sheet(lambda t: t.replace(month=t.day, day=t.month)))
    assert_whole(record)
    assert "exchanged day and month in 72 dates" in assumed(record)
    assert_whole(wc.read(sheet(lambda t: t)))


def test_sheets_of_successive_periods_are_joined(workbook):
    header, rows = ["Time", "Speed (m/s)"], list(zip(TIMES, SPEEDS, strict=True))
    path = workbook(Cover=[["Mast report"]], Late=[header, *rows[50:]], Early=[header, *rows[:50]])
    record = wc.read(path)
    assert_whole(record)
    assert "sheets 'Late', 'Early' are one record" in assumed(record)


def test_sheets_of_one_period_are_stations(workbook):
    header = ["Time", "Speed (m/s)"]
    path = workbook(
        Hill=[header, *zip(TIMES, SPEEDS + 1, strict=True)],
        Vale=[header, *zip(TIMES, SPEEDS, strict=True)],
    )
    assert "sheet 'Hill' is the record, and left 'Vale' unread" in assumed(wc.read(path))
    record = wc.read(path, station="vale")
    assert_whole(record)
    assert record.name == "Vale"


def test_traditional_chinese(read_text):
    frame = read_text("時間,風速,風向,氣溫", "2021-03-10,4,90,5", encoding="gbk").frame
    assert_allclose(frame.iloc[0, :3], [4, 90, 278.15])


def test_am_and_pm_in_a_column_of_their_own():
    written = {"Date": "%m/%d/%Y", "Time": "%I:%M", "": "%p"}
    frame = pd.DataFrame({heading: TIMES.strftime(form) for heading, form in written.items()})
    assert_whole(wc.read(frame.assign(speed=SPEEDS)))
    assert_whole(wc.read(frame.assign(speed=SPEEDS), time="Date,Time"))


def test_every_row_of_a_tall_header_counts(read_text):
    record = read_text(
        *("time,speed,speed,speed", "time,40 m,80 m,80 m", ",km/h,km/h,km/h", ",Avg,Max,Avg"),
        "2021-03-10,18,72,36",
    )
    assert_allclose([record.height, *record.frame["speed"]], [80, 10])


def test_equal_headings_can_be_told_apart(read_text):
    lines = ["time,speed,speed", "2021-03-10,4,5"]
    assert "'speed', and not 'speed (2)'" in assumed(read_text(*lines))
    assert list(read_text(*lines, speed="speed (2)").frame["speed"]) == [5]


def test_a_second_table_is_not_read_as_the_first(read_text):
    hours = ["time,speed (m/s)", *(f"{t},{v}" for t, v in zip(TIMES, SPEEDS, strict=True))]
    days = ["time,rain (mm)", "2021-03-20,30", "2021-03-21,12"]
    record = read_text(*hours, "", *days)
    assert_whole(record)
    assert "left 2 rows of it unread" in assumed(record)
    with pytest.raises(ValueError, match="a second header"):
        read_text(*hours[:2], *days)


def test_where_the_wind_goes_is_not_where_it_comes_from(read_text):
    record = read_text("time,wind_speed,wind_to_direction", "2021-03-10,4,90")
    assert record.frame["direction"].isna().all()


@pytest.mark.parametrize(
    ("heading", "height"),
    [("WS_80", 80), ("speed100 (m/s)", 100), ("speed_2", None), ("speed 60 min", None)],
)
def test_a_bare_number_may_be_the_height(read_text, heading, height):
    record = read_text(f"time,{heading}", "2021-03-10,4")
    assert record.height == height
    assert ("the height of" in assumed(record)) == (height is not None)
