import pytest

from railnomo.inputs.line.file import LineOptions, read_line


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "line.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return read_line(tmp_path / "line.csv", LineOptions(**options))

    return read
