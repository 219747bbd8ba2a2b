"""The loads in the load patterns. Vectors are in global axes unless a field says otherwise."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._model.areas import Areas
from s2k_transform._model.frames import Frames
from s2k_transform._model.joints import CoordinateSystems, Joints, six_by_six
from s2k_transform._model.labels import Bools, Floats, Ints, Labels, choices, number_columns
from s2k_transform._tables import Document, Table, schema

# Axis, sign and whether the load is per projected length or area.
_DIRECTIONS = {
    **{str(axis + 1): (axis, 1, 0) for axis in range(3)},
    **{f"local {axis + 1}": (axis, 1, 0) for axis in range(3)},
    **{
        name + suffix: (axis, sign, int(bool(suffix)))
        for name, axis, sign in (("x", 0, 1), ("y", 1, 1), ("z", 2, 1), ("gravity", 2, -1), ("grav", 2, -1))
        for suffix in ("", " proj", " projected")
    },
}


@dataclass(frozen=True)
class Vectors:
    """One vector for each row: on which object, in which pattern."""

    owner: Ints
    pattern: Ints
    value: Floats


@dataclass(frozen=True)
class SpanLoads:
    """Forces and moments along frames, varying linearly. Where `point`, `first` is the whole load."""

    frame: Ints
    pattern: Ints
    span: Floats  # start and end, as fractions of the length
    first: Floats
    last: Floats
    point: Bools

    def rows(self, chosen: Bools) -> "SpanLoads":
        return SpanLoads(*(getattr(self, field)[chosen] for field in self.__dataclass_fields__))

    @classmethod
    def join(cls, parts: list["SpanLoads"]) -> "SpanLoads":
        return cls(*(np.concatenate([getattr(part, field) for part in parts]) for field in cls.__dataclass_fields__))


@dataclass(frozen=True)
class Loads:
    joint_forces: Vectors
    ground_displacements: Vectors
    spans: SpanLoads
    frame_gravity: Vectors  # multiples of self-weight
    frame_temperatures: Vectors  # at ends I and J: the change, and its gradients along axes 2 and 3
    area_gravity: Vectors
    area_pressures: Vectors  # force per area, to the area's own joints
    one_way: Vectors  # force per area, to frames
    two_way: Vectors


def read_loads(
    document: Document, patterns: Labels, systems: CoordinateSystems, joints: Joints, frames: Frames, areas: Areas
) -> Loads:
    def on_joints(name: str, fields: str) -> Vectors:
        table = document[name]
        owner = joints.labels.find(table, "Joint")
        turn = six_by_six(systems.axes_of(table, joints.axes[owner]))
        return Vectors(
            owner, patterns.find(table, "LoadPat"), np.einsum("ni,nij->nj", number_columns(table, fields), turn)
        )

    def gravity(name: str, labels: Labels, field: str) -> Vectors:
        table = document[name]
        local = number_columns(table, "MultiplierX MultiplierY MultiplierZ")
        value = np.einsum("ni,nij->nj", local, systems.axes[systems.find(table)])
        return Vectors(labels.find(table, field), patterns.find(table, "LoadPat"), value)

    def pressures(table: Table, rows: Bools | slice) -> Vectors:
        owner = areas.labels.find(table, "Area")
        unit, projected = _directions(table, systems, areas.axes[owner])
        share = np.where(projected, np.abs(np.einsum("ni,ni->n", unit, areas.axes[owner, 2])), 1.0)
        value = unit * (table.numbers("UnifLoad") * share)[:, None]
        return Vectors(owner[rows], patterns.find(table, "LoadPat")[rows], value[rows])

    to_frames = document["AREA LOADS - UNIFORM TO FRAME"]
    ways = {"one way": True, "one-way": True, "two way": False, "two-way": False}
    one_way = choices(to_frames, "DistType", ways)
    spans = [_span_loads(document[f"FRAME LOADS - {x}"], patterns, systems, frames) for x in ("DISTRIBUTED", "POINT")]
    return Loads(
        joint_forces=on_joints(schema.JOINT_LOADS, "F1 F2 F3 M1 M2 M3"),
        ground_displacements=on_joints("JOINT LOADS - GROUND DISPLACEMENT", "U1 U2 U3 R1 R2 R3"),
        spans=SpanLoads.join(spans),
        frame_gravity=gravity("FRAME LOADS - GRAVITY", frames.labels, "Frame"),
        frame_temperatures=_temperatures(document, patterns, joints, frames),
        area_gravity=gravity("AREA LOADS - GRAVITY", areas.labels, "Area"),
        area_pressures=pressures(document["AREA LOADS - UNIFORM"], slice(None)),
        one_way=pressures(to_frames, one_way),
        two_way=pressures(to_frames, ~one_way),
    )


def _directions(table: Table, systems: CoordinateSystems, local: Floats) -> tuple[Floats, Bools]:
    axis, sign, projected = choices(table, "Dir", _DIRECTIONS).T
    numbered = np.array([word[-1].isdigit() for word in table.keywords("Dir")], bool)
    axes = np.where(numbered[:, None, None], local, systems.axes[systems.find(table)])
    axes[sign < 0] = np.eye(3)
    return axes[np.arange(len(axis)), axis] * sign[:, None], projected > 0


def _span_loads(table: Table, patterns: Labels, systems: CoordinateSystems, frames: Frames) -> SpanLoads:
    point = table.name.endswith("POINT")
    frame = frames.labels.find(table, "Frame")
    unit, projected = _directions(table, systems, frames.axes[frame])
    is_moment = choices(table, "Type", {"force": False, "moment": True}, "force")[:, None]
    cosine = np.abs(np.einsum("ni,ni->n", unit, frames.axes[frame, 0]))[:, None]
    share = np.where(is_moment, cosine, np.sqrt((1 - cosine**2).clip(0)))
    unit = unit * np.where(projected[:, None] & (not point), share, 1.0)
    vector = np.hstack([unit * ~is_moment, unit * is_moment])
    forces, moments = ("Force Force", "Moment Moment") if point else ("FOverLA FOverLB", "MOverLA MOverLB")
    size = np.where(is_moment, number_columns(table, moments, np.nan), number_columns(table, forces, np.nan))
    relative = number_columns(table, "RelDist RelDist" if point else "RelDistA RelDistB", np.nan)
    absolute = number_columns(table, "AbsDist AbsDist" if point else "AbsDistA AbsDistB", np.nan)
    absolute = absolute / frames.length[frame, None]
    by_length = choices(table, "DistType", {"reldist": False, "absdist": True}, "reldist")[:, None]
    span = np.where((by_length & ~np.isnan(absolute)) | np.isnan(relative), absolute, relative)
    if (lacking := np.isnan(np.hstack([size, span])).any(axis=1)).any():
        raise table.error("the load lacks its size or its position along the frame. Add it.", np.argmax(lacking))
    if (outside := (span < -1e-3).any(axis=1) | (span > 1.001).any(axis=1) | (span[:, 0] > span[:, 1])).any():
        raise table.error("the load lies outside its frame, or ends before it starts. Correct it.", np.argmax(outside))
    first, last = vector * size[:, :1], vector * size[:, 1:]
    return SpanLoads(frame, patterns.find(table, "LoadPat"), span.clip(0, 1), first, last, np.full(len(frame), point))


def _temperatures(document: Document, patterns: Labels, joints: Joints, frames: Frames) -> Vectors:
    table, assigned = document["FRAME LOADS - TEMPERATURE"], document["JOINT PATTERN ASSIGNMENTS"]
    frame = frames.labels.find(table, "Frame")
    keys = zip(assigned.text("Pattern"), joints.labels.find(assigned, "Joint"), strict=True)
    values = dict(zip(keys, assigned.numbers("Value"), strict=True))
    factors = [
        [1.0 if name.lower() == "none" else values.get((name, joint), 0.0) for joint in ends]
        for name, ends in zip(table.text("JtPattern", "None"), frames.ends[frame], strict=True)
    ]
    value = np.reshape(factors, (-1, 2, 1)) * number_columns(table, "Temp TempGrad2 TempGrad3")[:, None]
    return Vectors(frame, patterns.find(table, "LoadPat"), value)
