"""The grammar, the fast decoder that must agree with it, and the model that Python users get."""

from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import s2k_transform
from s2k_transform import S2kError
from s2k_transform._tables import parse_document
from s2k_transform._tables.rows import decode_by_grammar, decode_fast
from tests.helpers import OCBF, SPLIT_X, saved, text_of

FIELDS = st.lists(st.sampled_from(["Joint", "X", "Notes", "F1", "Name"]), min_size=1, max_size=4, unique=True)
VALUES = st.text("ab1.,-_'\\=é \n", max_size=8).filter(lambda text: not text.endswith("="))
ROWS = st.lists(FIELDS.flatmap(lambda fields: st.fixed_dictionaries(dict.fromkeys(fields, VALUES))), max_size=5)
GAPS = st.sampled_from(["   ", " ", "\t", " _\n        ", " _ \r\n  "])


def document(body, name="T"):
    return parse_document(f'TABLE:  "{name}"\n{body}\nEND TABLE DATA\n'.encode())


@given(ROWS, GAPS, st.sampled_from(["\n", "\r\n", " \n\n"]))
def test_rows_read_as_written_and_write_back(rows, gap, end):
    def spelled(text):
        return text if text and not set(text) & set(" \n") else f'"{text}"'

    body = "".join("   " + gap.join(f"{field}={spelled(text)}" for field, text in row.items()) + end for row in rows)
    assert document(body)["T"].records() == rows
    assert document(body).to_bytes() == f'TABLE:  "T"\n{body}\nEND TABLE DATA\n'.encode()


@settings(max_examples=600)
@given(
    st.lists(
        st.sampled_from(
            [
                "A=1",
                "B=x",
                "a=2",
                "C=",
                'D="p q"',
                'E=""',
                "F=a=b",
                " ",
                "   ",
                "\n",
                "\r\n",
                " _\n",
                "_",
                '"',
                "=",
                "\t",
                "é",
                "1",
            ]
        ),
        max_size=14,
    )
)
def test_the_fast_decoder_agrees_with_the_grammar_or_declines(pieces):
    def rows(cells):
        return cells.fields, cells.values[cells.codes].tolist()

    for text in ("".join(pieces).encode(), "  ".join(pieces).encode()):
        if fast := decode_fast(text, "utf-8"):
            assert rows(fast) == rows(decode_by_grammar(text, "utf-8"))


@pytest.mark.parametrize(
    ("body", "row"),
    [
        ("A = 1  B =2  C= 3", {"A": "1", "B": "2", "C": "3"}),
        ("A=_  B=it's  C=x_", {"A": "_", "B": "it's", "C": "x_"}),
        (r'File="C:\my files\"  Next=\\server\a', {"File": "C:\\my files\\", "Next": r"\\server\a"}),
        ('Name="PIPE 6" STD"  A=1', {"Name": 'PIPE 6" STD', "A": "1"}),
        ('Notes="one\nEND TABLE DATA\ntwo"  A=1', {"Notes": "one\nEND TABLE DATA\ntwo", "A": "1"}),
        ("A= _\n   B=2", {"A": "", "B": "2"}),
    ],
)
def test_odd_values(body, row):
    assert document(body)["T"].records() == [row]


def test_labels_are_text_and_numbers_are_numbers():
    frame = document('Joint=01 Z=1,5 CurrUnits="KN, m, C"\nJoint=NA Z=2E+01\nJoint=None')["T"].frame()
    assert list(frame["Joint"]) == ["01", "NA", "None"]
    assert list(frame["Z"].fillna(-1)) == [1.5, 20, -1]
    assert frame["CurrUnits"][0] == "KN, m, C"


def test_empty_unknown_and_repeated_tables():
    model = s2k_transform.read(
        saved('TABLE:  "EMPTY"\n \nTABLE: "Odd one"\n A=1\nTABLE:  "ODD ONE"\n A=2\nEND TABLE DATA')
    )
    assert (list(model), len(model["EMPTY"]), list(model["odd one"]["A"])) == (["EMPTY", "ODD ONE"], 0, [1, 2])
    with pytest.raises(KeyError):
        model["ABSENT"]


def test_edits_change_only_their_own_rows():
    model = s2k_transform.read(SPLIT_X)
    model["JOINT COORDINATES"].loc[1, "Z"] = 0.25
    model["JOINT RESTRAINT ASSIGNMENTS"] = model["JOINT RESTRAINT ASSIGNMENTS"].iloc[1:]
    model["GROUPS 1 - DEFINITIONS"] = pd.DataFrame({"GroupName": ["My group"], "Selection": [True]})
    del model["COORDINATE SYSTEMS"]
    model.write("out.s2k")
    before, after = (set(text_of(path).splitlines()) for path in (SPLIT_X, "out.s2k"))
    assert len(before - after) == 4
    assert sorted(line.split()[-2] for line in after - before) == ["-", "Z=0,25", 'group"']


def test_the_input_is_never_written():
    with pytest.raises(S2kError, match="never changed"):
        s2k_transform.read(saved(text_of(OCBF))).write(Path("in.s2k").absolute())
