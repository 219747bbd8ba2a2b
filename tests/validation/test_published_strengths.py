"""Brace strengths from publications, through a model and a transform. docs/validation.md names the sources."""

import pytest
from pytest import approx

from tests.builder import Builder
from tests.helpers import transformed


def single_brace(area, radius, length, fy, young=29000, units="Kip, in, F", **options):
    model = Builder(plane=True, units=units)
    model.steel("STEEL", 1.1, fy)
    model.row("MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES", Material="STEEL")["E1"] = young
    model.section("BRACE", area, area * radius**2, material="STEEL")
    top = 0.8 * length, 0.6 * length
    model.frame("D", (0, 0), top, "BRACE")
    model.frame("C", (top[0], 0), top, "BRACE")
    model.support((0, 0))
    model.support((top[0], 0))
    model.pattern("EQX", "Quake")
    model.load("EQX", top, F1=10)
    return transformed(model, check=False, **options)["braces"][0]


@pytest.mark.parametrize(
    ("area", "radius", "length", "ry", "published"),
    [
        (5.22, 2.02, 144, 1.3, (339, 239, 72)), (9.55, 2.32, 144, 1.3, (621, 491, 147)),
        (10.3, 2.49, 144, 1.3, (670, 556, 167)), (11.9, 2.89, 144, 1.3, (774, 697, 209)),
        (18.7, 3.40, 264, 1.3, (1216, 781, 234)), (5.79, 2.24, 192, 1.1, (318, 201, 60)),
        (6.88, 2.22, 192, 1.1, (378, 236, 71)), (9.00, 2.18, 192, 1.1, (495, 302, 91)),
        (4.01, 1.88, 192, 1.1, (221, 109, 33)), (5.72, 1.85, 192, 1.1, (315, 151, 45)),
    ],
)  # fmt: skip
def test_expected_strengths_by_karagah(area, radius, length, ry, published):
    brace = single_brace(area, radius, length, 50, ry=ry)
    # The publication rounds to whole kips.
    assert (brace["T"], brace["C"], brace["Cpb"]) == approx(published, rel=0.005, abs=0.5)


@pytest.mark.parametrize(
    ("units", "area", "slenderness", "fy", "young", "published"),
    [
        ("N, mm, C", 2856, 102.8, 250, 200_000, (928.2e3, 510.9e3, 153.3e3)),
        ("N, mm, C", 2856, 3605.5 / 48.64, 250, 200_000, (928.2e3, 724.6e3, 217.4e3)),
        ("Kgf, cm, C", 76.0, 72.8, 2530, 2_039_000, (249.96e3, 198.30e3, 59.49e3)),
    ],
)
def test_expected_strengths_in_metric_units(units, area, slenderness, fy, young, published):
    brace = single_brace(area, 10, 10 * slenderness, fy, young, units, ry=1.3)
    assert (brace["T"], brace["C"], brace["Cpb"]) == approx(published, rel=0.005)


@pytest.mark.parametrize(
    ("area", "radius", "length", "fy", "design_strength"),
    [
        (38.8, 3.76, 360, 50, 893),
        (26.5, 6.14, 360, 50, 928),
        (14.6, 4.01, 192, 50, 556),
        (11.5, 3.68, 360, 35, 222),
        (29.1, 3.71, 168, 50, 1130),
    ],
)
def test_aisc_360_design_examples(area, radius, length, fy, design_strength):
    assert single_brace(area, radius, length, fy, frame_type="ocbf")["Cpb"] == approx(
        0.3 * design_strength / 0.9, rel=0.005
    )


def test_elastic_buckling():
    """Euler's load is 0.877 Fe Ag / 0.877."""
    assert single_brace(7.88, 1.82, 237.6, 46, ry=1.4)["C"] == approx(3.14159265**2 * 29000 * 7.88 * 1.82**2 / 237.6**2)


def test_a_stocky_brace_yields_before_it_buckles():
    brace = single_brace(10, 4, 120, 50, ry=1.3)
    assert brace["C"] == brace["T"] == approx(650)
