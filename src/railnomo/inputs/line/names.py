"""Which columns of a line file hold the names of its stations or blocks."""

from railnomo.inputs.line import titles
from railnomo.tables.layout import Outline
from railnomo.tables.text import fold, is_blank


def name_columns(
    layout: Outline, sample: list[list[str]], texts: list[int], named: int | None, distance: int
) -> tuple[int | None, int | None, tuple[int, ...]]:
    """Return the name column, the far station's if rows are blocks, and the runners-up."""

    def rank(at: int) -> tuple[bool, int, int]:
        distinct = len({cell for cell in sample[at] if not is_blank(cell)})
        return 2 * distinct > len(sample[at]), titles.name_rank(layout.titles[at]), distinct

    ranked = sorted(texts, key=rank, reverse=True)
    pair = _pair(layout, sample, ranked if named is None else [named, *ranked], named)
    if named is not None:
        return (*pair, ()) if pair and named in pair else (named, None, ())
    # A list of stations may also say which comes next; then its last row leads nowhere.
    if pair and not (ranked[0] not in pair and is_blank(sample[pair[1]][-1])):
        return *pair, ()
    if not ranked:
        # Stations may go by number.
        numbered = (
            at
            for at, title in enumerate(layout.titles)
            if titles.is_station(title) and titles.is_name(title) and at != distance
        )
        return next(numbered, None), None, ()
    best = sample[ranked[0]]
    if titles.kind_of(layout.titles[distance]) == "lengths" and (
        not rank(ranked[0])[0] or 3 * sum(map(is_blank, best)) > len(best)
    ):
        # Remarks that repeat, or stations in a few of the blocks, do not name every block.
        for at, title in enumerate(layout.titles):
            if titles.is_block_number(title) and len(set(sample[at]) - {""}) == len(best):
                return at, None, ()
    rivals = tuple(at for at in ranked[1:] if rank(at)[:2] == rank(ranked[0])[:2])
    return ranked[0], None, rivals


def _pair(
    layout: Outline, sample: list[list[str]], ranked: list[int], named: int | None
) -> tuple[int, int] | None:
    """Find From and To: by each row starting where the last one ended, or else by title."""
    likely = ranked[:12]
    pairs = [(a, b) for a in likely for b in likely if a != b and named in (None, a, b)]
    ends = {at: titles.end_of(layout.titles[at]) for at in likely}
    for start, end in pairs:
        joins = list(zip(sample[end], sample[start][1:], strict=False))
        chained = {fold(a) for a, b in joins if not is_blank(a) and fold(a) == fold(b)}
        if 2 * len(chained) > len(joins) and sample[start] != sample[end]:
            return start, end
    return next((pair for pair in pairs if (ends[pair[0]], ends[pair[1]]) == ("from", "to")), None)
