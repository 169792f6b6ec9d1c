"""Finding finished sheets and proving them."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from railnomo.errors import InputError
from railnomo.readback.marking import is_marked
from railnomo.readback.printed import NotASheetError, Printed, open_sheet
from railnomo.readback.validation import Validation, validation_of


def validate_sheets(
    paths: Iterable[str | os.PathLike[str]], tell: Callable[[str], None]
) -> Validation:
    return validation_of([sheet for path in paths for sheet in _sheets(Path(path), tell)])


def _sheets(path: Path, tell: Callable[[str], None]) -> Iterator[Printed]:
    """A folder may hold other PDFs too, such as a handout; a damaged one is never passed over."""
    if not os.path.isdir(path):  # noqa: PTH112  (Path.is_dir raises for a name that is too long)
        yield open_sheet(path)
        return
    try:
        files = sorted(file for file in path.iterdir() if file.suffix.lower() == ".pdf")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    found = False
    for file in files:
        if file.name.startswith("._"):  # macOS leaves these beside files on other systems' disks
            continue
        try:
            sheet = open_sheet(file)
        except NotASheetError:
            tell(f"Skipped {file}: it is not a single sheet.")
            continue
        if is_marked(sheet):
            tell(f"Skipped {file}: it is a marked copy.")
        else:
            found = True
            yield sheet
    if not found:
        raise InputError(f"{path} holds no sheet. Run railnomo build -o {path} first.")
