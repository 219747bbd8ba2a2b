"""Balancing forces and column forces, in frames of many shapes. Expected values are by statics."""

import math

import pytest
from pytest import approx

from tests.builder import Builder
from tests.helpers import Solution, brace_loads, joint_loads, said, status, transformed
from tests.models import BAY, COS, CPB, SIN, STOREY, C, T, frame_line, plain_sections, plane_frame

STATICS = ("Loads in the model", "Force left", "Sway", "Column forces")


@pytest.mark.parametrize(
    "storeys",
    [
        ["v", "v"], ["chevron", "v", "chevron", "v"], ["x", "x", "x"], ["diagonal", "diagonal"], ["split x", "chevron"],
        [["chevron", "", "x"], ["chevron", "", "x"]], [["chevron", "chevron"], ["chevron", "chevron"]],
        [["x", "", ""], ["", "x", ""], ["", "", "x"]], [["chevron", "x"], ["chevron"]],
    ],
    ids=str,
)  # fmt: skip
def test_the_solved_frame_agrees_with_statics(storeys):
    summary = transformed(plane_frame(*storeys), stiffness_modifier=1e-5)
    assert [status(summary, name) for name in STATICS] == ["passed"] * 4


def test_a_floor_force_is_the_step_in_storey_shear_and_is_shared_by_the_bounding_columns():
    model = plane_frame(["", "chevron", "", "chevron"], ["", "chevron", "", ""])
    transformed(model)
    loads, shear = joint_loads("EQX_P1")["F1"], (T + C) * COS
    at = [[loads.get(model.joint((bay * BAY, level * STOREY)), 0) for bay in range(5)] for level in range(3)]
    assert at[2] == approx([0, shear / 2, shear / 2, 0, 0], abs=0.1)
    assert at[1] == approx([0, shear / 4 + T * COS, shear / 4 + C * COS, shear / 4, shear / 4], abs=0.1)
    assert at[0] == approx([0, T * COS, C * COS, T * COS, C * COS], abs=0.1)


def test_frames_that_share_a_plane_but_no_member_are_separate_lines():
    model = plane_frame("chevron")
    frame_line(model, [["diagonal"]], lambda s, z: (s + 3 * BAY, z), "FAR")
    summary = transformed(model)
    assert summary["lines"] == ["Y = 0 in part 1", "Y = 0 in part 2"]
    assert joint_loads("EQX_P1").loc[model.joint((3 * BAY, STOREY)), "F1"] == approx(
        T * BAY / math.hypot(BAY, STOREY) / 2
    )


def test_a_zipper_takes_no_balancing_force():
    model = plane_frame("chevron", "chevron")
    model.frame("ZIPPER", (BAY / 2, STOREY), (BAY / 2, 2 * STOREY), "COLUMN", "pinned")
    summary = transformed(model)
    assert joint_loads("EQX_P1").loc[model.joint((BAY / 2, 2 * STOREY)), "F1"] == approx(-(T + C) * COS, abs=0.1)
    assert "ZIPPER" not in summary["moment_free_columns"]
    assert Solution().axial("C1_1", "EQX_P1") == approx(-(T - C) * SIN - C * SIN, rel=0.01)


def test_a_roof_laid_to_falls_is_one_level():
    model = plane_frame()
    for point, rise in (((BAY, STOREY), 8), ((BAY / 2, STOREY), 4)):
        model.row("JOINT COORDINATES", Joint=model.joint(point))["Z"] += rise
    summary = transformed(model)
    loads = joint_loads("EQX_P1")["F1"]
    assert (
        loads[model.joint((0, STOREY))]
        == loads[model.joint((BAY, STOREY))]
        == approx(-loads[model.joint((BAY / 2, STOREY))] / 2)
    )
    assert status(summary, "Force left") == "passed"


def test_sloping_ground():
    model = plane_frame("")
    model.row("JOINT COORDINATES", Joint=model.joint((BAY, 0)))["Z"] = 40
    model.frame("UP", (0, 0), (BAY, STOREY), "BRACE", "pinned")
    model.frame("DOWN", (BAY, 0), (0, STOREY), "BRACE", "pinned")
    summary = transformed(model)
    assert [status(summary, name) for name in STATICS] == ["passed"] * 4


def test_a_brace_that_meets_a_column_between_floors_is_a_warning():
    model = plane_frame("k")
    summary = transformed(model)
    assert said(summary, "no floor", warning=True) == [model.joint((BAY, STOREY / 2))]
    assert status(summary, "K-bracing") == "failed"


def test_tiers_without_a_floor_are_a_warning():
    model = plane_frame("x", "x")
    for name in ("JOINT LOADS - FORCE", "FRAME LOADS - DISTRIBUTED"):
        model.tables[name] = model.tables[name][len(model.tables[name]) // 2 :]
    summary = transformed(model)
    assert set(said(summary, "no floor", warning=True)) == {model.joint((0, STOREY)), model.joint((BAY, STOREY))}
    assert status(summary, "K-bracing") == "passed"


def test_a_frame_on_a_podium_is_a_warning_and_its_columns_go_down_to_the_ground():
    model = plane_frame("", "chevron", "")
    for row in model.tables["JOINT RESTRAINT ASSIGNMENTS"]:
        row["R2"] = True
    summary = transformed(model)
    assert said(summary, "not their storey shear", warning=True) == ["Y = 0 in"]
    assert summary["moment_free_columns"] == ["C0_1", "C1_1", "C0_2", "C1_2"]


def test_beams_whose_axial_force_a_diaphragm_hides_are_a_warning():
    model = plane_frame(["x", ""])
    assert said(transformed(model), "rigid diaphragm") is None
    model.diaphragm("ROOF", [(bay * BAY, STOREY) for bay in range(3)])
    assert said(transformed(model), "rigid diaphragm", warning=True) == ["B0_1"]
    assert Solution().axial("B0_1", "EQX_P1") == approx(0, abs=1e-6)


def skewed(degrees):
    model, cos, sin = Builder(), math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    plain_sections(model)
    frame_line(model, [["chevron"]], lambda s, z: (s * cos, s * sin, z), "S")
    frame_line(model, [["chevron"]], lambda s, z: (s, -BAY, z), "X")
    frame_line(model, [["chevron"]], lambda s, z: (-BAY, s, z), "Y")
    model.diaphragm("ROOF", [point for point in list(model.joints) if point[2]])
    for name, force in (("EQX", "F1"), ("EQY", "F2")):
        model.pattern(name, "Quake")
        model.load(name, (BAY * cos, BAY * sin, STOREY), **{force: 100})
        model.combination(f"ONLY {name}", {name: 1})
    return model


def test_a_skewed_brace_belongs_to_both_directions():
    summary = transformed(skewed(30))
    for pattern in ("EQX_P1", "EQY_P1"):
        assert sorted(brace_loads(summary, pattern)[name] for name in ("SD0_1a", "SD0_1b")) == approx([-C, T], abs=0.05)
    assert [status(summary, name) for name in STATICS] == ["passed"] * 4


@pytest.mark.parametrize("degrees", [30, 45, 60, 135])
def test_under_100_100_a_skewed_brace_is_loaded_once(degrees):
    summary = transformed(skewed(degrees), orthogonal="100+100")
    loads = next(brace["loads"] for brace in summary["braces"] if brace["name"] == "SD0_1a")
    assert len(summary["combinations"]) == 32
    for copy in summary["combinations"]:
        assert round(sum(loads[name] * factor for name, factor in copy["terms"]), 1) in (T, -C, -CPB)
