"""What the titles of a line file's columns mean."""

import re
from functools import lru_cache
from typing import Literal

from railnomo.tables.quantities import length_units, speed_unit
from railnomo.tables.text import fold, mentions, words

Kind = Literal["posts", "lengths"]
End = Literal["from", "to"]

_POSTS = (
    "post posts chainage kilometrage kilometerage kilometrierung streckenkilometer mileage "
    "milepost mileposts mp pk kp cum cumul cumulative cumulated cumdist accumulated progressive "
    "progressiva total position stationing สะสม หลัก ตำแหน่ง 里程 累計 累计 キロ程"
)
_LENGTHS = (
    "length lengths len lange laenge longueur longitud lunghezza lengte spacing interval gap "
    "between inter interstation abstand next previous prev preceding ความยาว ระหว่าง ระยะห่าง "
    "長度 长度 站間 站间 駅間"
)
_DISTANCE = "distance distances dist distancia distanza entfernung afstand ระยะ 距離 距离"
_BLOCK = "block blocks section sections segment link abschnitt canton troncon ตอน ช่วง 區間 区间"
_STATION = (
    "station stations stn stop stops halt gare bahnhof betriebsstelle estacion estacao stazione "
    "stanice stacja สถานี 站 駅 станция"
)
_NAME = "name names nom nombre nome naam libelle bezeichnung location place ชื่อ 名"
_CODE = "code id no nr num number seq order index abbr uic crs type class flag ลำดับ รหัส"
_ASIDE = "remark remarks note notes comment comments line route zone region province side หมายเหตุ"
_NOT_ALONG_THE_LINE = (
    "speed limit vmax elevation elev altitude alt height hohe level platform platforms loop loops "
    "siding train radius gradient grade gauge lat latitude lon lng longitude x y easting northing "
    "time min minutes sec dwell fare year tracks passengers population braking overlap sighting "
    "geo geogr ratio slope incline curvature wgs utm coord coordinate "
    "ความเร็ว เวลา ความสูง ชานชาลา"
)
_GROUPS = {
    "lines": "line linie ligne linea linha linia lijn strecke route corridor railway branch "
    "subdivision elr สาย เส้นทาง tuyen 線 线 линия",
    "tracks": "track gleis voie binario",
    "trips": "trip journey train zug fahrt shape pattern variant ขบวน",
    "directions": "direction dir richtung sens sentido bound ทิศทาง 方向",
}
_GROUP_WORDS = "id no nr num number nummer code name ref short long of travel running de rail"
_DIRECTION = re.compile(
    r"(?:up|down|dn|(?:in|out|north|south|east|west)bound|[nsew]b|ขาขึ้น|ขาล่อง|上り|下り|[上下]行)"
    r"(?: (?:line|main|fast|slow|relief))?"
)
_FEATURE = re.compile(
    r"(?:single|double|triple|quad\w*|(?:non-?|not )?electrified)(?: line| track)?|[sd]l|y|n|yes|no"
)
_KIND_OF_PLACE = "type typ class kind category status flag art grade rank platforms tracks ประเภท"
_UNIT_WORDS = "km h hr hour kmh kmph kph mph m s mps mi miles per in"
_LIMIT = (
    "speed linespeed maxspeed speedlimit limit vmax v mps psr vzg geschwindigkeit "
    "hochstgeschwindigkeit streckengeschwindigkeit vitesse velocidad velocita ความเร็ว 速度 限速"
)
_LIMIT_WORDS = (
    "max maximum maximal maximale maxima limite line track block section sectional permissible "
    "permitted allowed civil restriction up down dn passenger freight to next"
)
_GRADIENT = (
    "gradient gradients grade grad slope incline steigung neigung pente declivite pendiente "
    "pendenza ความลาด ความชัน 勾配 坡度"
)
_GRADIENT_WORDS = (
    "block section track line average avg mean to next n x o oo mm mil mille permil permille "
    "promille pro cent percent prozent pct"
)
_NOT_THE_LINES = "เฉลี่ย 平均"


def is_other_number(title: str) -> bool:
    """Whether a title is that of a speed, a height, a serial number or the like."""
    return (
        title == "#"
        or fold(title) in ("e", "n")
        or bool(tells_apart(title))
        or bool(speed_unit(title))
        or (mentions(title, _NOT_ALONG_THE_LINE) and not mentions(title, _POSTS))
        or (mentions(title, _CODE) and not length_units(title))
    )


@lru_cache(maxsize=1024)
def is_distance(title: str) -> bool:
    said = length_units(title) or mentions(title, f"{_POSTS} {_LENGTHS} {_DISTANCE}")
    return bool(said) and not is_other_number(title)


def is_block(title: str) -> bool:
    return mentions(title, _BLOCK) and not is_station(title)


def is_station(title: str) -> bool:
    return mentions(title, _STATION)


def is_name(title: str) -> bool:
    """Whether a cell is only words for a column of names: ``Station name``, not ``Bay Station``."""
    parts = words(title) or [title]
    return all(mentions(part, f"{_STATION} {_NAME} {_BLOCK} from to") for part in parts)


def is_block_number(title: str) -> bool:
    return is_block(title) and _only_words(title, f"{_BLOCK} {_CODE} {_NAME}")


def may_name(title: str) -> bool:
    """Whether a column of text could hold names, and not units, limits or gradients."""
    return not (is_unit(title) or is_limit(title) or is_gradient(title))


def is_limit(title: str) -> bool:
    """Whether a title is the line's speed limit, and not a train's, a loop's or an average."""
    return _is_only(title, _LIMIT, f"{_LIMIT_WORDS} {_UNIT_WORDS}") and (
        bool(speed_unit(title)) or not (length_units(title) or words(title) in (("v",), ("limit",)))
    )


def is_gradient(title: str) -> bool:
    """Whether a title is a block's own gradient, and not a ruling one or a station's grade."""
    return _is_only(title, _GRADIENT, f"{_GRADIENT_WORDS} {_UNIT_WORDS}")


def tells_apart(title: str) -> str | None:
    """Return a word such as ``lines`` or ``trips`` if a title is that of a column of them."""
    if (not title.isascii() and len(title) > 12) or mentions(title, f"{_DISTANCE} {_LENGTHS}"):
        return None
    found = (what for what, names in _GROUPS.items() if _is_only(title, names, _GROUP_WORDS))
    return None if length_units(title) or mentions(title, _POSTS) else next(found, None)


def are_directions(title: str, cells: set[str]) -> bool:
    """Whether folded cells say which way trains run, and not which way the track slopes."""
    filled = cells - {"", "both"}
    return (
        bool(filled) and all(map(_DIRECTION.fullmatch, filled)) and not mentions(title, _GRADIENT)
    )


def are_features(cells: set[str]) -> bool:
    """Whether folded cells say what the line is like, as Single and Double do, and not which."""
    return all(map(_FEATURE.fullmatch, cells - {""}))


def is_kind_of_place(title: str) -> bool:
    return mentions(title, _KIND_OF_PLACE)


def _is_only(title: str, names: str, others: str) -> bool:
    """Whether a title has one of the ``names``, and besides them only words among ``others``."""
    return (
        mentions(title, names)
        and _only_words(title, f"{names} {others}")
        and not mentions(title, _NOT_THE_LINES)
    )


def _only_words(title: str, vocabulary: str) -> bool:
    return set(words(title)) <= set(vocabulary.split())


def is_unit(title: str) -> bool:
    return words(title) in (("unit",), ("units",), ("uom",)) or title == "หน่วย"


def kind_of(title: str) -> Kind | None:
    """Return what a distance column's title says that it holds. ``km`` alone says nothing."""
    if mentions(title, "cum cumul cumulative cumulated accumulated total สะสม 累計 累计"):
        return "posts"
    if mentions(title, _LENGTHS) or mentions(title, _BLOCK):
        return None if mentions(title, _POSTS) or (end_of(title) and not runs(title)) else "lengths"
    return "posts" if mentions(title, _POSTS) else None


def runs(title: str) -> End | None:
    """Return whether lengths run ``from`` their row's station or ``to`` it, if the title says."""
    if mentions(title, "next following ถัดไป"):
        return "from"
    return "to" if mentions(title, "previous prev preceding last ก่อน") else None


def end_of(title: str) -> End | None:
    """Return which end of a block a column gives, as ``From`` and ``End (km)`` do."""
    start = mentions(title, "from start begin origin von de debut desde จาก ต้นทาง เริ่ม 起")
    end = mentions(title, "to end destination nach bis vers fin hasta ถึง ปลายทาง สิ้นสุด 迄 终 終")
    return None if start == end else "from" if start else "to"


def name_rank(title: str) -> int:
    """Rank a column of text as the one with the names: higher is likelier, 0 says nothing."""
    rank = 3 * is_station(title) + 2 * mentions(title, _NAME) + is_block(title)
    return rank - 2 * mentions(title, _CODE) - 3 * mentions(title, _ASIDE) - 2 * bool(end_of(title))


def is_imperial(title: str) -> bool:
    return bool(set(length_units(title)) - {"km", "m"})
