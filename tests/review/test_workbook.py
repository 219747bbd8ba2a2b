import hashlib

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx

import s2k_transform
from tests.helpers import CHEVRON, EXAMPLE, OFFICE, Solution, brace_loads, edited, transformed
from tests.models import BAY, COS, CPB, SIN, STOREY, C, T


def sheet(name):
    return pd.read_excel("report.xlsx", name, header=2, index_col=0, keep_default_na=False)


def test_the_chevron_calculation():
    transformed(CHEVRON, report="report.xlsx")
    brace = sheet("Braces").loc["DX0_1a"]
    values = [9.74, 2.23, 106.8, 25.09, 22.0, T, C, T, C, CPB, T, -C, T, -CPB]
    assert list(brace["Ag (in²)":"Cpb (Kip)"].drop("L (in)")) + list(brace["EQX_P1 (Kip)":]) == approx(
        values, rel=0.001
    )
    assert brace["Class, EQX"] == "T"

    roof = sheet("Beam demands").loc["BX0_0_3"].set_index("Case")
    assert list(roof.loc["EQX_P1", "Unbalanced load, down (Kip)":]) == approx(
        [(T - C) * SIN, 2388 * 12, 368, -368], rel=0.002
    )
    assert list(roof.loc["EQX_P2", "Unbalanced load, down (Kip)":]) == approx(
        [(T - CPB) * SIN, 3228 * 12, 304, -304], rel=0.002
    )

    column, gravity = sheet("Column demands").loc["C1_0_1"], Solution(CHEVRON).frame("C1_0_1", "DEAD")["P"].min()
    assert column["EQX_P1, statics (Kip)"] == approx(-798, abs=0.5)
    assert (column["Governing, compression"], column["Governing, tension"]) == ("CP1_DSEQX", "CN1_DSEQX")
    assert column["Compression (Kip)"] == approx(Solution().frame("C1_0_1", "CP1_DSEQX")["P"].min(), rel=1e-4)
    assert column["Compression (Kip)"] < -798 + gravity
    steel = 1.5 * 360 * 59.1 + 468 * 26.5 + 2.5 * 238.19 * 9.74  # in3 that this column carries at its foot
    assert column["Compression (Kip)"] == approx(-798.3 - 1.2 * (1.5 * 30 + steel * 0.49 / 1728), rel=0.01)

    loads = sheet("Joint loads").loc["EQX_P1"]
    assert loads["Braces FX (Kip)"].sum() == approx(0, abs=1e-6)
    assert loads["Balancing FX (Kip)"].sum() == approx((T + C) * COS, abs=0.1)
    assert list(sheet("Added combinations").loc["CN2_DSEQX", ["Source", "Formula", "X state", "DEAD", "EQX_N2"]]) == [
        "DSEQX",
        "1.2 DEAD + 1 EQX_N2",
        "N2",
        1.2,
        1,
    ]
    assert len(sheet("Changes")) == len(s2k_transform.diff(CHEVRON, "out.s2k")["changes"])


def test_beam_axial_forces_come_from_statics_where_a_diaphragm_hides_them():
    """The strut between two stacked X panels takes (T - C) cos, the top one half of that."""
    summary = transformed(EXAMPLE, report="report.xlsx")
    loads, cos = brace_loads(summary, "EQY_P2"), BAY / (BAY**2 + STOREY**2) ** 0.5
    beam = sheet("Beam demands").query("Case == 'EQY_P2'").loc["BYA2-4"]
    assert beam["Axial compression (Kip)"] == approx(-(loads["DYA2-4a+DYA2-4c"] + loads["DYA2-4b+DYA2-4d"]) * cos / 2)
    assert Solution().axial("BYA2-4", "EQY_P2") == approx(0, abs=1e-6)


def test_layout_and_summary():
    transformed(OFFICE, report="report.xlsx", ry=1.3)
    summary, *others = load_workbook("report.xlsx").worksheets
    rows = {row[0]: row[1:] for row in summary.values if row}
    assert rows["Input SHA-256"][0] == hashlib.sha256(OFFICE.read_bytes()).hexdigest()
    assert (rows["Ry"], rows["Frame type"]) == (("1.3", "given"), ("SCBF", "steel design preferences"))
    assert "Warning" in rows
    assert any("valid for the beams and columns" in str(key) for key in rows)
    for one in others:
        assert (one.freeze_panes, one.print_title_rows, one.sheet_properties.pageSetUpPr.fitToPage) == (
            "B4",
            "$3:$3",
            True,
        )
        assert one.auto_filter.ref.startswith("A3:")


@pytest.mark.parametrize("name", ["=1+1", "#N/A", "@SUM(1)\x07"])
def test_names_stay_text(name):
    transformed(edited(CHEVRON, "DX0_1a", f'"{name}"').replace("DSEQX", f'"{name}"'), report="report.xlsx")
    cells = [cell for one in load_workbook("report.xlsx") for row in one for cell in row]
    assert {cell.data_type for cell in cells if cell.value} == {"s", "n"}
    assert name.replace("\x07", "\ufffd") in [cell.value for cell in cells]
