"""A handout's words, tables and drawings, put together and typeset."""

from typing import Any

from railnomo.draw.diagrams.stairways import stairway_figure, steady_movers
from railnomo.draw.handout import findings, tables
from railnomo.draw.handout.layout import TypeArea, extent_words
from railnomo.draw.handout.plots import block_plot, speed_plot
from railnomo.draw.handout.strip import noted_bands, strip_figure
from railnomo.draw.typeset import figure_data, typeset
from railnomo.rail.rounding import rounded_up
from railnomo.rail.study import Study
from railnomo.tables.text import counted


def typeset_handout(study: Study, route_pdf: bytes, paper: str) -> bytes:
    """Return the handout. ``route_pdf`` is one page of the same paper, and goes in unscaled."""
    area = TypeArea(paper)
    width_mm, height_mm = area.width_mm, area.height_mm
    line, settings = study.line, study.settings
    blocks = len(line.stations) - 1
    strip_mm = min(height_mm - 145, 30.0 + 14 * blocks)
    plot_mm = (width_mm, (height_mm - 88) / 2)
    data = {
        **area.template_data(line),
        "subtitle": (
            f"{counted(blocks, 'block')}, {extent_words(line)}. Trains of {settings.train_m:g} m; "
            f"fixed time {settings.fixed_min:g} min a block.\n"
            "Speeds are constant: these figures do not hold for trains that stop."
        ),
        "period": f"{settings.hours:g} h",
        "headlines": findings.headlines(study),
        "findings": findings.findings(study),
        "strip": figure_data(strip_figure(study, (width_mm, strip_mm))),
        "strip_note": _strip_note(study),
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


def _strip_note(study: Study) -> str:
    critical, noted = len(study.bands), len(noted_bands(study))
    if critical == 1:
        return f"Block no. {study.bands[0].block} is critical at any two speeds."
    which = "Any block" if critical == len(study.line.blocks_km) else "Only the dark blocks"
    note = f"{which} can be critical; the ratio of the two speeds decides which."
    if noted < critical:
        note += f" Of {critical:,} such blocks, the {noted} that matter most are described."
    return note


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
