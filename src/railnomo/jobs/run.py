"""One train's running times, on a line or on a railtoolkit path."""

from pathlib import Path

from railnomo.jobs.outputs import Tell, write_diagram
from railnomo.jobs.service import named_train
from railnomo.rail.running.blocking import Signalling
from railnomo.rail.running.driving import Halt
from railnomo.rail.running.journey import Journey, line_journey, path_journey
from railnomo.rail.running.service import Service, ServiceTrain


def run_on_line(service: Service, name: str | None, diagram: Path | None, tell: Tell) -> Journey:
    train = named_train(service, name, "--train")
    return _drawn(service, train, line_journey(service, train), diagram, tell)


def run_on_path(
    path_file: Path,
    stock_file: Path,
    path_id: str | None,
    train_id: str | None,
    diagram: Path | None,
    tell: Tell,
) -> Journey:
    """Run from rest at the start of a path to rest at its end."""
    from railnomo.inputs.service.path import read_path
    from railnomo.inputs.service.stock import read_stock

    path, stock = read_path(path_file, path_id), read_stock(stock_file, train_id, "--train")
    for sentence in (*path.understood, *stock.understood):
        tell(sentence)
    train = ServiceTrain(stock.name, stock.performance, 0.0, (Halt(path.profile.length_m, 0.0),))
    service = Service(
        str(path_file), path.line, path.profile, Signalling(), {train.name: train}, (train.name,)
    )
    return _drawn(service, train, path_journey(service, train, path.landmarks), diagram, tell)


def _drawn(
    service: Service, train: ServiceTrain, journey: Journey, diagram: Path | None, tell: Tell
) -> Journey:
    if diagram:
        from railnomo.draw.diagrams.running import run_plate

        write_diagram(run_plate(service, train, journey), diagram, tell)
    return journey
