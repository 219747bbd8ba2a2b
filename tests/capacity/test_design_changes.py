"""Modifiers, overwrites, preferences and result tables."""

from pytest import approx

from tests.helpers import CHEVRON, TWO_WAY, said, table, text_of, transformed
from tests.models import plane_frame

OVERWRITES, PREFERENCES = "OVERWRITES - STEEL DESIGN - AISC 360-16", "PREFERENCES - STEEL DESIGN - AISC 360-16"


def test_the_area_modifier_is_multiplied_and_the_others_stay():
    model = plane_frame()
    model.add(
        "FRAME PROPERTY MODIFIERS",
        Frame="D0_1a",
        AMod=0.8,
        AS2Mod=1,
        AS3Mod=1,
        JMod=1,
        I22Mod=0.5,
        I33Mod=1,
        MassMod=2,
        WeightMod=1,
    )
    transformed(model)
    rows = table("FRAME PROPERTY MODIFIERS").set_index("Frame")
    assert list(rows.loc["D0_1a"]) == approx([0.0008, 1, 1, 1, 0.5, 1, 2, 1])
    assert list(rows.loc["D0_1b"]) == approx([0.001, 1, 1, 1, 1, 1, 1, 1])


def test_only_the_columns_of_braced_bays_lose_their_moments():
    model = plane_frame(["chevron", ""])
    model.add(OVERWRITES, Frame="C0_1", XLMinor=0.5, Mn3=0, Mn2=0)
    transformed(model)
    rows = table(OVERWRITES).set_index("Frame")
    assert rows[["Mn3", "Mn2"]].to_dict("index") == {name: {"Mn3": 1e30, "Mn2": 1e30} for name in ("C0_1", "C1_1")}
    assert rows.loc["C0_1", "XLMinor"] == 0.5
    for options in ({"keep_column_moments": True}, {"frame_type": "ocbf"}):
        transformed(model, **options)
        assert list(table(OVERWRITES)["Mn3"]) == [0]


def test_design_settings_and_new_cases():
    transformed(CHEVRON)
    assert list(table(PREFERENCES)["Omega0"]) == [1]
    assert table("AUTO COMBINATION OPTION DATA 01 - GENERAL").to_dict("records") == [
        {"DesignType": "Steel", "AutoGen": "No"}
    ]
    assert table("LOAD PATTERN DEFINITIONS").iloc[-1].to_dict() == {
        "LoadPat": "EQX_N2",
        "DesignType": "Other",
        "SelfWtMult": 0,
    }
    case = table("LOAD CASE DEFINITIONS").iloc[-1]
    assert list(case[["Case", "Type", "DesTypeOpt", "DesignType", "RunCase"]]) == [
        "EQX_N2",
        "LinStatic",
        "User",
        "Other",
        "Yes",
    ]
    assert not table("JOINT LOADS - FORCE").duplicated(["Joint", "LoadPat"]).any()


def test_another_steel_code_is_left_alone_with_a_warning():
    summary = transformed(plane_frame().text().replace("AISC 360-16", "AISC-LRFD93"))
    assert said(summary, "not AISC 360", warning=True) is not None
    assert "OVERWRITES" not in text_of("out.s2k")
    assert "Omega0=2" in text_of("out.s2k")


def test_the_output_is_the_same_every_time_and_free_of_noise():
    transformed(TWO_WAY)
    first = text_of("out.s2k"), text_of("out.s2k.cap.json")
    transformed(TWO_WAY)
    assert (text_of("out.s2k"), text_of("out.s2k.cap.json")) == first
    sizes = table("JOINT LOADS - FORCE")[["F1", "F2", "F3"]].abs()
    assert not ((sizes > 0) & (sizes < 1e-3)).any(axis=None)
    assert max(map(len, first[0].splitlines())) <= 240
