"""Seeded random space frames against OpenSeesPy, where that is installed."""

from itertools import combinations as pairs

import numpy as np
import pytest
from pytest import approx

from tests.builder import Builder, E, G
from tests.helpers import Solution

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):
    pytest.skip("OpenSeesPy is not installed", allow_module_level=True)


@pytest.mark.parametrize("seed", range(8))
def test_random_frame(seed):
    chance, model = np.random.default_rng(seed), Builder()
    points = chance.uniform(0, 400, (12, 3)).round(2).tolist()
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    model.pattern("P")
    for tag, point in enumerate(points, 1):
        ops.node(tag, *point)
        forces = chance.uniform(-20, 20, 6).tolist()
        ops.load(tag, *forces)
        model.load("P", point, **dict(zip(("F1", "F2", "F3", "M1", "M2", "M3"), forces, strict=True)))
        if tag <= 3:
            ops.fix(tag, *[1] * 6)
            model.support(point)
    members = [(i, j) for i, j in pairs(range(12), 2) if j == i + 1 or chance.random() < 0.3]
    for tag, (i, j) in enumerate(members, 1):
        area, i33, i22, torsion, as2, as3 = chance.uniform([5, 100, 20, 5, 2, 2], [30, 2000, 500, 100, 9, 9]).tolist()
        angle, along = chance.uniform(0, 2 * np.pi), np.subtract(points[j], points[i])
        level = np.cross(along, [0, 0, 1]) / np.hypot(*along[:2])
        third = np.cos(angle) * level + np.sin(angle) * np.cross(along / np.linalg.norm(along), level)
        ops.geomTransf("Linear", tag, *third.tolist())
        ops.element("ElasticTimoshenkoBeam", tag, i + 1, j + 1, E, G, area, torsion, i22, i33, as2, as3, tag)
        load = float(chance.uniform(-0.1, 0.1))
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", load, 0.0, 0.0)
        model.section(str(tag), area, i33, i22, torsion, (as2, as3))
        model.frame(str(tag), points[i], points[j], str(tag), angle=float(np.degrees(angle)))
        model.line_load("P", str(tag), load, direction="2", system="Local")
    for step in (
        ("system", "FullGeneral"),
        ("numberer", "Plain"),
        ("constraints", "Plain"),
        ("integrator", "LoadControl", 1.0),
        ("algorithm", "Linear"),
        ("analysis", "Static"),
    ):
        getattr(ops, step[0])(*step[1:])
    assert ops.analyze(1) == 0
    solution = Solution(model)
    moved = solution.tables["JOINT DISPLACEMENTS"][["U1", "U2", "U3", "R1", "R2", "R3"]].to_numpy()
    assert moved == approx(np.array([ops.nodeDisp(tag) for tag in range(1, 13)]), rel=1e-8, abs=1e-11)
    ends = (
        solution.tables["ELEMENT FORCES - FRAMES"]
        .groupby("Frame", sort=False)
        .last()[["P", "V2", "V3", "T", "M2", "M3"]]
        .to_numpy()
    )
    theirs = np.array([ops.eleResponse(tag, "localForce")[6:] for tag in range(1, len(members) + 1)])
    assert ends * [1, 1, 1, 1, -1, 1] == approx(theirs, rel=1e-8, abs=1e-8)
