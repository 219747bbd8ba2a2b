"""No run leaves a half-written file, or an output without its journal."""

import errno
import itertools
import os
import subprocess
import sys
from pathlib import Path

import pytest

import s2k_transform
from tests.helpers import CHEVRON, refused, run, saved, text_of, transformed

# Dies without any clean-up at the nth renaming of a file.
KILLED = """
import os, pathlib, sys
from s2k_transform._files import write_files
left, rename = [int(sys.argv[1])], os.replace
def replace(*paths):
    left[0] -= 1
    return os._exit(9) if left[0] < 0 else rename(*paths)
os.replace = replace
write_files({pathlib.Path(name): pathlib.Path("new", name).read_bytes() for name in sys.argv[2:]})
"""


def test_outputs_may_not_be_inputs():
    path = saved(text_of(CHEVRON))
    os.link(path, "link.s2k")
    for output in ("in.s2k", Path("in.s2k").absolute(), "link.s2k"):
        refused("transform", path, output, says="never changed")
    refused("transform", path, "a.html", "--html", "a.html", says="two outputs")
    refused("transform", path, "nowhere/out.s2k", says="folder does not exist")
    refused("transform", "absent.s2k", "out.s2k", says="no such file")
    refused("transform", path, "out.s2k", "--report", "report.csv", says=".xlsx")
    assert text_of(path) == text_of(CHEVRON)


def test_a_dry_run_writes_nothing():
    assert "dry run" in run("transform", CHEVRON, "out.s2k", "--dry-run", "--html", "page.html").stdout
    assert list(Path().iterdir()) == []


def fail_with(monkeypatch, owner, name, error, when=lambda *arguments: True):
    real = getattr(owner, name)

    def failing(*arguments):
        if when(*arguments):
            raise error
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


@pytest.mark.parametrize("fault", ["full disk", "open in Excel"])
def test_a_failed_run_leaves_the_earlier_files(monkeypatch, fault):
    transformed(CHEVRON, report="report.xlsx")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    if fault == "full disk":
        fail_with(monkeypatch, os, "fsync", OSError(errno.ENOSPC, "No space left on device"))
    else:
        fail_with(
            monkeypatch,
            os,
            "replace",
            PermissionError(errno.EACCES, "in use"),
            lambda *paths: "report.xlsx" in map(str, paths),
        )
    refused(
        "transform",
        CHEVRON,
        "out.s2k",
        "--ry",
        "1.1",
        "--report",
        "report.xlsx",
        says="disk is full" if fault == "full disk" else ["report.xlsx", "Excel"],
    )
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_run_killed_at_any_moment_leaves_no_output_without_its_journal():
    Path("new").mkdir()
    order = [Path(path).name for path in reversed(s2k_transform.transform(CHEVRON, "new/out.s2k", ry=1.1)["written"])]
    for moment in itertools.count():
        transformed(CHEVRON, check=False)
        if subprocess.run([sys.executable, "-c", KILLED, str(moment), *order]).returncode == 0:
            break
        assert not Path("out.s2k").exists() or s2k_transform.restore("out.s2k", "back.s2k")["exact"]
    assert moment == 4
