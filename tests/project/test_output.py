"""output/ and validation/report.txt are what `make charts` would write today."""

import io
import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from PIL import Image
from scipy.spatial import KDTree

from railnomo.cli.main import cli
from railnomo.draw.typeset import png_of
from railnomo.readback.ink import page_inks

ROOT = Path(__file__).parents[2]
OUTPUT = ROOT / "output"
CURE = "is stale. Run make charts, and commit what it changes."
NOISE_MM = 0.02


def unmatched(these, those):
    """Return the share of the rows that have no twin on the other side."""
    if len(these) != len(those) or not len(these):
        return float(len(these) != len(those))
    these, those = (array.reshape(len(array), -1) for array in (these, those))
    gaps = [KDTree(a).query(b, p=np.inf)[0] for a, b in ((these, those), (those, these))]
    return np.mean(np.concatenate(gaps) > NOISE_MM)


def page_difference(kept, fresh):
    words = [
        Counter((text.text, round(text.size_pt, 1)) for text in ink.texts) for ink in (kept, fresh)
    ]
    if words[0] != words[1]:
        return f"the words {[*(words[0] - words[1])][:3]} became {[*(words[1] - words[0])][:3]}"
    if not np.allclose(kept.size_mm, fresh.size_mm):
        return "the paper differs"
    if unmatched(kept.rules, fresh.rules):
        return "a scale or a tick has moved"
    if unmatched(kept.text_boxes, fresh.text_boxes):
        return "the lettering has moved"
    if len(kept.traces) != len(fresh.traces):
        return "the linework differs"
    return None


def attachments(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        found = map(document.get_attachment, range(document.count_attachments()))
        return [
            json.dumps(json.loads(bytes(attachment.get_data())), indent=0) for attachment in found
        ]


def text_difference(kept, fresh):
    """Return the first lines that differ by more than a rounding of their decimals."""

    def same(a, b):
        if not all(re.fullmatch(r"[+-]?\d+\.\d+", number) for number in (a, b)):
            return a == b
        last_place = 10.0 ** -max(len(number.partition(".")[2]) for number in (a, b))
        rounded = last_place <= 1e-3
        return float(a) == pytest.approx(float(b), rel=1e-6, abs=1.01 * last_place * rounded)

    lines = [[*text.splitlines(), "(the end)"] for text in (kept, fresh)]
    for pair in zip(*lines, strict=False):
        a, b = (re.findall(r"[+-]?\d+\.\d+|\S", line) for line in pair)
        if len(a) != len(b) or not all(map(same, a, b)):
            return "{!r} became {!r}".format(*pair)
    return None


def pdf_difference(kept, fresh):
    if kept == fresh:
        return None
    pages = page_inks(kept), page_inks(fresh)
    if len(pages[0]) != len(pages[1]):
        return "the number of pages differs"
    found = [*map(page_difference, *pages)]
    found.append(text_difference(*("\n".join(attachments(pdf)) for pdf in (kept, fresh))))
    return next(filter(None, found), None)


def test_the_sheets_are_those_that_make_charts_builds(tmp_path):
    recipe = re.findall(
        r"^\t\S+/railnomo ((?:build|handout).*)", (ROOT / "Makefile").read_text(), re.M
    )
    for arguments in recipe:
        command = [sys.executable, "-m", "railnomo", *arguments.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    fresh = sorted((tmp_path / "output").iterdir())
    kept = sorted(file.name for file in OUTPUT.glob("[!.]*") if file.suffix in (".pdf", ".png"))
    assert kept == [file.name for file in fresh], f"output/ {CURE}"
    differences = {
        file.name: found
        for file in fresh
        if file.suffix == ".pdf"
        and (found := pdf_difference((OUTPUT / file.name).read_bytes(), file.read_bytes()))
    }
    assert not differences, f"output/ {CURE}"


def test_another_processor_builds_the_same_bytes(tmp_path):
    """NumPy, OpenBLAS and the C library are told to do without vector and fused arithmetic."""
    found = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    older = {
        "NPY_DISABLE_CPU_FEATURES": " ".join(found),
        "OPENBLAS_CORETYPE": "Nehalem",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-AVX512F",
    }
    command = [sys.executable, "-m", "railnomo", "build", "route", "model2", "--line", "nnk-nr"]
    built = []
    for name, settings in (("this", {}), ("older", older)):
        subprocess.run([*command, "-o", tmp_path / name], env=os.environ | settings, check=True)
        built.append([path.read_bytes() for path in sorted((tmp_path / name).iterdir())])
    assert built[0] == built[1]


@pytest.mark.parametrize("chart", ["model2", "route"])
def test_a_picture_shows_its_sheet(chart):
    files = (OUTPUT / f"{chart}.png", io.BytesIO(png_of((OUTPUT / f"{chart}.pdf").read_bytes())))
    kept, fresh = (np.asarray(Image.open(file).convert("L"), dtype=int) for file in files)
    assert kept.shape == fresh.shape, f"{chart}.png {CURE}"
    assert (abs(kept - fresh) > 128).mean() < 1e-4, f"{chart}.png {CURE}"


def test_the_report_is_that_of_the_sheets():
    result = CliRunner().invoke(cli, ["validate", str(OUTPUT)])
    assert result.exit_code == 0, result.stderr
    kept = (ROOT / "validation" / "report.txt").read_text(encoding="utf-8")
    assert not text_difference(kept, result.stdout), f"validation/report.txt {CURE}"


def test_the_comparison_of_sheets_sees_one_tick_or_one_word_but_not_noise():
    pdf = (OUTPUT / "model2.pdf").read_bytes()
    (ink,) = page_inks(pdf)
    tick = next(trace for trace in ink.traces if np.array_equal(trace.points, ink.rules[-1]))

    def moved(mm):
        traces = (
            replace(trace, points=trace.points + mm * (trace is tick)) for trace in ink.traces
        )
        return replace(ink, traces=tuple(traces))

    assert page_difference(ink, moved(0.001)) is None
    assert "tick" in page_difference(ink, moved(0.05))
    reworded = replace(ink, texts=(replace(ink.texts[0], text="Other"), *ink.texts[1:]))
    assert "Other" in page_difference(ink, reworded)
    assert pdf_difference(pdf, pdf + b"\n") is None
    assert pdf_difference(pdf, (OUTPUT / "capacity.pdf").read_bytes())


@pytest.mark.parametrize(
    ("fresh", "differs"),
    [
        ("read  10.691 of 2000 at 1.5", False),
        ("read 10.693 of 2000 at 1.5", True),
        ("read 10.690 of 2001 at 1.5", True),
        ("read 10.690 of 2000 at 1.6", True),
        ("read 10.690 of 2000 at 1.5\nFAILED", True),
    ],
)
def test_the_comparison_of_reports_forgives_only_a_last_decimal(fresh, differs):
    assert bool(text_difference("read 10.690 of 2000 at 1.5", fresh)) == differs
