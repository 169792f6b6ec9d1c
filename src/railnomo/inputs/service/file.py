"""Read a planner's service file, or the bundled one, for a line."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railnomo.errors import InputError, suggest
from railnomo.files import shipped
from railnomo.inputs.keys import Keys, read_toml
from railnomo.inputs.service.profile import read_profile
from railnomo.inputs.service.ranges import SIGNAL_DISTANCE_M, SIGNAL_TIME_S, bounded
from railnomo.inputs.service.trains import TrainTable
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Approach, Signalling
from railnomo.rail.running.service import Service
from railnomo.tables.text import clean, counted, listed, quoted

BUNDLED_SERVICES = ("nnk-nr",)
MOST_TRAINS = 50
MOST_IN_ORDER = 2_000
_MOST_BYTES = 2_000_000
_LONGEST_NAME = 40
_KEYS = ("format", "note", "order", "signalling", "limits", "gradients", "trains")
_TIMES = ("setup_s", "sighting_s", "release_s")


@dataclass(frozen=True)
class ServiceFile:
    """A service, and sentences for the user on how its file was read."""

    service: Service
    understood: tuple[str, ...]


def read_service(source: str | os.PathLike[str], line: Line) -> ServiceFile:
    """Read a TOML file, or a service named in ``BUNDLED_SERVICES``.

    Its places are in the line's own posts. Where the line is a stretch of its file, the limits,
    gradients and stops that lie beyond it are left out instead of refused.
    """
    path, origin = Path(source), clean(os.fspath(source))
    if isinstance(source, str) and source.lower() in BUNDLED_SERVICES:
        path, origin = shipped("validation") / "services" / f"{source.lower()}.toml", source.lower()
    elif not os.path.lexists(path):
        raise InputError(
            f"There is no service file {origin}. Give a TOML file or "
            f"{listed(BUNDLED_SERVICES, 'or')}, or write one with: railnomo new NAME --service"
        )
    return service_from(read_toml(path, _MOST_BYTES), origin, path.parent, line)


def service_from(table: Mapping[str, Any], origin: str, folder: Path, line: Line) -> ServiceFile:
    Keys(table, origin, "", None).check_format()
    keys = Keys(table, origin, "", _KEYS)
    told: list[str] = []
    signalling = _signalling(keys)
    profile = read_profile(keys, line, told)
    names = keys.table("trains", None).names()
    if not 0 < len(names) <= MOST_TRAINS:
        raise keys.fault(
            "trains",
            f"there are {len(names)}. Give 1 to {MOST_TRAINS} tables such as [trains.local].",
        )
    for name in names:
        if name != clean(name) or not 0 < len(name) <= _LONGEST_NAME:
            raise keys.fault(
                "trains", f"cannot name one {quoted(name)}. Use 1 to {_LONGEST_NAME} plain letters."
            )
        for key in ("order", "note"):
            if key in (train := keys.table("trains", None).table(name, None)):
                raise train.fault(key, "is for the whole service. Move it above the first table.")
    trains = {
        name: TrainTable(name, table["trains"][name], origin, line, told).train(folder)
        for name in names
    }
    order = keys.texts("order", names)
    if not 0 < len(order) <= MOST_IN_ORDER:
        raise keys.fault("order", f"has {len(order):,} trains. List 1 to {MOST_IN_ORDER:,}.")
    for name in order:
        if name not in trains:
            raise keys.fault("order", f"there is no train {quoted(name)}. {suggest(name, trains)}")
    counts = [counted(len(trains), "train")]
    counts += [
        counted(len(table[key]), key[:-1]) for key in ("limits", "gradients") if key in table
    ]
    note = clean(keys.text("note", "", longest=200))
    service = Service(origin, line, profile, signalling, trains, tuple(order), note)
    return ServiceFile(service, (f"Read the service {origin}: {listed(counts)}.", *told))


def _signalling(file: Keys) -> Signalling:
    keys, usual = file.table("signalling", ("approach", *_TIMES, "overlap_m")), Signalling()
    approach: Approach
    if "approach" not in keys or keys.is_text("approach"):
        try:
            approach = keys.choice("approach", ("braking", "block", "none"), "braking")
        except InputError as error:
            raise InputError(f"{error} For a distant signal, give its metres, unquoted.") from None
    else:
        approach = bounded(keys, "approach", SIGNAL_DISTANCE_M)
    setup_s, sighting_s, release_s = (
        bounded(keys, key, SIGNAL_TIME_S, getattr(usual, key)) for key in _TIMES
    )
    overlap_m = bounded(keys, "overlap_m", SIGNAL_DISTANCE_M, usual.overlap_m)
    return Signalling(approach, setup_s, sighting_s, release_s, overlap_m)
