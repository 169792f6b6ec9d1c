"""Files on disk: the ones that ship with the package, and writing ours atomically."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from railnomo.errors import InputError

_PACKAGE = Path(__file__).resolve().parent


def shipped(folder: str) -> Path:
    """Return ``nomographs`` or ``validation``: inside the wheel, or at the top of a checkout."""
    packed = _PACKAGE / "data" / folder
    return packed if packed.is_dir() else _PACKAGE.parents[1] / folder


def check_writable(folder: Path) -> None:
    """Refuse a folder that could not be made or written, before any work is spent on it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"Cannot write in {folder}: {existing} is not a folder. Choose another.")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write in {folder}: permission denied. Choose another folder.")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place, then move them all in.

    A full disk or Ctrl-C while writing therefore leaves all the earlier files as they were.
    If one cannot be replaced, as when a viewer holds it open, the error says which ones were.
    """
    drafts: dict[Path, tuple[Path, Path]] = {}
    path = Path()
    try:
        for path, data in contents.items():
            place = _place(path)
            place.parent.mkdir(parents=True, exist_ok=True)
            draft = place.with_name(f".railnomo-{os.urandom(6).hex()}.part")
            drafts[path] = draft, place
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            with contextlib.suppress(OSError):
                draft.chmod(place.stat().st_mode)
        _move_in(drafts)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Free some space, or choose another folder. No file was changed."
        ) from None
    finally:
        for draft, _ in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def _move_in(drafts: Mapping[Path, tuple[Path, Path]]) -> None:
    refused: dict[Path, OSError] = {}
    for path, (draft, place) in drafts.items():
        try:
            draft.replace(place)
        except OSError as error:
            refused[path] = error
    if not refused:
        return
    reasons = ", ".join(f"{path} ({error.strerror or error})" for path, error in refused.items())
    written = ", ".join(path.name for path in drafts if path not in refused)
    rest = f"These are new: {written}." if written else "No file was changed."
    them = "it" if len(refused) == 1 else "them"
    raise InputError(
        f"Cannot write {reasons}. If a program has {them} open, close {them} and run this again. "
        + rest
    )


def _place(path: Path) -> Path:
    """Return the file that a path stands for, so that a link is written through, not replaced."""
    if path.exists() and not path.is_file():
        kind = "a folder" if path.is_dir() else "not an ordinary file"
        raise InputError(f"Cannot write {path}: it is {kind}. Move it, or choose another name.")
    return Path(os.path.realpath(path))
