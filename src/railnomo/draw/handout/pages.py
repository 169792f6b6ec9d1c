"""A handout's words, tables and drawings, put together and typeset."""

from typing import Any

from railnomo.draw.diagrams.plates import short_line_name
from railnomo.draw.diagrams.stairways import stairway_figure, steady_movers
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.handout import findings, tables
from railnomo.draw.handout.plots import block_plot, speed_plot
from railnomo.draw.handout.strip import noted_bands, strip_figure
from railnomo.draw.typeset import figure_data, typeset
from railnomo.paper import PAPERS
from railnomo.rail.rounding import rounded_up
from railnomo.rail.study import Study
from railnomo.tables.text import counted

_SIDE_MM, _TOP_MM, _BOTTOM_MM = 16.0, 16.0, 21.0


def typeset_handout(study: Study, route_pdf: bytes, paper: str) -> bytes:
    """Return the handout. ``route_pdf`` is one page of the same paper, and goes in unscaled."""
    paper_mm = PAPERS[paper]
    # A3 is the A4 layout enlarged; drawings are made for the smaller page.
    zoom = max(min(it / a4 for it, a4 in zip(paper_mm, PAPERS["a4"], strict=True)), 1.0)
    width_mm = paper_mm[0] / zoom - 2 * _SIDE_MM
    height_mm = paper_mm[1] / zoom - _TOP_MM - _BOTTOM_MM
    line, settings = study.line, study.settings
    blocks, noted = len(line.stations) - 1, len(noted_bands(study))
    strip_mm = min(height_mm - 140, 30.0 + 14 * blocks)
    plot_mm = (width_mm, (height_mm - 88) / 2)
    title_pt = 20 if text_width_mm(line.name, 20, "bold") < width_mm - 2 else 14
    data = {
        "page": {
            "width": paper_mm[0],
            "height": paper_mm[1],
            "zoom": zoom,
            "side": _SIDE_MM,
            "top": _TOP_MM,
            "bottom": _BOTTOM_MM,
        },
        "title": short_line_name(line, width_mm - 2, title_pt),
        "title_pt": title_pt,
        "running_title": short_line_name(line, width_mm - 60, 8),
        "subtitle": (
            f"{counted(blocks, 'block')}, {line.length_km:.2f} km. Trains of "
            f"{settings.train_m:g} m at constant speed, with no stops; fixed time "
            f"{settings.fixed_min:g} min a block."
        ),
        "period": f"{settings.hours:g} h",
        "headlines": findings.headlines(study),
        "findings": findings.findings(study),
        "strip": figure_data(strip_figure(study, (width_mm, strip_mm))),
        "strip_note": (
            ""
            if noted == len(study.bands)
            else f"Of {len(study.bands):,} such blocks, the {noted} that matter most are described."
        ),
        "speed_table": tables.speed_table(study),
        "block_table": tables.block_table(study),
        "stairways": _stairways(study, (width_mm, (height_mm - 52) / 2)),
        "capacity_table": tables.capacity_table(study),
        "speed_plot": figure_data(speed_plot(study, plot_mm)),
        "block_plot": figure_data(block_plot(study, plot_mm)),
        "split_table": tables.split_table(study),
        "gain_table": tables.gain_table(study),
        "assumptions": findings.assumptions(study),
    }
    return typeset("handout", data, files={"route.pdf": route_pdf})


def _stairways(study: Study, size_mm: tuple[float, float]) -> list[dict[str, Any]]:
    settings = study.settings

    def plate(title: str, caption: str, *speeds_kmh: float) -> dict[str, Any]:
        movers = steady_movers(speeds_kmh, settings.train_m, settings.fixed_min)
        figure = stairway_figure(study.line, movers, size_mm)
        return {"title": title, "caption": caption, "figure": figure_data(figure)}

    equal = study.cases[0 if settings.leader_kmh == study.slow_kmh else 1]
    plates = [
        plate(
            title,
            f"{findings.case_words(case)}: {rounded_up(case.paper.exact_min)} min, set by block "
            f"{findings.block_words(study, case.paper.critical_block)}.",
            case.paper.leader_kmh,
            case.paper.follower_kmh,
        )
        for title, case in (
            ("Equal speeds.", equal),
            ("A faster leader.", study.cases[2]),
            ("A slower leader.", study.cases[3]),
        )
    ]
    mixed = study.traffics[2]
    cycle_min = mixed.capacity.headway.headway_min + mixed.capacity.next_headway.headway_min
    caption = f"{findings.traffic_words(mixed)}: two trains every {rounded_up(cycle_min)} min."
    return [*plates, plate("Alternating trains.", caption, *mixed.speeds_kmh * 2)]
