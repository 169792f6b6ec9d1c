"""What the titles of a line file's columns mean."""

from functools import lru_cache
from typing import Literal

from railnomo.tables.quantities import length_units, speed_unit
from railnomo.tables.text import mentions, words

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
_ASIDE = "remark remarks note notes comment comments line route zone region province หมายเหตุ"
_NOT_ALONG_THE_LINE = (
    "speed limit vmax elevation elev altitude alt height hohe level platform platforms loop loops "
    "siding train radius gradient grade gauge lat latitude lon lng longitude x y easting northing "
    "time min minutes sec dwell fare year tracks passengers population braking overlap sighting "
    "geo geogr ความเร็ว เวลา ความสูง ชานชาลา"
)


def is_other_number(title: str) -> bool:
    """Whether a title is that of a speed, a height, a serial number or the like."""
    return (
        title == "#"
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
