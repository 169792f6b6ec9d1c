"""What a sheet's table says: the blocks of its line, or the names of a scale's bands."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.chart.network import Network
from railnomo.definition.expression import Curve
from railnomo.definition.fitting import blocks_by_interest
from railnomo.definition.merging import NEAR_TIE
from railnomo.definition.model import Definition, Range
from railnomo.rail.envelope import critical_bands
from railnomo.rail.line import Line

# No table is tried with more rows than this, but for those that it must have.
_MOST_ROWS = 24
MOST_BAND_ROWS = 48
"""Of a curve with more bands than this, the table names the widest."""
_LONGEST_TAG = 5
_MERGED = "*"
# Where the curve magnifies an error in the ratio this much, a ruler finds the ratio too roughly.
_STEEP = 8
# An edge within this share of a scale's range from its end has no band beyond it.
_AT_THE_END = 1e-7


@dataclass(frozen=True)
class LegendRow:
    tag: str
    name: str
    figures: tuple[str, ...]
    about: str
    """``block N``, or the index of the band that it names."""
    stressed: bool


@dataclass(frozen=True)
class Legend:
    heads: tuple[str, ...]
    rows: tuple[LegendRow, ...]
    """The most needed first."""
    counts: tuple[int, ...]
    """How many of them it may show, in order of choice."""
    total: int
    left_out: str = ""
    """What is said of the blocks that have no row."""
    note: str = ""

    def shown(self, count: int) -> list[LegendRow]:
        return sorted(self.rows[:count], key=lambda row: int(row.tag) if row.tag.isdecimal() else 0)

    def footnote(self, count: int) -> str:
        missing = self.total - count
        others = f"{missing:,} other {self.heads[0].lower()}{'s are' if missing > 1 else ' is'}"
        return f"{f'{others} left out{self.left_out}. ' * bool(missing)}{self.note}".strip()


def tag_and_name(curve: Curve, band: int) -> tuple[str, str]:
    """Split "5: A – B" into the tag that marks its band and the rest. Other bands get letters."""
    tag, colon, name = curve.bands[band].removesuffix(NEAR_TIE).partition(": ")
    if colon and len(tag) <= _LONGEST_TAG:
        return tag, name
    return chr(ord("A") + band % 26) + str(band // 26 or ""), curve.bands[band]


def band_noun(definition: Definition) -> str:
    curves = definition.table.get("curves", {}).values()
    return "Block" if any(curve.get("from_line") for curve in curves) else "Band"


def bands_within(curve: Curve, bounds: Range, open_ended: bool) -> range:
    """Return the bands that a scale with this range shows."""
    hair = _AT_THE_END * (bounds[1] - bounds[0])
    first = max(bisect_right(curve.xs, bounds[0] + hair) - 1, 0)
    stop = len(curve.xs) if open_ended else bisect_left(curve.xs, bounds[1] - hair)
    return range(first, max(stop, first + 1))


def legend_of(definition: Definition, network: Network, line: Line | None) -> Legend | None:
    """Return the table of a sheet with a line's blocks or a banded scale, else None."""
    for scale in network.scales.values():
        if (curve := scale.curve) and curve.bands:
            bands = bands_within(curve, scale.range, scale.open_ended)
            limits = dict(zip(bands, _limits([curve.xs[band] for band in bands[1:]]), strict=True))
            if line and band_noun(definition) == "Block":
                return _critical_blocks(line, curve, limits, scale.quantity.symbol.replace("_", ""))
            edges = (*curve.xs, math.inf)
            widest = sorted(bands, key=lambda band: edges[band] - edges[band + 1])[:MOST_BAND_ROWS]
            rows = tuple(
                LegendRow(*tag_and_name(curve, band), (limits[band],), str(band), True)
                for band in sorted(widest)
            )
            return Legend(("Band", "", scale.quantity.name), rows, (len(rows),), len(bands))
    if line and "line_block" in definition.table:
        marked = any(scale.quantity.marks for scale in network.scales.values())
        note = "Pointers on the scales mark blocks by number." * marked
        return _blocks(line, definition.table["line_block"].lower(), note)
    return None


def _limits(edges: Sequence[float]) -> list[str]:
    """Word each band's values, to as many decimals as keep an edge apart from its neighbours."""
    if not edges:
        return ["any"]
    gaps = [math.inf, *(after - before for before, after in pairwise(edges)), math.inf]
    texts = []
    for edge, around in zip(edges, pairwise(gaps), strict=True):
        finest = min(*around, abs(edge) / 50 or 1) / 3
        decimals = max(math.ceil(-math.log10(finest) - 1e-9), 3 * (abs(edge) < 10))
        texts.append(f"{edge:.{decimals}f}".replace("-", "−"))
    between = (f"{low}{' to ' if edges[0] < 0 else '–'}{high}" for low, high in pairwise(texts))
    return [f"under {texts[0]}", *between, f"over {texts[-1]}"]


def block_figures(line: Line, block: int) -> tuple[str, str, str]:
    """Return a block's two posts, as the line numbers them, and its length."""
    start, end = line.posts_km[block - 1 : block + 1]
    first, last, length = (
        _km(line, km) for km in (line.own_km(start), line.own_km(end), end - start)
    )
    return first, last, length


def _km(line: Line, km: float) -> str:
    """Write kilometres to the metre, or to ten metres if every post of the line is so given."""
    posts = (line.own_km(0), *line.posts_km[: 4 * _MOST_ROWS])
    coarse = all(abs(post - round(post, 2)) < 1e-6 for post in (*posts, km))
    rounded = round(km + 1e-9, 2 if coarse else 3) + 0.0
    return f"{rounded:.{2 if coarse else 3}f}".replace("-", "−")


def _row(line: Line, block: int, last: str, about: str, stressed: bool) -> LegendRow:
    figures = (*block_figures(line, block), last)
    return LegendRow(str(block), " ".join(line.block_name(block).split()), figures, about, stressed)


def _critical_blocks(line: Line, curve: Curve, limits: dict[int, str], symbol: str) -> Legend:
    merged = {band for band in limits if curve.bands[band].endswith(NEAR_TIE)}
    named = {int(tag_and_name(curve, band)[0]): band for band in limits}
    rows = [
        _row(line, block, limits[band] + _MERGED * (band in merged), str(band), True)
        for block, band in named.items()
    ]
    total = len(line.stations) - 1
    if total <= _MOST_ROWS:
        edges = (*curve.xs, math.inf)
        tied = {
            band.block
            for band in critical_bands(line)
            for index in merged
            if edges[index] <= band.from_ratio < edges[index + 1]
        }
        rows += [
            _row(line, block, _MERGED if block in tied else "–", f"block {block}", False)
            for block in sorted({*range(1, total + 1)} - named.keys())
        ]
    notes = (
        f"{_MERGED} Blocks that nearly tie share a band, which reads up to 1% long." * bool(merged),
        f"For close speeds, work out {symbol} by division and enter it on its second scale."
        * _is_steep(curve),
    )
    return Legend(
        ("Block", "", "From km", "To km", "Length", f"Critical at {symbol}"),
        tuple(rows),
        tuple(dict.fromkeys((len(rows), len(named)))),
        total,
        "" if merged else ": none is critical here",
        " ".join(filter(None, notes)),
    )


def _is_steep(curve: Curve) -> bool:
    pieces = pairwise(zip(curve.xs, curve.ys, strict=True))
    return any((y0 - y1) / (x1 - x0) * x1 > _STEEP * y1 for (x0, y0), (x1, y1) in pieces)


def _blocks(line: Line, which: str, note: str) -> Legend:
    order = blocks_by_interest(line, which)
    rows = tuple(
        _row(line, block, _km(line, line.posts_km[block]), f"block {block}", block == order[0])
        for block in order[:_MOST_ROWS]
    )
    # A short line is shown whole, since a reader may want any block of it.
    least = len(rows) if len(rows) <= 8 else 6
    heads = ("Block", "", "From km", "To km", "Length", "Distance")
    return Legend(heads, rows, tuple(range(len(rows), least - 1, -1)), len(order), note=note)
