"""What holds for any frame."""

import random
from copy import deepcopy

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import s2k_transform
from tests.helpers import joint_loads, status, text_of, transformed
from tests.models import plane_frame

BAYS = st.sampled_from(["chevron", "v", "x", "split x", "diagonal"])
FRAMES = st.integers(0, 2).flatmap(
    lambda more: st.lists(st.tuples(BAYS, *[BAYS | st.just("")] * more), min_size=1, max_size=3)
)
TYPES = st.sampled_from(["SCBF", "OCBF"])
UNITS = {
    "KN, m, C": (4.4482216152605, 0.0254),
    "N, mm, C": (4448.2216152605, 25.4),
    "lb, ft, F": (1000, 1 / 12),
    "Tonf, cm, C": (0.45359237, 2.54),
    "Kgf, m, C": (453.59237, 0.0254),
}
POWERS = {
    (0, 1): "XorR Y Z", (0, 2): "Area AS2 AS3", (0, 4): "TorsConst I22 I33", (1, 0): "F1 F2 F3",
    (1, -1): "FOverLA FOverLB", (1, -2): "E1 G12 Fy Fu EffFy EffFu", (1, -3): "UnitWeight", (1, -4): "UnitMass",
}  # fmt: skip


def disguised(model, units, seed):
    """The same structure in other units, with other labels, its rows in another order, and members drawn backwards."""
    other, (force, length), chance = deepcopy(model), UNITS[units], random.Random(seed)
    other.row("PROGRAM CONTROL")["CurrUnits"] = units
    for name, rows in other.tables.items():
        chance.shuffle(rows)
        for row in rows:
            for (a, b), fields in POWERS.items():
                row.update({field: row[field] * force**a * length**b for field in fields.split() if field in row})
            row.update(
                {field: "0" + row[field][::-1] for field in ("Joint", "JointI", "JointJ", "Frame") if field in row}
            )
            if name == "CONNECTIVITY - FRAME" and chance.random() < 0.5:
                row["JointI"], row["JointJ"] = row["JointJ"], row["JointI"]
                for release in (
                    own
                    for own in other.tables["FRAME RELEASE ASSIGNMENTS 1 - GENERAL"]
                    if own["Frame"] in (row["Frame"], row["Frame"][:0:-1])
                ):
                    release.update(M2I=release["M2J"], M3I=release["M3J"], M2J=release["M2I"], M3J=release["M3I"])
    return other


@settings(max_examples=15)
@given(FRAMES, TYPES, st.sampled_from(list(UNITS)), st.integers(0, 99))
def test_no_load_depends_on_units_labels_order_or_drawing_direction(storeys, frame_type, units, seed):
    model = plane_frame(*storeys, frame_type=frame_type)
    patterns = transformed(model, check=False)["patterns"]
    plain = {name: joint_loads(name) for name in patterns}
    transformed(disguised(model, units, seed), check=False)
    for name in patterns:
        other = joint_loads(name).rename(lambda label: label[:0:-1]) / UNITS[units][0]
        assert other.sub(plain[name], fill_value=0).abs().to_numpy().max() < 1e-5


@settings(max_examples=15)
@given(FRAMES, TYPES)
def test_brace_loads_have_no_resultant_and_restoring_is_exact(storeys, frame_type):
    model = plane_frame(*storeys, frame_type=frame_type)
    points = {name: point for point, name in model.joints.items()}
    for name in transformed(model, check=False, balance=False)["patterns"]:
        loads = joint_loads(name)
        assert loads.sum().to_numpy() == approx(0, abs=1e-6)
        assert np.cross([points[joint] for joint in loads.index], loads).sum(axis=0) == approx(0, abs=1e-4)
    s2k_transform.restore("out.s2k", "back.s2k")
    assert text_of("back.s2k") == model.text()


@settings(max_examples=15)
@given(FRAMES)
def test_balanced_frames_carry_the_forces_of_statics(storeys):
    summary = transformed(plane_frame(*storeys), stiffness_modifier=1e-6)
    assert [status(summary, name) for name in ("Force left", "Column forces")] == ["passed"] * 2
