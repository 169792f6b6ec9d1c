"""Every command loads and explains itself. `make test-minimum` runs this on the oldest click."""

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli


@pytest.mark.parametrize("command", ["", *cli.list_commands(None)])
def test_help_is_printed(command):
    result = CliRunner().invoke(cli, [*command.split(), "--help"], prog_name="railnomo")
    assert result.exit_code == 0, result.output
    assert result.output.startswith(f"Usage: railnomo {command}")
