"""Stage 3, choice: one station's rows, and the columns whose heading, unit and values agree."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from windcopula.records import cells, columns, times
from windcopula.records.cells import Cells
from windcopula.records.checks import ELEVATIONS, POSSIBLE, Part
from windcopula.records.columns import BY_NAME, LIKELY, Column
from windcopula.records.measurements import Reading, is_at_sea_level, measure, settle_units
from windcopula.records.record import Sensor
from windcopula.records.table import SeveralStationsError, Table
from windcopula.records.units import Unit, find_unit, kind_of
from windcopula.records.wording import (
    Notes,
    counted,
    fold,
    key,
    listed,
    option,
    quoted,
    spoken,
    squeezed,
)

Loaded = dict[int, Cells]  # by position
_STRAYS = 3  # so few rows are slips of the pen, not another station
_WIND = ("speed", "direction")


@dataclass(frozen=True)
class Options:
    """What the user said: `headings` by quantity, and `units` by kind."""

    headings: dict[str, str]
    time: list[str]
    units: dict[str, Unit]
    dayfirst: bool | None
    station: str | None
    elevation: float | None

    @property
    def named(self) -> list[str]:
        """Every heading that was asked for."""
        return [*self.headings.values(), *self.time]


def extract(table: Table, options: Options, label: str, name: str) -> Part:
    """Return the table's readings; `name` stands in if it does not name its station."""
    wanted, clock = _candidates(table, options), _clock(table, options.time)
    wanted = [c for c in wanted if c.position not in clock.values() or c.role == "speed"]
    measured = {*clock.values(), *(column.position for column in wanted)}
    labels = [i for i in _station_columns(table, options.station) if i not in measured]
    altitudes = [column for column in table.columns if column.role == "elevation"][:1]
    needed = {name for column in wanted for name in column.rule.needs}
    text = {*labels, *(i for i, name in enumerate(table.headings) if squeezed(key(name)) in needed)}
    numeric = {*clock.values()}.union(*(column.positions for column in [*wanted, *altitudes]))
    loaded = table.load(numeric, text, {clock["date"]} if "date" in clock else set())

    station, own_name = _keep_station(table, loaded, labels, clock, options.station)
    elevation = _elevation(table, loaded, altitudes, station)
    readings = [measure(c, loaded, table, options.units.get(kind_of(c.role))) for c in wanted]
    chosen = _choose(readings, options, table.notes)
    loaded = {position: loaded[position] for position in clock.values()}  # frees the rest
    settle_units(chosen, table, options.units)
    known = elevation if options.elevation is None else options.elevation
    alone = "pressure" in chosen and "sea_level_pressure" not in chosen
    if alone and is_at_sea_level(chosen["pressure"], known, table.notes):
        chosen["sea_level_pressure"] = chosen.pop("pressure")
    sensors = _sensors(table, readings, chosen)
    frame = pd.DataFrame({place: sensor.values for place, sensor in sensors.items()}, copy=False)
    frame = _timed(frame, table, loaded, clock, options.dayfirst)

    sources = [
        f"{spoken(role)} from {quoted(reading.column.heading)} in {reading.unit.name}"
        for role, reading in chosen.items()
    ]
    sources.append(f"time from {listed(table.headings[i] for i in clock.values()) or 'the rows'}")
    notes = Notes()
    notes.info("file", f"Read as {table.publisher.name}: {'; '.join(sources)}.")
    notes += table.notes
    read = [r.column for r in readings if not r.fault or r.column.role == "speed"]
    used = {*clock.values(), *text}.union(*(column.positions for column in [*read, *altitudes]))
    unread = [heading for i, heading in enumerate(table.headings) if heading and i not in used]
    height, publisher = sensors["speed"].height, table.publisher
    name = own_name or name
    return Part(label, frame, notes, name, station, elevation, publisher, height, sensors, unread)


def _locate(name: str, headings: list[str], option_name: str) -> int:
    """Return the position of a heading, given in any letter case and with or without its unit."""
    asked = f"{option(option_name)} names {quoted(name)}"
    for spell in (str, fold, lambda heading: fold(heading.rpartition(" (")[0]), key):
        wanted = name.strip() if spell is str else fold(name)
        found = [i for i, heading in enumerate(headings) if wanted and spell(heading) == wanted]
        if len(found) == 1:
            return found[0]
        if found:
            fitting = listed(headings[i] for i in found)
            raise ValueError(f"{asked}, which fits several columns: {fitting}")
    raise ValueError(f"{asked}, but the columns are {listed(headings, most=30)}")


def _candidates(table: Table, options: Options) -> list[Column]:
    """Return the columns of measurements that may be used, the most likely first."""
    known = [column for column in table.columns if column.role in POSSIBLE]
    named = {quantity: _named(quantity, name, table) for quantity, name in options.headings.items()}
    if (speed := named.get("speed")) and speed.northward is not None:
        named.setdefault("direction", _named("direction", speed.heading, table))
    taken = {(column.position, column.packed) for column in named.values()}
    if "speed" not in named and all(c.rank == BY_NAME for c in known if c.role == "speed"):
        called_u = [c for c in known if c.statistic == "mean" and _is_speed_called_u(c, table)]
        # Several must each give a height, or one may be a percentile or a gust.
        if len(called_u) == 1 or all(column.height for column in called_u):
            known = [replace(c, rank=LIKELY) if c in called_u else c for c in known]
    usable = [c for c in known if c.rank < BY_NAME and (c.position, c.packed) not in taken]
    # A named column of the air has no rivals. Other anemometers and vanes remain as sensors.
    usable = [c for c in usable if c.role in (*_WIND, "dew_point") or kind_of(c.role) not in named]
    usable = [*named.values(), *sorted(usable, key=lambda c: (c.rank, -(c.level or 0)))]

    speeds = [column for column in usable if (column.role, column.statistic) == ("speed", "mean")]
    rivals = [column for column in speeds[1:] if column.unit or column.rank == speeds[0].rank]
    if not speeds or (speeds[0].rank > LIKELY and rivals):
        raise ValueError(_no_speed(table.headings, [c.heading for c in known if c.role == "speed"]))
    its_words = speeds[0].unknown
    return [column for column in usable if column.rank <= LIKELY or column.unknown <= its_words]


def _no_speed(headings: list[str], near: list[str]) -> str:
    hint = f" (in doubt as the mean wind near the ground: {listed(near)})" if near else ""
    advice = f"name its column with {option('speed')}"
    if components := list(filter(_component, headings)):
        hint += f" (as a component, {quoted(components[0])} has no pair)" if not near else ""
    if headings[0] == "column 1":
        advice = (
            f"it has no row of headings, so {advice}, as in 'column 3', give its "
            f"{option('units')}, and name the time's columns with {option('time')}"
        )
    return f"found no wind speed among {listed(headings, most=30)}{hint}; {advice}"


def _named(quantity: str, name: str, table: Table) -> Column:
    """Return the column that the user named. Either component, or both, names a pair of them."""
    # A pressure stays what its heading says: at the station, or at sea level.
    fitting = [c for c in table.columns if kind_of(c.role) == quantity and c.role != "dew_point"]
    both = [
        c.position for c in fitting if c.northward is not None and fold(c.heading) == fold(name)
    ]
    position = both[0] if both else _locate(name, table.headings, quantity)
    heading, sample = table.headings[position], table.sample[position]
    column = next((c for c in fitting if position in c.positions), None)
    if not column:
        column = columns.by_contents(columns.describe(heading, role=quantity), sample)
        column = replace(column, position=position, role=quantity)
    alone = quantity == "speed" and column.northward is None
    if alone and _component(heading) and _is_a_component(column, table):
        raise ValueError(
            f"{quoted(heading)} is one component of the wind, and has no pair at its height; "
            "a speed needs both the eastward and the northward one"
        )
    return replace(column, rank=-1000, statistic="mean")


def _is_speed_called_u(column: Column, table: Table) -> bool:
    """Tell an engineer's "U (m/s)", which is the speed, from the eastward component."""
    spelt = re.sub(r"(?i)(?<![a-z])u(?![a-z])", "speed", column.heading)
    meant = columns.describe(spelt)
    # A further letter or sign makes it something else, as in u*, U_g and U_E.
    plain = not meant.unknown and all(map(str.isdigit, meant.marks))
    plain &= meant.rank <= LIKELY and not re.search(r"[*∗'′’]", spelt)
    is_speed = column.role == meant.role == "speed" and spelt != column.heading and plain
    has_v = any(re.search(r"(?<![a-z])v(?![a-z])", key(heading)) for heading in table.headings)
    return is_speed and not has_v and not _is_a_component(column, table)


def _is_a_component(column: Column, table: Table) -> bool:
    """Return whether a column such as "u" has negative values, or one such as "v" beside it."""
    values = cells.numbers(table.sample[column.position])[0]
    signed = len(set(values[(values < 0) & (values > -90)])) > 1
    return signed or bool(
        set(map(_component, table.headings)) - {_component(column.heading) or "u", ""}
    )


def _component(heading: str) -> str:
    match = re.match(r"([uv])(?:[\d_ ]|wind|wnd|grd|as$|$)|(eastward|northward)", key(heading))
    return match[1] or match[2] if match else ""


def _clock(table: Table, names: list[str]) -> dict[str, int]:
    """Return the positions of the time's columns; one name may list several, with commas."""
    if len(names) == 1 and fold(names[0]) not in map(fold, table.headings):
        names = names[0].split(",")
    named = [_locate(name, table.headings, "time") for name in names]
    clock = times.time_columns(table.headings, table.sample, table.columns, named)
    if clock or table.publisher.year:
        return clock
    advice = f"name their column with {option('time')}"
    if stamp := next((column for column in table.columns if column.role == "stamp"), None):
        holds = f"{quoted(stamp.heading)} holds {quoted(table.sample[stamp.position][0][0])}"
        advice = f"{holds}, which is not a known form of date; {advice}"
    raise ValueError(f"found no dates among {listed(table.headings)}; {advice}")


def _timed(
    frame: pd.DataFrame, table: Table, loaded: Loaded, clock: dict[str, int], dayfirst: bool | None
) -> pd.DataFrame:
    """Index the rows by their times, with what the heading or the publisher says of them."""
    if not clock:
        year = columns.find_once(table.publisher.year, table.preamble) or "2001"
        return frame.set_axis(times.through_a_year(year, len(frame), table.notes))
    heading = fold(table.headings[clock["date"]]) if "date" in clock else ""
    order = re.search(r"\b(?:(dd|tt|jj)\Wmm|mm\Wdd)\W(?:yy|jj|aa)", heading)
    dayfirst = bool(order[1]) if order and dayfirst is None else dayfirst
    written = {part: loaded[position] for part, position in clock.items()}
    frame = times.index_by_time(frame, written, dayfirst, table.notes)
    if (until := table.publisher.ahead_until) and (early := frame.index < until).any():
        frame.index -= early * np.timedelta64(1, "h")
        table.notes.info("time", f"Converted times before {until} to UTC, which the rest are in.")
    return frame


def _station_columns(table: Table, wanted: str | None) -> list[int]:
    """Numbers come before names, which can change; a column that never repeats is neither."""
    if wanted is not None and "=" in wanted:
        return [_locate(wanted.partition("=")[0], table.headings, "station")]
    found = [c.position for role in ("station", "name") for c in table.columns if c.role == role]
    samples = {position: table.sample[position][0] for position in found}
    return [i for i, rows in samples.items() if len(rows) <= 100 or len(set(rows)) < len(rows)]


def _keep_station(
    table: Table, loaded: Loaded, labels: list[int], clock: dict[str, int], wanted: str | None
) -> tuple[str, str]:
    """Leave only one station's rows in `loaded`, and return its identity and its name."""
    own_name, notes = columns.find_once(table.publisher.station, table.preamble), table.notes
    wanted = None if wanted is None or fold(wanted) == fold(own_name) else wanted.split("=", 1)[-1]
    asked = f"{option('station')} asks for {quoted(wanted)}, but"
    if not labels or not clock:
        if wanted is not None:
            raise ValueError(f"{asked} no column names stations; give it as COLUMN=VALUE")
        return fold(own_name), own_name
    names = [cells.texts(loaded[position]) for position in labels]
    identities = [cells.each(loaded[position], _identity) for position in labels]
    rows = pd.Series(np.arange(len(names[0])))
    seen = rows.groupby(identities[0], sort=False).agg(["first", "last", "size"])
    # Rows with no digit in their time, such as totals, are no station's.
    ends = np.isin(rows, seen[["first", "last"]])
    dates = cells.texts(cells.kept(loaded[next(iter(clock.values()))], ends))
    seen = seen[
        seen.index.isin(identities[0][ends][cells.matching(dates, r".*\d.*")]) & (seen.index != "")
    ]
    spelt = {identity: names[0][row].strip() for identity, row in seen["first"].items()}

    if wanted is not None:
        keep = np.any([column == _identity(wanted) for column in identities], axis=0)
        if not keep.any():
            raise ValueError(f"{asked} its stations are {listed(spelt.values())}")
        if len(seen) > 1:
            notes.info("file", f"Kept {quoted(wanted)}, one of {len(seen):,} stations.")
        if unnamed := len(rows) - seen["size"].sum():
            notes.tally("file", f"Left out {counted(unnamed, 'row')} without a station.")
        loaded.update({position: cells.kept(column, keep) for position, column in loaded.items()})
        row = keep.argmax()
    elif seen.empty:
        return fold(own_name), own_name
    else:
        main = seen["size"].idxmax()
        row, strays = seen["first"][main], seen["size"].drop(main).sum()
        if strays > min(_STRAYS, seen["size"][main] / 50):
            raise SeveralStationsError.of(spelt.values())
        if strays:
            odd = listed(name for identity, name in spelt.items() if identity != main)
            text = f"that the station is misspelt in {counted(strays, 'row')} ({odd}); to keep only"
            notes.assumed("file", f"{text} {quoted(spelt[main])}, give {option('station')}.")
    name = own_name or names[-1][row].strip() or names[0][row].strip()
    return identities[0][row], f"Station {name}" if name.isdigit() else name


def _identity(name: str) -> str:
    return re.sub(r"^0+(?=\d)|(?<=\d)\.0$", "", fold(name))


def _elevation(table: Table, loaded: Loaded, altitudes: list[Column], station: str) -> float | None:
    elevation = columns.stated_elevation(table.publisher, table.preamble, station)
    for column in altitudes:
        values = cells.numbers(loaded[column.position])[0]
        values = values[(values > -999) & (values < 9999)]
        if values.size and not find_unit(fold(column.heading), "direction"):
            low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
            if high - low < 20:  # or it is the sun's elevation, or a balloon's
                elevation = float(middle) * (column.unit.scale if column.unit else 1)
    return elevation if ELEVATIONS[0] <= (elevation or 0) <= ELEVATIONS[1] else None


def _choose(readings: list[Reading], options: Options, notes: Notes) -> dict[str, Reading]:
    """Return one column a quantity: the highest anemometer, and the sensors nearest to it.

    A sensor with under 80% of the readings of the fullest is passed over, and so is a dead one.
    """
    chosen: dict[str, Reading] = {}
    for role in POSSIBLE:
        every = [r for r in readings if (r.column.role, r.column.statistic) == (role, "mean")]
        every = every[:1] if role in options.headings else every
        counts = {reading: np.isfinite(reading.values).sum() for reading in every}
        if not (filled := [r for r in every if counts[r] or r.fault] or every[: role == "speed"]):
            continue
        equals = [reading for reading in filled if reading.column.rank == filled[0].column.rank]
        if not (sound := [reading for reading in equals if not reading.fault]):
            fault = f"{equals[0].fault}, or name another column with {option(kind_of(role))}"
            if role == "speed" or (role in ("temperature", "pressure") and equals[0].fits_another):
                raise ValueError(fault)
            notes.warning(role, f"left out the {spoken(role)}, since {fault}.")
            continue
        if len(sound) > 1:
            sound = [r for r in sound if np.nanmax(r.values) > np.nanmin(r.values)] or sound
        full = [r for r in sound if counts[r] >= 0.8 * max(counts[other] for other in sound)]
        speed = chosen.get("speed", full[0]).column
        chosen[role] = min(full, key=lambda reading: _distance(reading.column, speed))
        notes += chosen[role].notes
        if "humidity" not in role and role != "dew_point":
            rivals = every if role == "speed" and speed.rank >= 0 else equals
            _note_choice(chosen[role].column, [r.column for r in rivals], speed, notes)
    return chosen


def _distance(column: Column, speed: Column) -> tuple[float, bool, bool]:
    """Order sensors by height from the anemometer, then by a shared mark, as in "Vane B"."""
    apart = 0.0 if column.level == speed.level else np.inf
    if column.level is not None and speed.level is not None:
        apart = abs(column.level - speed.level)
    return apart, column.unknown != speed.unknown, column.marks != speed.marks


def _note_choice(column: Column, rivals: list[Column], speed: Column, notes: Notes) -> None:
    paired = column != speed and column.level == speed.level
    others = [c.heading for c in rivals if c != column and (not paired or c.level == column.level)]
    rest = f", and not {listed(others, most=5)}" if others else ""
    if len(others) > 1 and column != speed and column.level and speed.level:
        rest = f", the nearest of {len(others) + 1} to the anemometer"
    if others or column.rank > 0:
        text = f"that the {spoken(column.role)} is {quoted(column.heading)}{rest}"
        notes.assumed(column.role, f"{text}; choose with {option(kind_of(column.role))}.")


def _height(column: Column, above_header: float | None, notes: Notes) -> float | None:
    """Return a height as the file gives it, or else the number in a heading such as "WS_80"."""
    pattern = (
        r"(?:w[sd]|spd|speed|dir|direction|风[速向])[ _]?(\d{2,3})(?![\d.]| ?(?:m|s\b|sec|分))"
    )
    match = re.search(pattern, fold(column.heading))
    guess = above_header or (float(match[1]) if match and 20 <= int(match[1]) <= 300 else None)
    if guess and not column.height:
        notes.assumed("height", f"that the height of {quoted(column.heading)} is {guess:g} m.")
    return column.height or guess


def _sensors(
    table: Table, readings: list[Reading], chosen: dict[str, Reading]
) -> dict[str, Sensor]:
    """Return the chosen sensors by their quantity, and the others by their quantity and name."""
    roles = {reading: role for role, reading in chosen.items()}
    names = {
        r: table.names[r.column.position] if r.column.northward is None else r.column.heading
        for r in readings
    }
    winds = [r for r in readings if r.column.role in chosen.keys() & _WIND and not r.fault]
    means = [r for r in winds if r.column.statistic == "mean"]
    means = [r for r in means if r in roles or r.column.rank <= 0 or r.column.height]
    owners = {reading: reading for reading in [*means, *roles]}
    for spread in (r for r in winds if r.column.statistic == "sd"):
        own = spread.column
        like = [r for r in means if (r.column.role, r.column.level) == (own.role, own.level)]
        like = like if len(like) == 1 else [r for r in like if r.column.marks == own.marks]
        owners |= {spread: like[0]} if len(like) == 1 else {}

    sensors, stated = {}, columns.stated_height(table.publisher, table.preamble)
    for reading, owner in owners.items():
        column, name, role = reading.column, names[reading], roles.get(reading, "")
        if not column.unit and not role:
            reading.unit = (chosen[column.role] if owner is reading else owner).unit
        above_header = stated if owner is chosen["speed"] else None
        height = _height(owner.column, above_header, table.notes if role == "speed" else Notes())
        values = pd.Series(reading.in_si(table.notes if role else Notes()), copy=False)
        of = "" if owner is reading else names[owner]
        sensor = Sensor(name, role or column.role, height, column.statistic, values, bool(role), of)
        sensors[role or f"{column.role}: {name}"] = sensor
    return sensors
