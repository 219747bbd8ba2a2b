"""Files as people and programs save them give the same loads, and come back in their own form."""

import re
from pathlib import Path

import pytest
from pytest import approx

import s2k_transform
from tests.helpers import OCBF, joint_loads, refused, said, saved, status, text_of, transformed

TEXT = text_of(OCBF).replace("\r\n", "\n")
JOINT_5 = "   Joint=5   CoordSys=GLOBAL   CoordType=Cartesian   XorR=180   Y=0   Z=156   SpecialJt=No\n"
FORMS = {
    "lf": TEXT,
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "mixed": TEXT.replace("No\n", "No\r\n"),
    "no final newline": TEXT.rstrip(),
    "tabs": TEXT.replace("   ", "\t"),
    "no banner": TEXT[TEXT.index("TABLE") :],
    "no blank lines or indents": re.sub(r"\n\s+", "\n", TEXT.replace(" _\n", " ")),
    "lower-case names": re.sub(r"TABLE:.*|\w+=|END TABLE DATA", lambda found: found[0].lower(), TEXT),
    "upper-case keywords": re.sub(
        r'=(Yes|No|LinStatic|Quake|Steel|Strength|Gravity|"L\w+ \w+")', lambda found: found[0].upper(), TEXT
    ),
    "spaces round =": TEXT.replace("=", " = "),
    "all quoted": re.sub(r'=([^\s"]+)', r'="\1"', TEXT),
    "a table in two parts": TEXT.replace(JOINT_5, "").replace(
        "END TABLE", f'TABLE:  "JOINT COORDINATES"\n{JOINT_5}END TABLE'
    ),
    "an empty table to fill": TEXT.replace("END TABLE", 'TABLE:  "FRAME PROPERTY MODIFIERS"\nEND TABLE'),
    "a quote in an unknown code": TEXT.replace('SteelCode="AISC 360-16"', 'SteelCode="AISC 360-1""'),
    "decimal commas": re.sub(r"=(-?\d+)\.(\d+)(?=[\sE])", r"=\1,\2", TEXT),
    "few fields": re.sub(
        r"   (CoordSys|CoordType|SpecialJt|IsCurved|AutoSelect|MatProp|InitialCond|RunCase|AutoDesign)=\S+", "", TEXT
    ),
}
NAMES = {
    "utf-8": "Çapraz 地震",
    "utf-8-sig": "Çapraz 地震",
    "utf-16": "Çapraz 地震",
    "utf-16-le": "Çapraz",
    "utf-16-be": "Çapraz",
    "cp1252": "Séisme façade",
    "cp1254": "Deprem doğu ışık",
    "cp1251": "Сейсмика",
    "gbk": "地震作用",
    "cp950": "地震載重許",
}


def check(data, case="EQX"):
    summary = transformed(saved(data), frame_type="ocbf")
    assert joint_loads(f"{case}_P").loc["5", "F3"] == approx(-62.5, abs=0.06)
    assert status(summary, "Column forces") == "passed"
    for options in ({}, {"original": "in.s2k"}):
        s2k_transform.restore("out.s2k", "back.s2k", **options)
        assert Path("back.s2k").read_bytes() == Path("in.s2k").read_bytes()


@pytest.mark.parametrize("form", FORMS)
def test_layouts(form):
    check(FORMS[form])
    if form in ("lf", "crlf", "cr"):
        assert set(re.findall(r"\r\n|\r|\n", text_of("out.s2k"))) == set(re.findall(r"\r\n|\r|\n", FORMS[form]))


@pytest.mark.parametrize("encoding", NAMES)
def test_encodings(encoding):
    name = NAMES[encoding]
    check(TEXT.replace("=EQX", f'="{name}"').encode(encoding), name)
    assert f"{name}_P" in Path("out.s2k").read_bytes().decode(encoding)


def test_a_code_page_can_be_named():
    path = saved(TEXT.replace("=EQX", "=Σεισμός").encode("cp1253"))
    assert said(s2k_transform.info(path), "--encoding") is not None
    assert transformed(path, encoding="cp1253")["patterns"] == ["Σεισμός_P", "Σεισμός_N"]
    assert s2k_transform.restore("out.s2k", "back.s2k")["exact"]


@pytest.mark.parametrize(
    ("data", "says"),
    [
        ("", "empty"),
        (TEXT[:3000], "cut short"),
        (b"\0\1\2" * 100, "binary"),
        ('$ PROGRAM INFORMATION\n  PROGRAM  "ETABS"  VERSION "18"\n', "ETABS"),
        ("; old\nSYSTEM\n  DOF=UX\nJOINT\n  1 X=0\n", "v6 or v7"),
        (TEXT.replace("JointJ=5", "JointJ=55"), ["line 19", "CONNECTIVITY - FRAME", "'55' is not defined"]),
        (
            TEXT.replace("Joint=4   CoordSys=GLOBAL   CoordType", "Joint=3   CoordSys=GLOBAL   CoordType"),
            ["JOINT COORDINATES", "given twice"],
        ),
        (TEXT.replace("JointI=1   JointJ=5", "JointI=5   JointJ=5"), "zero length"),
        (TEXT.replace("XorR=180", "XorR=NaN"), "XorR=NaN is not a number"),
        (TEXT.replace("XorR=180", "XorR=1E+300"), "beyond any physical size"),
        (TEXT.replace("U12=0.3", "U12=-1"), "between -1 and 1"),
        (TEXT.replace("XorR=180", "XorR=1,800"), "decimal or thousands"),
        (TEXT.replace("CaseName=EQX", "CaseName=DSEQX"), "DSEQX > DSEQX"),
        (TEXT.replace("CaseName=EQX", "CaseName=EQZ"), "'EQZ' is not defined"),
        (TEXT.replace("Kip, in, F", "stone, hand, F"), "no SAP2000 unit system"),
        (TEXT.replace("PROGRAM CONTROL", "OTHER"), "PROGRAM CONTROL"),
        (TEXT.replace("F1=60", "F1 60", 1), ["JOINT LOADS - FORCE", "expected Field=Value"]),
        (
            TEXT.replace(
                "END TABLE", TEXT[TEXT.index('TABLE:  "JOINT LOADS') : TEXT.index('TABLE:  "JOINT RESTR')] + "END TABLE"
            ),
            "given twice",
        ),
        (TEXT.replace("RegenHinge=Yes", "Notes=" + "x" * 1_000_001), "1,000,000 characters"),
        (
            TEXT.replace(
                "   ComboName=GRAVITY",
                "".join(f"   ComboName=N{n} CaseName=N{n + 1} ScaleFactor=1\n" for n in range(2000))
                + "   ComboName=N2000",
            ),
            "over 100 deep",
        ),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else ascii(value[:20]),
)
def test_bad_models(data, says):
    refused("transform", saved(data), "out.s2k", says=["in.s2k", *([says] if isinstance(says, str) else says)])
