"""A console whose code page lacks a name's letters."""

import os
import subprocess
import sys

import pytest


def run(code_page, *arguments):
    return subprocess.run(
        [sys.executable, "-m", "railnomo", *map(str, arguments)],
        env={**os.environ, "PYTHONIOENCODING": code_page},
        capture_output=True,
        check=True,
    ).stdout


@pytest.mark.parametrize("code_page", ["cp1252", "cp874"])
def test_csv_is_utf8_whatever_the_code_page(tmp_path, code_page):
    cases = tmp_path / "cases.csv"
    cases.write_text("Case,block_km,train_m,leader_kmh,fixed_min\nสีคิ้ว é,5,400,80,1.5", "utf-8")
    assert "\nสีคิ้ว é,5," in run(code_page, "calc", "model2", "--cases", cases, "--csv").decode()


@pytest.mark.parametrize("code_page", ["cp437", "ascii"])
def test_thai_names_do_not_crash_a_legacy_console(code_page):
    speeds = "--leader-kmh", 60, "--follower-kmh", 65
    assert b"12.4" in run(code_page, "headway", "nnk-nr", "--name-column", "thai", *speeds)
