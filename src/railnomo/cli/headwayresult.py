"""What ``railnomo headway`` prints, as text and as JSON."""

import dataclasses
from typing import Any

from railnomo.cli.serviceoptions import STEADY_NOTE, assumptions, paragraphs
from railnomo.rail.headway import Headway
from railnomo.rail.line import Line
from railnomo.rail.models import MODEL_NAMES, PaperComparison, cross_check_is_asked
from railnomo.rail.rounding import minutes_and_seconds, rounded_up
from railnomo.rail.running.headways import ServiceHeadway
from railnomo.rail.running.service import Service
from railnomo.rail.running.wording import PARTS, missed_words
from railnomo.rail.signals.target import SignalPlan
from railnomo.tables.text import counted, listed
from railnomo.texttable import text_table


def paper_warning(paper: PaperComparison) -> str:
    warning = (
        f"Warning: the paper's model is {rounded_up(paper.short_min)} min too short here; "
        "the trains would conflict."
    )
    if still_min := paper.short_with_cross_check_min:
        return f"{warning}\nWith its cross-check it is still {rounded_up(still_min)} min too short."
    return warning


def _headline(line: Line, headway: Headway) -> list[str]:
    least_min, critical = headway.headway_min, headway.critical_block
    return [
        f"Minimum headway  {rounded_up(least_min)} min ({minutes_and_seconds(least_min)})",
        f"Critical block   {critical}, {line.block_name(critical)}",
    ]


def _blocks(line: Line, headway: Headway, plan: SignalPlan | None) -> str:
    missing = set(plan.missing_blocks if plan else ())
    rows = [
        [
            str(block),
            line.stations[block - 1],
            line.stations[block],
            f"{length_km:.3f}",
            rounded_up(own_min),
            ", ".join(
                ["critical"] * (block == headway.critical_block) + ["misses"] * (block in missing)
            ),
        ]
        for block, (length_km, own_min) in enumerate(
            zip(line.blocks_km, headway.blocks_min, strict=True), 1
        )
    ]
    return text_table(["Block", "From", "To", "Length km", "Headway min", ""], rows, "rllrrl")


def _target(line: Line, plan: SignalPlan | None) -> list[str]:
    if plan is None:
        return []
    target, missing = f"The target of {plan.target_min:g} min", plan.missing_blocks
    if not missing:
        return [f"{target} is met already."]
    missed = f"{target} is missed in block{'s' * (len(missing) > 1)} {listed(map(str, missing))}."
    if plan.headway_min is None:
        return [paragraphs(f"{missed} New signals cannot meet it. {plan.reason}")]
    rows = [
        [f"{signal.km:.3f}", str(signal.block), line.block_name(signal.block)]
        for signal in plan.signals
    ]
    return [
        paragraphs(
            f"{missed} It takes {counted(len(rows), 'more signal')}, for a headway of "
            f"{rounded_up(plan.headway_min)} min."
        ),
        text_table(["Signal at km", "In block", ""], rows, "rrl"),
    ]


def steady_text(
    line: Line,
    headway: Headway,
    paper: PaperComparison,
    train_m: float,
    fixed_min: float,
    plan: SignalPlan | None,
) -> str:
    lines = [
        *_headline(line, headway),
        f"Paper's model    {rounded_up(paper.model_min)} min ({MODEL_NAMES[paper.model]})",
    ]
    if paper.model != "model1":
        asked = "asks" if cross_check_is_asked(line) else "does not ask"
        lines.append(
            f"Its cross-check  {rounded_up(paper.cross_check_min)} min "
            f"({MODEL_NAMES['model1']}; the paper {asked} for it here)"
        )
    if paper.short_min:
        lines += ["", paper_warning(paper)]
    footer = (
        f"Leader {paper.leader_kmh:g} km/h and {train_m:g} m long, follower "
        f"{paper.follower_kmh:g} km/h, fixed time {fixed_min:g} min.\n"
        f"Headways are between departures from the first station, and are rounded up.\n"
        f"{STEADY_NOTE}"
    )
    return "\n\n".join(
        ["\n".join(lines), _blocks(line, headway, plan), *_target(line, plan), footer]
    )


def service_text(service: Service, headway: ServiceHeadway, plan: SignalPlan | None) -> str:
    line, steady = service.line, headway.constant_speed
    lines = [
        *_headline(line, headway),
        f"Constant speed   {rounded_up(steady.exact_min)} min, in block {steady.critical_block} "
        f"({missed_words(headway.missed_min)})",
    ]
    parts = [
        [part.capitalize(), f"{round(seconds, 1) + 0.0:.1f}", PARTS[part]]
        for part, seconds in dataclasses.asdict(headway.parts_s).items()
        if seconds or part != "buffer"
    ]
    parts.append(["Headway", rounded_up(60 * headway.headway_min, 1), ""])
    rounding = (
        "Headways are between those times, and are rounded up. The constant-speed figure is at top "
        f"speeds, with a fixed time of {headway.constant_fixed_min:g} min."
    )
    return "\n\n".join(
        [
            "\n".join(lines),
            text_table([f"Block {headway.critical_block}", "s", ""], parts, "lrl"),
            _blocks(line, headway, plan),
            *_target(line, plan),
            assumptions(service, (headway.leader, headway.follower), rounding),
        ]
    )


def steady_json(
    line: Line,
    headway: Headway,
    paper: PaperComparison,
    train_m: float,
    fixed_min: float,
    plan: SignalPlan | None,
) -> dict[str, Any]:
    target = {"target": {**dataclasses.asdict(plan), "possible": plan.possible}} if plan else {}
    return {
        "line": line.name,
        "leader_kmh": paper.leader_kmh,
        "follower_kmh": paper.follower_kmh,
        "train_m": train_m,
        "fixed_min": fixed_min,
        "headway_min": headway.headway_min,
        "critical_block": headway.critical_block,
        "critical_block_name": line.block_name(headway.critical_block),
        "paper": {
            "model": paper.model,
            "block": paper.model_block,
            "headway_min": paper.model_min,
            "too_short": paper.short_min > 0,
            "short_min": paper.short_min,
            "cross_check": {
                "asked_for": paper.model != "model1" and cross_check_is_asked(line),
                "block": paper.longest_block,
                "headway_min": paper.cross_check_min,
                "still_short_min": paper.short_with_cross_check_min,
            },
        },
        "blocks": [
            {"from": start, "to": end, "length_km": length_km, "headway_min": own_min}
            for start, end, length_km, own_min in zip(
                line.stations, line.stations[1:], line.blocks_km, headway.blocks_min, strict=False
            )
        ],
        **target,
    }


def service_json(
    service: Service, headway: ServiceHeadway, plan: SignalPlan | None
) -> dict[str, Any]:
    """Give the keys of the constant-speed result, with the paper's model held to real running."""
    steady = headway.constant_speed
    paper = dataclasses.replace(steady, exact_min=headway.headway_min)
    train = headway.leader.length_m, headway.constant_fixed_min
    return {
        **steady_json(service.line, headway, paper, *train, plan),
        "service": service.name,
        "leader": headway.leader.name,
        "follower": headway.follower.name,
        "signalling": dataclasses.asdict(service.signalling),
        "parts_s": dataclasses.asdict(headway.parts_s),
        "constant_speed": {
            "headway_min": steady.exact_min,
            "critical_block": steady.critical_block,
            "missed_min": headway.missed_min,
        },
    }
