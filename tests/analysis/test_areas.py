"""Shells against patch tests and textbook plates, and area loads against statics."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

from tests.builder import Builder, E
from tests.helpers import Solution

# The patch of MacNeal and Harder (1985), scaled by 100.
OUTER = [(0, 0, 0), (24, 0, 0), (24, 12, 0), (0, 12, 0)]
INNER = [(4, 2, 0), (18, 3, 0), (16, 8, 0), (8, 8, 0)]
QUADS = [INNER, *([OUTER[n], OUTER[(n + 1) % 4], INNER[(n + 1) % 4], INNER[n]] for n in range(4))]
TRIANGLES = [[quad[n] for n in half] for quad in QUADS for half in ((0, 1, 2), (0, 2, 3))]


def stretching(x, y):
    return {"U1": 1e-3 * (x + y / 2), "U2": 1e-3 * (y + x / 2)}


def bending(x, y):
    return {"U3": 1e-3 * (x * x + x * y + y * y) / 2, "R1": 1e-3 * (y + x / 2), "R2": -1e-3 * (x + y / 2)}


@pytest.mark.parametrize("mesh", [QUADS, TRIANGLES], ids=["quadrilaterals", "triangles"])
@pytest.mark.parametrize(
    ("kind", "field"),
    [("Membrane", stretching), ("Shell-Thin", stretching), ("Shell-Thin", bending), ("Shell-Thick", bending)],
)
def test_patch(mesh, kind, field):
    model = Builder()
    model.shell("PLATE", kind, 0.1)
    model.pattern("P")
    for number, corners in enumerate(mesh):
        model.area(str(number), corners, "PLATE")
    for point in OUTER:
        model.support(point)
        model.add(
            "JOINT LOADS - GROUND DISPLACEMENT",
            Joint=model.joint(point),
            LoadPat="P",
            CoordSys="GLOBAL",
            **field(*point[:2]),
        )
    solution = Solution(model)
    for point in INNER:
        expected = field(*point[:2])
        assert solution.moved(model.joint(point), "P")[list(expected)].to_dict() == approx(expected, rel=1e-6)


def pressed(model, area, pressure=1.0):
    model.add("AREA LOADS - UNIFORM", Area=area, LoadPat="P", CoordSys="GLOBAL", Dir="Gravity", UnifLoad=pressure)


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("kind", ["Shell-Thin", "Shell-Thick"])
@pytest.mark.parametrize(("held", "coefficient"), [("U1 U2 U3", 0.004062), ("U1 U2 U3 R1 R2", 0.001265)])
def test_square_plates_by_timoshenko(triangles, kind, held, coefficient):
    model, lines = Builder(), np.linspace(0, 100, 17)
    model.shell("PLATE", kind, 0.5)
    model.pattern("P")
    for (x0, x1), (y0, y1) in product(pairwise(lines), repeat=2):
        quad = [(x0, y0, 0), (x1, y0, 0), (x1, y1, 0), (x0, y1, 0)]
        for number, corners in enumerate([quad[:3], [quad[0], *quad[2:]]] if triangles else [quad]):
            model.area(f"{x0}/{y0}/{number}", corners, "PLATE")
            pressed(model, f"{x0}/{y0}/{number}")
    for point in [point for point in model.joints if {0, 100} & set(point[:2])]:
        model.support(point, held)
    rigidity = E * 0.5**3 / (12 * (1 - 0.3**2))
    assert Solution(model).moved(model.joint((50, 50, 0)), "P")["U3"] == approx(
        -coefficient * 100**4 / rigidity, rel=0.015
    )


def test_the_scordelis_lo_roof():
    model = Builder()
    model.material("ROOF", "Concrete", 4.32e8, 0, 360)
    model.shell("SHELL", "Shell-Thin", 0.25, "ROOF")
    model.pattern("P", self_weight=1)
    arc = [(25 * math.sin(angle), 25 * math.cos(angle)) for angle in np.radians(np.linspace(-40, 40, 33))]
    for number, ((x0, x1), (a, b)) in enumerate(product(pairwise(np.linspace(0, 50, 33)), pairwise(arc))):
        model.area(str(number), [(x0, *a), (x1, *a), (x1, *b), (x0, *b)], "SHELL")
    for x, place in product((0, 50), arc):
        model.support((x, *place), "U2 U3")
    model.support((25, 0, 25), "U1")
    assert Solution(model).moved(model.joint((25, *arc[0])), "P")["U3"] == approx(-0.3024, rel=0.005)


def test_a_meshed_wall_with_modifiers_is_a_cantilever():
    model = Builder(plane=True)
    model.shell("WALL", "Membrane", 2)
    model.area("W", [(0, 0), (20, 0), (20, 400), (0, 400)], "WALL")
    model.add(
        "AREA AUTO MESH ASSIGNMENTS", Area="W", MeshType="Number of Elements", Number1=2, Number2=20, SuppEdge=True
    )
    model.add("AREA STIFFNESS MODIFIERS", Area="W", f11=0.5, f22=0.5, f12=0.5)
    model.pattern("P")
    for x in (0, 20):
        model.support((x, 0))
        model.load("P", (x, 400), F1=1)
    assert Solution(model).moved("3", "P")["U1"] == approx(2 * 400**3 / (3 * 0.5 * E * 2 * 20**3 / 12), rel=0.02)


@pytest.mark.parametrize(
    ("way", "long_side", "short_side"),
    [("One way", 0, 150 * 200**2 / 8), ("Two way", 100 * (3 * 300**2 - 4 * 100**2) / 24, 100 * 200**2 / 12)],
)
def test_floor_loads_go_to_the_beams(way, long_side, short_side):
    model, corners = Builder(), [(0, 0, 0), (300, 0, 0), (300, 200, 0), (0, 200, 0)]
    model.section("S", 10, 200)
    model.pattern("P")
    for number, corner in enumerate(corners):
        model.frame(str(number), corner, corners[(number + 1) % 4], "S", "pinned")
        model.support(corner)
    model.area("FLOOR", corners, "None")
    model.add(
        "AREA LOADS - UNIFORM TO FRAME",
        Area="FLOOR",
        LoadPat="P",
        CoordSys="GLOBAL",
        Dir="Gravity",
        UnifLoad=1,
        DistType=way,
    )
    solution = Solution(model)
    assert [solution.frame(name, "P")["M3"].max() for name in "01"] == approx([long_side, short_side], abs=0.01)
    assert solution.base("P")["GlobalFZ"] == approx(300 * 200)
