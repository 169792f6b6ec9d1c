"""The part of the validation report on real running."""

from railnomo.readback.outside import OutsideResults
from railnomo.texttable import text_table


def outside_tables(results: OutsideResults) -> list[tuple[str, str, str]]:
    """Return the title, the note and the table of each program."""
    return [_sumo(results), _trainruns(results)]


def _sumo(results: OutsideResults) -> tuple[str, str, str]:
    least_s, most_s = results.sumo_allowed_s
    note = f"""The least headway at which the follower ran in SUMO 1.28 as it does alone, beside
    ours, worked out for this report from validation/running/sumo. The difference must lie from
    {least_s:+g} to {most_s:+g} s, and the critical block must be the same. These cases have no
    distant signal, signalling time, overlap or gradient; the tests work those by hand."""
    header = ["Case", "SUMO s", "Ours s", "Difference", "Block", "Constant speed s", "Verdict"]
    rows = [
        [
            case.label,
            f"{case.sumo_s:.1f}",
            f"{case.headway_s:.1f}",
            f"{round(case.headway_s - case.sumo_s, 1) + 0.0:+.1f}",
            str(case.critical_block),
            f"{case.constant_speed_s:.0f}",
            "FAILED" if case.fault else "passed",
        ]
        for case in results.sumo
    ]
    return "Real running: headways beside SUMO", note, text_table(header, rows, "lrrrrrl")


def _trainruns(results: OutsideResults) -> tuple[str, str, str]:
    note = f"""Not worked out for this report: the trains and paths are the test data of
    TrainRuns.jl (commit 7ca94cb), which railnomo does not ship. Recorded is what railnomo run gave
    on those files. Where they are at hand, the tests run them again, and hold the result to this
    record and to {results.trainruns_allowed_s:g} s of Converged. That is TrainRuns.jl's model
    integrated finely; its published times carry the error of its 20 m steps."""
    header = ["Train", "Path", "TrainRuns.jl s", "Converged s", "Recorded s", "Less converged"]
    rows = [
        [
            case.train,
            case.path,
            *(f"{time_s:.2f}" for time_s in (case.published_s, case.converged_s, case.recorded_s)),
            f"{case.recorded_s - case.converged_s:+.2f}",
        ]
        for case in results.trainruns
    ]
    return "Real running: times beside TrainRuns.jl", note, text_table(header, rows, "llrrrr")
