"""Frames as strips of constant properties. Rigid zones and nonprismatic sections are strips of their own."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._analysis.offsets import Centrelines
from s2k_transform._messages import Notice, listing, note
from s2k_transform._model.geometry import overlaps
from s2k_transform._model.labels import Bools, Floats, Ints, Unsupported
from s2k_transform._model.structure import Structure

_STRIPS_PER_TAPER = 64


@dataclass(frozen=True)
class Strips:
    frame: Ints
    span: Floats
    compliance: Floats  # strain per unit of P, V2, V3, T, M2 and M3
    mass: Floats  # per length
    weight: Floats
    limp: Bools  # for each frame, the actions in which it has no stiffness at all
    notices: list[Notice]


def build_strips(structure: Structure, lines: Centrelines) -> Strips:
    frames, sections = structure.frames, structure.sections
    tapered = np.isin(frames.section, list(sections.segments))
    plain = np.flatnonzero(~tapered)
    whole = np.tile([0.0, 1.0], (len(plain), 1))
    parts = [(plain, whole, _rigidities(structure, frames.section[plain], frames.material[plain]))]
    parts += [_taper(structure, lines, frame) for frame in np.flatnonzero(tapered).tolist()]
    frame, span, values = (np.concatenate(column) for column in zip(*parts, strict=True))
    values = values * frames.modifiers[frame]
    if (unknown := np.isnan(values).any(axis=1)).any():
        names = dict.fromkeys(sections.labels.names[frames.section[frame[unknown]]])
        raise Unsupported(f"sections whose properties or material constants the file lacks ({listing(names)})")
    limp = np.zeros((len(frames.labels), 6), bool)
    np.logical_or.at(limp, frame, (values[:, :6] == 0) & [True, False, False, True, True, True])
    stand_in = np.where([True, False, False, True, True, True], 1.0, np.inf)  # Limp actions are released afterwards.
    compliance = 1 / np.where(values[:, :6] > 0, values[:, :6], stand_in)
    compliance[:, 1:3] *= ~limp[frame][:, [5, 4]]

    zone_frame, zones, flexible = _zones(structure, lines)
    strip, zone, span = overlaps(frame, span, zone_frame, zones)
    order = np.lexsort((span[:, 0], frame[strip]))
    strip, zone, span = strip[order], zone[order], span[order]
    used = np.unique(frames.section[frames.section >= 0])
    skew = used[np.abs(sections.product[used]) > 0.01 * sections.properties[used, 4:].max(axis=1)]
    varying = np.unique(frames.material[frames.material >= 0])
    varying = varying[structure.materials.simple[varying] == "temperature-dependent"]
    declared = (
        ("The product of inertia I23 is left out of these sections", sections.labels.names[skew]),
        ("Temperature-dependent materials have their first properties", structure.materials.labels.names[varying]),
    )
    notices = [note(text, names) for text, names in declared if len(names)]
    return Strips(
        frame[strip], span, compliance[strip] * flexible[zone], values[strip, 6], values[strip, 7], limp, notices
    )


def _rigidities(structure: Structure, section: Ints, material: Ints) -> Floats:
    """EA, GA2, GA3, GJ, EI22, EI33, mass and weight, with the section's modifiers. The section None has zeros."""
    sections, materials = structure.sections, structure.materials
    real = section >= 0
    properties = sections.properties[section[real]]
    properties[:, 1:3] = np.nan_to_num(properties[:, 1:3])
    e, g = materials.young, materials.shear
    constants = np.column_stack([e, g, g, g, e, e, np.nan_to_num(materials.mass), np.nan_to_num(materials.weight)])
    values = np.zeros((len(section), 8))
    values[real] = properties[:, [0, 1, 2, 3, 4, 5, 0, 0]] * constants[material[real]]
    values[real] *= sections.modifiers[section[real]]
    return values


def _taper(structure: Structure, lines: Centrelines, frame: int) -> tuple[Ints, Floats, Floats]:
    """The section varies over the clear length: linearly, or for bending as the power that each segment states."""
    frames, sections = structure.frames, structure.sections
    segments = sections.segments[frames.section[frame]]
    whole, start = structure.details.profile[frame]
    first, last = lines.clear[frame] * lines.length[frame]
    if whole > 0:
        first, last = -start * whole, (1 - start) * whole
    given, absolute = np.array([(part.length, part.absolute) for part in segments]).T
    fixed, variable = given * absolute, given * (1 - absolute)
    spare = last - first - fixed.sum()
    if spare > 0 and variable.any():
        lengths = fixed + spare * variable / variable.sum()
    else:
        lengths = fixed * (last - first) / fixed.sum()
    marks = (first + np.append(0.0, np.cumsum(lengths))) / lines.length[frame]
    spans, values = [], []
    for number, part in enumerate(segments):
        pair = np.array([part.start, part.end])
        material = np.where(frames.overwritten[frame], frames.material[frame], sections.material[pair])
        at_ends = _rigidities(structure, pair, material)
        power = np.array([1, 1, 1, 1, part.power22, part.power33, 1, 1])
        count = _STRIPS_PER_TAPER if part.start != part.end else 1
        share = ((np.arange(count) + 0.5) / count)[:, None]
        cuts = np.linspace(marks[number], marks[number + 1], count + 1)
        spans.append(np.column_stack([cuts[:-1], cuts[1:]]))
        values.append((at_ends[0] ** (1 / power) * (1 - share) + at_ends[1] ** (1 / power) * share) ** power)
        for outer, reach, is_end in ((0, (0, marks[0]), number == 0), (1, (marks[-1], 1), part is segments[-1])):
            if is_end:  # The end offsets have the end sections.
                spans.append(np.array([reach]))
                values.append(at_ends[[outer]])
    span = np.vstack(spans).clip(0, 1)
    return np.full(len(span), frame), span, np.vstack(values)


def _zones(structure: Structure, lines: Centrelines) -> tuple[Ints, Floats, Floats]:
    """Five zones along each frame, and in which actions each is flexible.

    The rigid share of an end offset is rigid in bending and shear. Where that end is released in a plane, its whole
    offset is rigid in that plane, and the release sits at the face.
    """
    face, rigid = lines.clear, structure.details.rigid_factor
    count = len(face)
    marks = np.column_stack(
        [np.zeros(count), rigid * face[:, 0], *face.T, 1 - rigid * (1 - face[:, 1]), np.ones(count)]
    )
    released = np.isfinite(structure.frames.releases).reshape(-1, 2, 6)
    flexible = np.ones((count, 5, 6))
    for actions in ([1, 5], [2, 4]):
        for action in actions:
            flexible[:, [0, 4], action] = 0
            flexible[:, [1, 3], action] = ~released[:, :, actions].any(axis=2)
    zones = np.stack([marks[:, :-1], marks[:, 1:]], axis=-1).reshape(-1, 2)
    real = zones[:, 1] > zones[:, 0]
    # Not quite zero, so that an element that lies wholly in a rigid zone still has a stiffness.
    return np.repeat(np.arange(count), 5)[real], zones[real], flexible.reshape(-1, 6)[real].clip(1e-7)
