"""Stage 2, table to described columns: each one's quantity, unit, height and statistic.

A heading is taken apart into its unit, its height and its words, and every word must be known.
So "wind speed" is a speed, and "friction velocity" is not. One that says outright that it is of
the wind or the air may have other words too, such as a maker's name.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import lru_cache

from windcopula.records.cells import Cells
from windcopula.records.publishers import Publisher, Rule
from windcopula.records.units import UNITS, Unit, find_unit, kind_of
from windcopula.records.wording import fold, key, quoted, squeezed

# Ranks after a publisher's own columns, which are negative, and wholly known headings, which are 0.
LIKELY = 1  # of the wind or the air, with unknown words; or a single letter
BY_UNIT = 2  # unknown words and a unit of speed, which is a last resort
DOUBTFUL = 3  # "Hill speed", taken if it has no rival; "Hill temperature", taken only beside it
BY_NAME = 4  # known to be something else, and so never a default


@dataclass(frozen=True)
class Column:
    """A column, and how to read it."""

    role: str = ""  # a quantity, a part of the time, station, name or elevation
    unit: Unit | None = None
    height: float | None = None  # metres above ground, where the file says so
    statistic: str = "mean"  # or "sd"
    rank: int = 0  # among columns of one role, the lowest is preferred
    level: float | None = None  # the height or a bare number, which is enough to pair sensors
    marks: frozenset[str] = frozenset()  # the letters and numbers that tell like sensors apart
    unknown: frozenset[str] = frozenset()  # its other words
    at_station: bool = False  # whether a pressure says that it is not reduced to sea level
    heading: str = ""
    position: int = 0
    packed: str = ""  # which field, in a cell that holds several
    northward: int | None = None  # that component's position, where this is the eastward one
    suffix: str = ""  # the unit, as each cell writes it after its number
    rule: Rule = field(default_factory=Rule)

    @property
    def positions(self) -> set[int]:
        """Its position, and that of any second component."""
        return {self.position} if self.northward is None else {self.position, self.northward}


# Words that leave a quantity what it is, in a column that is taken only for want of a better.
_LESSER = (
    "bft beaufort raw corr corrected uncorrected calibrated filtered actual local vector resultant "
    "clockwise magnetic hmp cs"
)
# What each word says, in English, Chinese, Dutch, French, German, Italian, Japanese, Portuguese
# and Spanish. Words of three letters or more may be run together.
_VOCABULARY = {
    "wind": "wind winds wnd vent viento vento vind 风 gust gusts",
    "air": "air aire ar aria luft lucht ambient amb env outdoor outside out ext external exterior "
    "dry seco aussen atm atmos atmospheric atmosferica atmospherique barometric barometrica hygro "
    "thermo environment environmental screen shelter abri 环境",
    "speed": "speed speeds spd sped velocity velocidad velocidade velocita vel vit vitesse rapidez "
    "geschwindigkeit geschw snelheid hastighet velmedia ff wg",
    "wind speed": "ws wsp wspd wdsp wspm hws anem anemo anemometer anemometre anemometro 风速",
    "direction": "direction directions dir dirn drct direccion direcao direzione richtung richt "
    "richting riktning retning bearing rumbo orientation dd wr",
    "wind direction": "wd wdir wddir hwd vane 风向",
    "temperature": "temp temperature temperatures temperatur temperatura temperatuur tem tmp tt ta "
    "bulb bulbo tdry tavg tmean tmed 温度",
    "air temperature": "tair tamb airt atmp 气温",
    "dew_point": "dew dewp dewpt dwp dwpt dwpf dwpc td tdew taupunkt dauwpunt rosee rocio orvalho "
    "露点",
    "humidity": "humidity humid hum rh rhum relh rhu humidite humedad umidade umidita feuchte "
    "feuchtigkeit vochtigheid 湿度",
    "specific_humidity": "specific qv",
    "pressure": "pressure press pres prs pression presion pressao pressione druck druk bar bp 压力 "
    "压强",
    "air pressure": "baro barom barometer patm 气压",
    "station pressure": "ps sp stp qfe psfc",
    "sea pressure": "slp mslp msl pmsl prmsl pmer qff",
    "altimeter": "altimeter altim alti qnh",
    "sea": "sea mer mar meer meeres meereshohe reduced reduziert reducida nn nhn 海平面 海面",
    "station": "station stn estacion estacao surface surf sfc absolute abs stationshohe "
    "本站 地面 现地",
    "relative": "relative relativ relativa rel 相对",
    "sd": "sd sdu std stdev stddev sdev dev deviation standard sigma dispersion abweichung ecart "
    "desviacion desvio 标准差 标准偏差",
    "": "mean avg ave av average averaged middel mittel mittlere mittelwert moy moyen moyenne "
    "media medio promedio gemiddelde hourly daily horaria horario hour hr 平均 小时 分钟 point pt "
    "punto ponto level niveau nivel setting above ground agl hub height hohe 高度 轮毂 horizontal "
    "horiz hor scalar true from dominant prevailing cup sonic ultrasonic lidar sodar met mast "
    "tower boom top primary secondary sensor site ch channel analog smp wvc wvt du deg degree "
    "degrees value values data obs observed measured unit units all are is the at of du de del do "
    "da la el au al ao der des auf en max min gnd set main ins inst instant instantaneous sous "
    + _LESSER,
}
_MEANINGS = {
    word: set(tags.split()) for tags, words in _VOCABULARY.items() for word in words.split()
}
_JOINING = {word for word in _MEANINGS if len(word) > 2} | {"ws", "wd", "sd", "rh"}
_CHINESE = "|".join(sorted((w for w in _MEANINGS if not w.isascii()), key=len, reverse=True))
_SIMPLIFIED = str.maketrans("風氣気溫壓圧時間濕號點陣極質現", "风气气温压压时间湿号点阵极质现")
_SHORT = {"win s": "ws", "win d": "wd", "air t": "airt", "wd spd": "ws"}
_QUANTITIES = {"speed", "direction", "temperature", "pressure", "humidity"}
_WITHIN = {"dew_point": "temperature", "altimeter": "pressure", "specific_humidity": "humidity"}
# Evidence against, wherever it occurs: other statistics, flags, and things other than the air.
_OTHER = re.compile(
    r"gust|max|minim|min\b|mini\b|peak|highest|lowest|boe+n?\b|boen|spitze|stoot|rafale|racha"
    r"|rafaga|rajada|raffica|最大|极大|最高|最低|最小|阵风|质|flag|qualit|code|source"
    r"|status|count\b|attribut|error|uncert|turbul|shear|veer|vertic|radial|zonal|meridional"
    r"|depth|component|(east|north|up|to)ward|(sensor|lidar|sodar|set) temp|boom (dir|bear|orient)"
    r"|friction|star\b|stress|rotor|generator|shaft|gear|pitch|yaw|soil|grass|water|wave|swell"
    r"|(?<!above )ground|current (sp|dir)|snow|panel|logger|batt|cabinet|intern|indoor|inside"
    r"|surface temp|wet ?b|feel|apparent|ressenti|gefuhl|sensacion|chill|potential|virtual|vapou?r"
    r"|dampf|vapeur|tendenc|trend|change|anomal|diff|delta|varia|limit|thresh|offset|correl|avail"
    r"|volt|power|energy|density|solar|geostroph|aloft|boden|wasser|suelo|sunrise|sunset|地面 温"
    r"|地表|土壤|湿球|体感|absolute h|pressure level|nacelle (temp|dir|pos)|\bto dir"
    r"|hub temp|(?<!ecart )\btype\b|\b(fan|ship|boat|vessel|vehicle|car|gps|motor|sound|raj)\b"
    r"|\b(hi|high|lo|low|run|range|ratio|ti|qc|qn|q|id|sol|ice|oil|p ?temp|ust|rpm|hz|mv|kw|mm)\b"
    r"|^[uxyz]\b|^w\b(?! (sp|dir|drct))|^v wind|(wind|speed|ws) [uvz]\b"
)
# Whole headings, once brackets and words such as "UTC" are taken off.
_LABELS = {
    "year": "year|yr|(year .* in )?yyyy|yy|jahr|annee|an|ano|anio|年份?",
    "month": "month|mon?|monat|mois|mes|月份?",
    "day": "day|dy|tag|jour|dia|日",
    "day_of_year": "doy|day of year|julian day|jday",
    "hour": "hour|hr|hh|hh24|hhmm|stunde|时|小时|时次",
    "minute": "minutes?|min|mi( format.*)?|minuto|分钟?",
    "ending_minute": "ending minute",
    "second": "seconds?|sec|ss|sekunde|seconde|segundo|秒",
    "station": r"(stations?|stn|site|location|estacion|mast|airport) ?(id|code|number|no|nr)?"
    "|origin|icao|usaf|indicativo|num poste|id estacion|区?站号|台站号?|站点(编号)?",
    "name": "(station|stations|site|location)? ?name|city|standort|ort|ville|ciudad|nom|nombre"
    "|nom (de la )?station|站名|(站点|台站)名称|城市",
    "elevation": "(station )?(elevation|elev|altitude|altitud)|stationshohe|海拔(高度)?",
}
_ZONE = r"\b(utc|gmt|local|mez|cet|[ecmphlj][sd]t)\b"
_TIME = (
    r"date|time|stamp|zeit|datum|fecha|\bh?ora\b|heure|tiempo|horodatage|时间|日期|时刻|年月日时?|uhr"
    r"|\btijd|\btid\b|yyyymmdd\w*|aaaamm\w*|^(valid|dt|ts|epoch|temps|data)\b"
)
_HEIGHT = re.compile(
    r"(?:\bin )?(?<![\d.])(\d+(?:[.,]\d+)?) ?(m(?:et[er]+s?)?|米|ft|feet)"
    r"(?![/每]| ?s ?[-^*])(?=[nsewab]{0,2}(?![a-z])|dew)"
)
_PRESSURE_LEVELS = (400, 500, 600, 700, 800, 850, 900, 925, 950, 975, 1000)
_STANDARD_NAME = re.compile(r"[a-z]+(_[a-z]+)+( \(.*\))?")  # of NetCDF's CF conventions
_EASTWARD = re.compile(r"(?<![a-z])(u|eastward|zonal)(?:wind|wnd|grd|as)?(?![a-z])")
_NORTHWARD = {"u": "v", "eastward": "northward", "zonal": "meridional"}


@lru_cache(maxsize=4096)
def describe(heading: str, *, role: str = "") -> Column:
    """Return what a heading says of its column, or take the `role` as given."""
    text = heading[:200].translate(_SIMPLIFIED).replace("_", " ")
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    if not role and (label := _label(text)):
        return replace(label, heading=heading)
    text = re.sub(r"(?<=[a-z])(?=(std|max|min|avg)\b)|(?<=\bw)(?=speed|direction|drct)", " ", text)
    text = re.sub(r"\b[zh] ?= ?(?=\d)|^z(?=1?\d\d )", "", text)  # a height's symbol
    text = re.sub(r"(temp|temperature|air ?t|\btmp)([cfk])\b", r"\1 \2", text)
    text = re.sub(r"\b(win [sd]|air t|wd spd)\b", lambda pair: _SHORT[pair[0]], text)
    perhaps_minimum = re.search(r"\d ?min\W*$", text.partition("(")[0])
    text = re.sub(r"(?<!ch)(?<!\d)([1235]|[1236]0|15)[- ]?(min(ute)?s?|mi|mn)\b", " ", text)
    height = None
    if match := _HEIGHT.search(text):
        height = float(match[1].replace(",", ".")) * UNITS["ft" if "f" in match[2] else "m"].scale
        text = _HEIGHT.sub(" ", text)

    # Try the heading as each kind of quantity whose unit it has, and then as one without a unit.
    kinds = [kind_of(role)] if role else [*sorted(_QUANTITIES, reverse=True), "specific_humidity"]
    units = [unit for kind in kinds if (unit := find_unit(text, kind))]
    for unit in [*units, None]:
        rest = re.sub(rf"(\bin )?(0[.,]1 ?)?(?:{unit.spelling})", " ", text) if unit else text
        column = _quantity(_words(rest), unit, height, role)
        if column.role and (not unit or unit.kind == kind_of(column.role)):
            break
    if not column.role and re.search(_TIME, text):
        return Column("stamp", rank=max(column.rank, LIKELY), heading=heading)
    if not column.role and (unit := find_unit(text, "speed")) and re.search(r"[(\[](?!ms\W)", text):
        column = replace(column, role="speed", unit=unit, rank=max(column.rank, BY_UNIT))
    foreign = not column.unit and any(unit.name not in ("degrees", "°C", "°F") for unit in units)
    foreign |= column.role in ("speed", "direction") and bool(re.search(r"° ?[cf]\b", text))
    if foreign or re.search(r"\d{3} ?(h ?pa|mb)\b|[(\[]([svm]|w/m2)[)\]]", text):
        column = replace(column, rank=BY_NAME)
    return replace(column, heading=heading, rank=max(column.rank, bool(perhaps_minimum) * LIKELY))


def _label(text: str) -> Column | None:
    """Describe a heading that is wholly a time, a part of one, a station or an elevation."""
    label = " ".join(re.findall(r"[^\W_]+", re.sub(_ZONE, "", key(text))))
    for role, pattern in _LABELS.items():
        if re.fullmatch(pattern, label):
            return Column(role, find_unit(text, role))
    besides = re.sub(rf"{_TIME}|\b(and|et|y|und|mess|obs?|observation|start|end)\b", "", label)
    if (re.search(f"{_TIME}|{_ZONE}", key(text)) and not besides.strip()) or "yyyy" in text:
        return Column("stamp")
    return None


def _words(text: str) -> list[str]:
    spaced = re.sub(f"({_CHINESE})", r" \1 ", text)
    return [part for word in re.findall(r"[a-z]+|\d+|[^\W\da-z]+", spaced) for part in _split(word)]


@lru_cache(maxsize=4096)
def _split(word: str) -> tuple[str, ...]:
    """Split a word such as "windrichtung" into known ones; any other stays whole."""
    for cut in [] if word in _MEANINGS else range(len(word) - 2, 1, -1):
        if word[:cut] in _JOINING and _JOINING.issuperset(rest := _split(word[cut:])):
            return (word[:cut], *rest)
    return (word,)


def _quantity(words: list[str], unit: Unit | None, height: float | None, role: str) -> Column:
    """Describe a heading from its words, once its unit and height are taken out."""
    said = set().union(*(_MEANINGS.get(word, ()) for word in words))
    marks = {word for word in words if re.fullmatch(r"\d+|[a-z]|[ns][ew]|[nsew][ns][ew]", word)}
    unknown = set(words) - _MEANINGS.keys() - marks
    if "direction" not in said:
        unknown |= {"w"} & set(words[:1])  # "W speed" is the wind's, or the vertical one
    letter = {"t": "temperature", "p": "pressure"}.get("".join(words[:1]), "")
    special = next((name for name in _WITHIN if name in said), "")
    named = said & _QUANTITIES - {_WITHIN.get(special)}
    if not role and len(named) + bool(special) == 1:
        role, letter = special or min(named), ""
    elif not role and not named:
        role = _implied(words, said, unit, bool(unknown)) or letter
    if role == "pressure" and said & {"sea", "relative"} and "station" not in said:
        role = "sea_level_pressure"

    text = " ".join(words)
    number = re.search(r"(?<!ch )\b[1-9]\d{1,3}\b", text)
    level = height if height is not None else float(number[0]) if number else None
    aloft = height is None and (level in _PRESSURE_LEVELS or (bool(letter) and level == 250))
    is_wind = role in ("speed", "direction")
    elsewhere = "sea" in said if kind_of(role) != "pressure" else role == "humidity"
    elsewhere |= "height" in words and "hub" not in words and height is None
    if _OTHER.search(text) or aloft or elsewhere or (is_wind and "relative" in said):
        rank = BY_NAME
    elif unknown:
        outright = height is not None or said & ({"wind"} if is_wind else {"air", "sea"})
        rank = LIKELY if outright or not role else DOUBTFUL
    else:
        lesser = not set(words).isdisjoint(_LESSER.split()) or words[:1] == ["w"]  # or the waves'
        rank = LIKELY if lesser or (letter and not unit and height is None) else 0
    level = level if height is not None or (level or 0) <= 300 else None
    statistic, own = "sd" if "sd" in said else "mean", "station" in said or height is not None
    return Column(
        role, unit, height, statistic, rank, level, frozenset(marks), frozenset(unknown), own
    )


def _implied(words: list[str], said: set[str], unit: Unit | None, has_unknown: bool) -> str:
    """Return the quantity of a heading such as "Wind (km/h)" or "Ch3 Avg hPa", which names none."""
    if unit and not has_unknown and ("ch" in words or (words[:1], unit.kind) == (["v"], "speed")):
        return unit.kind if unit.kind != "humidity" else ""
    if "wind" in said and unit:
        return unit.kind if unit.kind in ("speed", "direction") else ""
    return "speed" if "wind" in said and not has_unknown else ""


def describe_columns(publisher: Publisher, headings: list[str], preamble: str = "") -> list[Column]:
    """Return every column that has a role. What the file says overrides what the publisher does."""
    closed = bool(publisher.columns) and not publisher.ordinary
    preamble, columns = _with_labels(preamble), []
    stated = [describe(text) for text in _statements(preamble)]
    for position, heading in enumerate(headings):
        legend = _legend(heading, preamble)
        found = _by_publisher(publisher, heading, headings, legend)
        if not found:
            column = describe(_channel(heading, preamble) if publisher.channels else heading)
            if column.role in (*_LABELS, "stamp"):
                found = [column]
            elif not closed:
                found = [_completed(column, legend, stated)]
        columns += [replace(c, position=position, heading=heading) for c in found if c.role]
    columns = _calendar_letters(columns, headings)
    return columns if closed else _with_components(columns, headings, preamble)


def _completed(column: Column, legend: str, stated: list[Column]) -> Column:
    """Fill in what a heading leaves out from its legend, or from a statement about its like."""
    meant = describe(legend, role=column.role)
    if not column.role or column.rank == BY_UNIT:
        both = describe(f"{legend} {f'{column.height:g} m' if column.height else ''}")
        return both if both.unit and both.rank != BY_UNIT else column
    if _STANDARD_NAME.fullmatch(legend):
        column = _by_standard_name(column, legend)
    if meant.height and not column.height:
        column = replace(column, height=meant.height, level=meant.height)
    units = {c.unit for c in stated if c.role == column.role and c.rank <= LIKELY} - {None}
    common = units.pop() if len(units) == 1 else None
    return replace(column, unit=column.unit or meant.unit or common)


def _by_standard_name(column: Column, name: str) -> Column:
    """Let a name such as sea_water_temperature say what a variable called "temp" is."""
    if name.startswith("wind_to_direction") and column.role == "direction":
        text = f"{quoted(column.heading)} is where the wind blows to, and turned it by 180°"
        return replace(column, rule=Rule(opposite=True, assumption=text))
    meant = describe(name)
    if kind_of(meant.role) != kind_of(column.role):
        return replace(column, rank=BY_NAME)
    return replace(column, role=meant.role, rank=max(column.rank, meant.rank))


def _by_publisher(entry: Publisher, heading: str, others: list[str], legend: str) -> list[Column]:
    ending = re.search(r"(\([^()]*\)|\t[^\t]*|)$", legend)  # where a legend gives a unit
    bare, whole, columns = squeezed(key(heading)), squeezed(fold(heading)), []
    for order, (pattern, rule) in enumerate(entry.columns.items()):
        rule = Rule(rule) if isinstance(rule, str) else rule
        pattern, _, packed = squeezed(pattern).partition("#")
        match = re.fullmatch(pattern, bare) or re.fullmatch(pattern, whole)
        if match and (not rule.averaged_with or rule.averaged_with in map(key, others)):
            column = describe(match.expand(rule.meaning))
            own = describe(f"{heading} {ending and ending[0]}", role=column.role)
            # A bare name that the publisher knows has no unit in it: TA_F is not in °F.
            unit = column.unit if bare == whole and not legend else own.unit
            unit, height = unit or own.unit or column.unit, column.height or own.height
            column = replace(column, unit=unit, height=height, level=height, rule=rule)
            column = replace(column, rank=column.rank or order - 100)
            if not packed:
                return [column]
            columns.append(replace(column, packed=packed))
    return columns


def _calendar_letters(columns: list[Column], headings: list[str]) -> list[Column]:
    """After a year, read MM DD as month and day, and an mm after the hour as the minute."""
    roles = {column.role for column in columns}
    for position, heading in enumerate(headings if "year" in roles else []):
        name, before = key(heading), key(headings[position - 1])
        role = {"mm": "month", "m": "month", "dd": "day", "d": "day"}.get(name, "")
        role = "minute" if name == "mm" and re.fullmatch(_LABELS["hour"], before) else role
        role = "" if role in roles else role
        if role or (before, name) == ("mm", "dd"):
            roles.add(role)
            columns = [column for column in columns if column.position != position]
            columns += [Column(role, position=position, heading=heading)] if role else []
    return columns


def _with_components(columns: list[Column], headings: list[str], preamble: str) -> list[Column]:
    """Add a speed and a direction for each pair such as u10 and v10, at the eastward one's place.

    A column of speeds is preferred to any pair.
    """
    names = [fold(heading[:200]) for heading in headings]
    aloft = any(re.fullmatch("pressure_level|plev|isobaric.*", key(name)) for name in names)
    pairs = []
    for east, name in enumerate(names):
        match = _EASTWARD.search(name)
        twin = match and name[: match.start(1)] + _NORTHWARD[match[1]] + name[match.end(1) :]
        if match and twin in names:
            north = names.index(twin)
            rest = f"{name[: match.start()]} speed {name[match.end() :]}".replace("component", "")
            column = describe(rest.replace("current", "water"), role="speed")
            if re.fullmatch(r"u100?", key(name)):  # ERA5's names for 10 and 100 m
                column = replace(column, height=column.level)
            other = aloft or key(name) == "u10n" or "water" in _legend(name, preamble)
            if other or (column.height is None and column.level in (200, 250, 300)):
                column = replace(column, rank=BY_NAME)
            text = f"{quoted(headings[east])} and {quoted(headings[north])} are the wind's"
            rule = Rule(assumption=f"{text} components towards the east and the north")
            heading = f"{headings[east]}, {headings[north]}"
            pairs.append(
                replace(column, position=east, northward=north, heading=heading, rule=rule)
            )

    taken = {position for pair in pairs for position in pair.positions}
    columns = [column for column in columns if column.position not in taken]
    has_speed = any(c.role == "speed" and c.rank <= LIKELY and c.statistic != "sd" for c in columns)
    for pair in pairs:
        pair = replace(pair, rank=BY_NAME) if has_speed else pair
        columns += [pair, replace(pair, role="direction", unit=UNITS["degrees"], rule=Rule())]
    return columns


def by_contents(column: Column, sample: Cells) -> Column:
    """Take a unit that the cells repeat, as in "12 mph"; a "wind" of NNE is a direction."""
    if sample[0].dtype != object or column.packed:
        return column
    cells = [cell[:40].strip().lower() for cell in sample[0][:200] if cell.strip()]
    points = [cell for cell in cells if re.fullmatch("[nsew]{1,3}|calm|var", cell)]
    if key(column.heading) == "wind" and len(points) > len(cells) / 2 and set(points) != {"calm"}:
        return replace(column, role="direction", unit=None)
    matches = (re.fullmatch(r"[-+]?[\d.,]+ ?([^\d .,+-]\D*)", cell) for cell in cells)
    for suffix, count in Counter(fold(match[1]) for match in matches if match).most_common(1):
        unit = find_unit(f"({suffix})", kind_of(column.role))
        if unit and count > len(cells) / 2 and column.unit in (None, unit):
            return replace(column, unit=unit, suffix=suffix)
    return column


# What a file states above its header. As with headings, the whole label must fit.

_LABEL_START = r"(?:^|[\t,;(]|  |(?<=[\d°)]) )[#*\s]*"
_AMOUNT = re.compile(
    r"(?i)(?<!0[.,])\d\s*(km|mph|kn|kt|m/s|°|deg|hpa|mb|[cfk]\b)"
)  # and not a unit
_ELEVATION = (
    r"(?:(?:station|site|ground|terrain)[ _])?(?:elevation|elev\.?|altitude?|alt\.?)"
    r"(?: above (?:mean )?sea level| a?m?sl)?|station height|height above (?:mean )?sea level"
    r"|stationsh(?:ö|oe?)he|海拔(?:高度)?"
)
_SENSOR_HEIGHT = (
    r"(?:hub|anemometer|measurement|measuring|sensor|wind(?: speed| sensor)?)[-_ ]height"
    r"|height(?: of (?:the )?anemometer| above ground(?: level)?| agl)?|messh(?:ö|oe?)he|测风高度"
)


def stated_elevation(publisher: Publisher, preamble: str, station: str) -> float | None:
    """Return the metres above sea level that the lines above the header give."""
    if publisher.elevation:
        found = find_once(publisher.elevation, preamble)
        return float(found) if re.fullmatch(r"-?\d+\.?\d*", found) else None
    return _metres(_ELEVATION, _with_labels(preamble, station))


def stated_height(publisher: Publisher, preamble: str) -> float | None:
    """Return the anemometer's height that the lines above the header give."""
    metres = None if publisher.channels else _metres(_SENSOR_HEIGHT, preamble)
    return metres if metres and 0 < metres <= 300 else None


def find_once(pattern: str, preamble: str) -> str:
    """Return what a pattern finds above the header, unless it finds several things."""
    found = set(re.findall(pattern, preamble, re.IGNORECASE | re.MULTILINE))
    return " ".join(found.pop().replace("\t", ",").split()) if len(found) == 1 else ""


def _metres(label: str, preamble: str) -> float | None:
    pattern = (
        rf"{_LABEL_START}(?:{label}) *(?:[(\[](m|ft|feet)[^)\]\n]*[)\]])? *[:=：\t ][:=\t ]*"
        r"(\d[,\t]\d{3}(?= ?[mf])|-?\d+(?:[.,]\d+)?) *\t?(f(?=t|ee)|[°%]|deg|km|cm)?"
    )
    found = set()
    for before, number, after in re.findall(pattern, preamble, re.IGNORECASE | re.MULTILINE):
        number = re.sub(r"^(\d)[,\t](\d{3})$", r"\1\2", number).replace(",", ".")
        if after.lower() in ("", "f"):
            found.add(float(number) * UNITS["ft" if "f" in (before + after).lower() else "m"].scale)
    return round(found.pop(), 4) if len(found) == 1 else None


def _with_labels(preamble: str, station: str = "") -> str:
    """Add a label and a value for each cell of a small table of facts, or of its `station`."""
    rows = [line.split("\t") for line in preamble.split("\n")]
    for at, labels in enumerate(rows):
        if len(labels) > 3 and re.search(r"(?im)^elevation$", "\n".join(labels)):
            below = [row for row in rows[at + 1 :] if len(labels) >= len(row) > len(labels) / 2]
            for row in [row for row in below if row[0] == station] or below:
                preamble += "".join(f"\n{a}\t{b}" for a, b in zip(labels, row, strict=False))
    return preamble


def _statements(preamble: str) -> list[str]:
    """Return the phrases above the header that may say what a unit is."""
    phrases = re.split(r"[\n;]|[.,\t] ", preamble)[-500:]
    for units in re.findall(r"(?im)^[#\s]*units?\s*[:=\t](.*)", preamble):
        phrases += [
            f"{kind} ({unit})" for unit in re.split("[,;\t]", units) for kind in _QUANTITIES
        ]
    return [text for text in phrases if not _AMOUNT.search(text)]


def unit_in_title(preamble: str) -> Unit | None:
    """Return a unit of speed that is mentioned above the header, unless as something else's."""
    said = [describe(f"({text})") for text in _statements(preamble)]
    units = [c.unit for c in said if c.role == "speed" and (c.rank <= BY_UNIT or not c.unknown)]
    return next(filter(None, units), None)


def _legend(heading: str, preamble: str) -> str:
    """Return the rest of a line above the header that starts with the column's name."""
    if not preamble or not heading:
        return ""
    start = rf"(?im)^[# ]*(?:long_name\t)?{re.escape(key(heading))}(?: *[:=\t]|  | - )"
    line = re.search(f"{start}(.*)", preamble)
    return line[1].strip() if line and not _AMOUNT.search(line[1]) else ""


def _channel(heading: str, preamble: str) -> str:
    """Spell out a heading such as "CH1Avg" from its channel's block above the header."""
    channel = re.match(r"(?i)ch(\d+)", heading)
    blocks = re.split(r"(?im)^channel[ #:\t]+(\d+)\s*$", preamble)
    block = (
        dict(zip(blocks[1::2], blocks[2::2], strict=True)).get(channel[1], "") if channel else ""
    )
    facts = dict(re.findall(r"(?m)^([a-z ]+?) ?:?\t(.*)", block.lower())[::-1])
    sensor = " ".join(facts.get(name, "") for name in ("type", "description", "measurand"))
    if re.search(r"vert|batt|logger|panel|module|\bpv\b|\bbom\b|soil|intern|no s", sensor):
        return ""
    if not facts.get("units") or describe(heading).height:
        return heading
    height = re.match(r"\s*(\d+[.,]?\d*)\s*(f?)", facts.get("height", ""))
    at = f"{height[1]} {'ft' if height[2] else 'm'}" if height and height[1].strip("0.,") else ""
    name = re.sub(r"(?i)(avg|sd|max|min|gust)[_ ].*", r"\1", heading)
    return f"{name} {'rh' if 'humid' in sensor else ''} {at} ({facts['units']})"
