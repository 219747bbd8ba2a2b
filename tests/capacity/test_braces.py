"""Which members are braces, over what length they buckle, and with which steel."""

import math

import pytest
from pytest import approx

from s2k_transform import S2kError
from s2k_transform._capacity.grades import grade_ry
from tests.helpers import CHEVRON, joint_loads, refused, said, saved, transformed
from tests.models import BAY, LENGTH, STOREY, C, plane_frame

OVERWRITES = "OVERWRITES - STEEL DESIGN - AISC 360-16"


def strength(length, radius=2.23, ry_fy=75):
    """AISC 341 F2.3, written out again."""
    fe = math.pi**2 * 29000 / (length / radius) ** 2
    return 9.74 * min(ry_fy, (0.658 ** (ry_fy / fe) * ry_fy if ry_fy / fe <= 2.25 else 0.877 * fe) / 0.877)


def compression(summary):
    return {brace["name"]: brace["C"] for brace in summary["braces"]}


def with_roof(section="BEAM"):
    model = plane_frame()
    model.frame("R1", (0, STOREY), (180, STOREY + 60), section)
    model.frame("R2", (180, STOREY + 60), (BAY, STOREY), section)
    return model


def test_members_that_barely_slope_are_listed_and_left_alone():
    model = plane_frame()
    model.frame("FALL", (BAY, STOREY), (2 * BAY, STOREY + 10), "BEAM")
    model.frame("LEANING", (2 * BAY - 12, 0), (2 * BAY, STOREY + 10), "COLUMN")
    model.support((2 * BAY - 12, 0))
    summary = transformed(model)
    assert summary["softened_frames"] == ["D0_1a", "D0_1b"]
    assert said(summary, "outside 10 to 80 degrees") == ["FALL", "LEANING"]


def test_concrete_is_no_brace():
    model = with_roof("STAIR")
    model.material("4000Psi", "Concrete", 3600)
    model.section("STAIR", 100, 800, material="4000Psi")
    assert said(transformed(model), "not of steel") == ["R1", "R2"]


@pytest.mark.parametrize(
    "options",
    [
        {"exclude": ["R1", "R2"]},
        {"exclude_group": "ROOF"},
        {"brace": ["D0_1a", "D0_1b"]},
        {"brace_group": "FRAME"},
        {"min_angle": 25},
    ],
)
def test_rafters_can_be_left_out(options):
    model = with_roof()
    for group, names in (("ROOF", ["R1", "R2"]), ("FRAME", ["D0_1a", "D0_1b", "B0_1", "C0_1"])):
        for name in names:
            model.add("GROUPS 2 - ASSIGNMENTS", GroupName=group, ObjectType="Frame", ObjectLabel=name)
    summary = transformed(model, **options)
    assert summary["softened_frames"] == ["D0_1a", "D0_1b"]
    assert said(summary, "not taken as braces") == ["R1", "R2"]


def test_pieces_in_a_row_are_one_brace():
    model = plane_frame("")
    model.frame("LOW", (0, 0), (120, 52), "BRACE")
    model.frame("HIGH", (BAY, STOREY), (120, 52), "BRACE")
    summary = transformed(model)
    assert compression(summary) == approx({"LOW+HIGH": strength(math.hypot(BAY, STOREY))})
    assert model.joint((120, 52)) not in joint_loads("EQX_P1").index
    assert summary["softened_frames"] == ["LOW", "HIGH"]


def test_x_braces_buckle_over_half_their_length_only_if_joined():
    diagonal = math.hypot(BAY, STOREY)
    apart = transformed(plane_frame("x"))
    assert list(compression(apart).values()) == approx([strength(diagonal)] * 2)
    assert said(apart, "without a joint") == ["D0_1a", "D0_1b"]
    meshed = plane_frame("x")
    meshed.joint((BAY / 2, STOREY / 2))
    for model in (plane_frame("split x"), meshed):
        joined = transformed(model)
        assert list(compression(joined).values()) == approx([strength(diagonal / 2)] * 2)
        assert said(joined, "without a joint") is None


def test_a_frame_through_two_storeys_is_two_braces():
    model = plane_frame("", "")
    model.frame("LONG", (0, 0), (BAY, 2 * STOREY), "BRACE", "pinned")
    model.joint((BAY / 2, STOREY))
    assert compression(transformed(model)) == approx({"LONG (1)": C, "LONG (2)": C}, abs=0.05)


def test_restraints_out_of_the_plane_do_not_cut_a_brace():
    model = plane_frame("diagonal")
    model.support((BAY / 2, STOREY / 2), "U2 R1 R3")
    assert compression(transformed(model)) == approx({"D0_1a": strength(math.hypot(BAY, STOREY))})


def test_overwritten_lengths_apply_to_each_axis():
    model = plane_frame()
    model.row("FRAME SECTION PROPERTIES 01 - GENERAL", SectionName="BRACE").update(R22=1.5, R33=3)
    model.add(OVERWRITES, Frame="D0_1a", XLMajor=0, XLMinor=0.25, K2Major=0.9, K2Minor=0)
    expected = {"D0_1a": strength(0.9 * LENGTH, 3), "D0_1b": strength(LENGTH, 1.5)}
    assert compression(transformed(model)) == approx(expected)


def test_a_radius_of_zero_is_worked_out_and_modifiers_do_not_count():
    model = plane_frame()
    model.row("FRAME SECTION PROPERTIES 01 - GENERAL", SectionName="BRACE").update(R22=0, R33=0, AMod=0.5, I2Mod=3)
    assert compression(transformed(model))["D0_1a"] == approx(C, abs=0.05)


def test_factors():
    brace = transformed(plane_frame(), length_factor=0.8, post_buckling_fraction=0.2)["braces"][0]
    assert (brace["C"], brace["Cpb"]) == approx((strength(0.8 * LENGTH), 0.2 * strength(0.8 * LENGTH)))


def test_material_and_fy_overwrites():
    model = plane_frame()
    model.steel("A36", 1.5, fy=36)
    model.row("FRAME SECTION ASSIGNMENTS", Frame="D0_1a")["MatProp"] = "A36"
    model.add(OVERWRITES, Frame="D0_1b", Fy=46)
    assert [brace["T"] for brace in transformed(model)["braces"]] == approx([1.5 * 36 * 9.74, 1.5 * 46 * 9.74])


@pytest.mark.parametrize(
    ("description", "shape", "ry"),
    [
        ("A992Fy50", "i/wide flange", 1.1),
        ("A36", "angle", 1.5),
        ("A36", "box/tube", 1.3),
        ("A500GrB46", "box/tube", 1.4),
        ("A500GrC", "pipe", 1.3),
        ("Tubes ASTM A500 Grade C", "pipe", 1.3),
        ("A500 Gr. C", "pipe", 1.3),
        ("A500 Canada", "pipe", 1.4),
        ("A53GrB", "pipe", 1.6),
        ("A1085", "box/tube", 1.25),
        ("A572Gr50", "tee", 1.1),
        ("A572 Grade 42", "rectangular", 1.3),
        ("A529-55", "angle", 1.1),
        ("A529Gr50", "angle", 1.2),
        ("S355", "pipe", None),
        ("A360", "pipe", None),
    ],
)
def test_table_a3_1(description, shape, ry):
    assert grade_ry(description, shape) == ry


def test_ry_by_grade_or_else_by_expected_strength():
    model = plane_frame()
    model.steel("S355", 1.2)
    model.row("FRAME SECTION ASSIGNMENTS", Frame="D0_1b")["MatProp"] = "S355"
    summary = transformed(model, ry="grade")
    assert [brace["T"] for brace in summary["braces"]] == approx([1.3 * 487, 1.2 * 487])
    assert said(summary, "EffFy/Fy") == ["S355"]


def test_a_grade_with_a_higher_ry_is_a_warning():
    assert said(transformed(plane_frame().text().replace("A500GrC", "A53GrB")), "higher Ry", warning=True) == [
        "A53GrB (1.6)"
    ]


@pytest.mark.parametrize(
    ("name", "key", "field"),
    [
        ("MATERIAL PROPERTIES 03A - STEEL DATA", {"Material": "A500GrC"}, "Fy"),
        ("FRAME SECTION PROPERTIES 01 - GENERAL", {"SectionName": "BRACE"}, "Area"),
    ],
)
def test_a_brace_without_strength_is_an_error(name, key, field):
    model = plane_frame()
    del model.row(name, **key)[field]
    with pytest.raises(S2kError, match="D0_1a, D0_1b"):
        transformed(model)


def test_braces_that_sap2000_would_treat_otherwise_are_warnings():
    model = plane_frame()
    model.row("FRAME SECTION ASSIGNMENTS", Frame="D0_1a")["AutoSelect"] = "HSS LIST"
    model.row("CONNECTIVITY - FRAME", Frame="D0_1b")["IsCurved"] = True
    model.add("FRAME TENSION AND COMPRESSION LIMITS", Frame="D0_1b", TensLimit=False, CompLimit=True, Compression=0)
    summary = transformed(model)
    assert [said(summary, words, warning=True) for words in ("auto-select", "curved", "compression limit (")] == [
        ["D0_1a"],
        ["D0_1b"],
        ["D0_1b"],
    ]


def test_unknown_names_are_errors():
    refused("transform", CHEVRON, "out.s2k", "--exclude", "DX0_1A", says="Did you mean 'DX0_1a'")
    refused("transform", CHEVRON, "out.s2k", "--brace-group", "NONE", says="no group 'NONE'")
    refused("transform", CHEVRON, "out.s2k", "--brace", "C0_0_1", says="level or plumb")
    refused("transform", saved(plane_frame("")), "out.s2k", says="found no braces")
