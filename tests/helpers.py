"""Running the product as its users do, and reading what it writes."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import s2k_transform
from s2k_transform._cli import cli
from tests.builder import Builder
from tests.models import FIXTURES

CASES, THESIS, EXAMPLE = FIXTURES / "cases", FIXTURES / "paschini-2012", FIXTURES / "example.s2k"
CHEVRON, OCBF, OFFICE = CASES / "chevron-3-storey.s2k", CASES / "ocbf-chevron.s2k", CASES / "office-combinations.s2k"
SPLIT_X, TWO_WAY = CASES / "split-x-4-storey.s2k", CASES / "two-way-building.s2k"

# Real SAP2000 files. They are not ours to distribute.
CORPUS = Path(os.environ.get("S2K_CORPUS", "no corpus")).absolute()
CORPUS_MODELS = sorted(path for path in CORPUS.rglob("*") if path.suffix.lower() in (".s2k", ".$2k"))
needs_corpus = pytest.mark.skipif(not CORPUS_MODELS, reason="S2K_CORPUS does not name a folder of real SAP2000 files")
each_corpus_model = pytest.mark.parametrize("path", CORPUS_MODELS, ids=lambda path: f"{path.parent.name}/{path.name}")


def in_corpus(pattern):
    return min(CORPUS.glob(pattern))


def run(*arguments):
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def saved(model, name="in.s2k"):
    """A builder's model or a text, as a file in the test's own folder. A path stays as it is."""
    if isinstance(model, Path):
        return model
    text = model.text() if isinstance(model, Builder) else model
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return Path(name)


def text_of(path):
    return Path(path).read_bytes().decode()


def edited(path, old, new, count=-1):
    text = text_of(path)
    assert old in text
    return text.replace(old, new, count)


def transformed(model, **options):
    """Writes out.s2k, and returns the summary."""
    return s2k_transform.transform(saved(model), "out.s2k", **options)


def refused(*arguments, says):
    """Bad input: exit 2, one message with all of these words, and no new file."""
    before = set(Path().rglob("*"))
    result = run(*arguments)
    assert result.exit_code == 2, result.output
    assert [line.startswith("Error:") for line in result.stderr.splitlines()].count(True) == 1
    for words in [says] if isinstance(says, str) else says:
        assert words in result.stderr
    assert set(Path().rglob("*")) == before


def table(name, path="out.s2k"):
    return s2k_transform.read(path)[name]


def combinations(path="out.s2k"):
    rows = table("COMBINATION DEFINITIONS", path).groupby("ComboName", sort=False)
    return {name: list(zip(own["CaseName"], own["ScaleFactor"], strict=True)) for name, own in rows}


def joint_loads(pattern, path="out.s2k"):
    rows = table("JOINT LOADS - FORCE", path)
    return rows[rows["LoadPat"] == pattern].set_index("Joint")[["F1", "F2", "F3"]]


def brace_loads(summary, pattern):
    return {brace["name"]: brace["loads"][pattern] for brace in summary["braces"]}


def said(summary, words, warning=None):
    """The names in the notices that have these words, or None if there is no such notice."""
    found = [one for one in summary["notices"] if words in one["text"] and warning in (None, one["warning"])]
    return [name for one in found for name in one["names"]] if found else None


def status(summary, name):
    return next(check["status"] for check in summary["checks"] if name in check["name"])


class Solution:
    """The result tables that `analyze` writes for a model."""

    def __init__(self, model=Path("out.s2k"), *cases, steps=False):
        self.summary = s2k_transform.analyze(saved(model), "results.s2k", case=cases, steps=steps)
        self.tables = s2k_transform.read("results.s2k")

    def rows(self, name, case, **key):
        rows = self.tables[name]
        for field, value in ({"OutputCase": case} | key).items():
            rows = rows[rows[field] == value]
        assert len(rows)
        return rows

    def frame(self, name, case, **key):
        return self.rows("ELEMENT FORCES - FRAMES", case, Frame=name, **key)

    def axial(self, name, case, **key):
        return self.frame(name, case, **key)["P"].mean()

    def moved(self, joint, case, **key):
        return self.rows("JOINT DISPLACEMENTS", case, Joint=joint, **key).iloc[0]

    def reaction(self, joint, case):
        return self.rows("JOINT REACTIONS", case, Joint=joint).iloc[0]

    def base(self, case):
        return self.rows("BASE REACTIONS", case).iloc[0]

    @property
    def periods(self):
        return next(iter(self.summary["periods"].values()))
