"""The strengths of the braces, from their sections, materials and lengths."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from s2k_transform._capacity import formulas
from s2k_transform._capacity.braces import Braces
from s2k_transform._capacity.grades import grade_ry
from s2k_transform._capacity.settings import OCBF, Settings
from s2k_transform._messages import Notice, S2kError, listing, note_if, warning_if
from s2k_transform._model.labels import Bools, Floats, Ints
from s2k_transform._model.structure import Structure

_FALLBACK_RY = 1.5


@dataclass(frozen=True)
class Strengths:
    """One value for each brace. Of a brace in pieces, the properties are those of the one that buckles first."""

    frame: Ints
    area: Floats
    young: Floats
    fy: Floats
    ry: Floats
    radius: Floats  # about the axis of buckling
    length: Floats  # effective, about that axis
    fe: Floats
    fcre: Floats
    tension: Floats  # T, which is also C1
    buckling: Floats  # C2
    compression: Floats  # C
    nominal: Floats  # Pn
    designed: Bools  # whether Pn comes from SAP2000's PcComp
    post_buckling: Floats  # Cpb
    notices: list[Notice]

    @property
    def slenderness(self) -> Floats:
        return self.length / self.radius


def brace_strengths(
    structure: Structure, braces: Braces, active: Bools, settings: Settings, capacities: Mapping[str, float]
) -> Strengths:
    """`capacities` holds PcComp by frame. A brace that is not `active` may lack what its strength needs."""
    frames, sections, materials, steel = structure.frames, structure.sections, structure.materials, structure.steel
    frame, used = braces.piece_frame, active[braces.piece_brace]
    section, material = frames.section[frame], frames.material[frame]
    properties = np.column_stack([sections.properties[:, 0], sections.radii, sections.product])
    properties[list(sections.segments)] = np.nan
    properties = np.vstack([properties, np.full(4, np.nan)])[section]
    area, r22, r33, product = (properties[:, column] for column in range(4))
    young, own_fy = (np.append(values, np.nan)[material] for values in (materials.young, materials.fy))
    fy = np.where(np.isnan(steel.fy[frame]), own_fy, steel.fy[frame])
    names = frames.labels.names[frame]
    _require(
        structure, names[used & ~((area > 0) & (r22 > 0) & (r33 > 0))], "a prismatic section with Area, I22 and I33"
    )
    _require(structure, names[used & ~((fy > 0) & (young > 0))], "a steel with Fy and E")

    ratios, factors = steel.length_ratios[frame], steel.length_factors[frame]
    lengths = np.where(np.isnan(ratios), braces.piece_free_length[:, None], ratios * frames.length[frame, None])
    lengths = lengths * np.nan_to_num(factors, nan=1.0) * settings.length_factor
    ry, notices = _ry(structure, frame, used, settings)
    with np.errstate(divide="ignore", invalid="ignore"):
        weak = lengths[:, 0] / r22 >= lengths[:, 1] / r33
        radius = np.where(weak, r22, r33)
        length = np.where(weak, lengths[:, 0], lengths[:, 1])
        fe = np.asarray(formulas.elastic_buckling_stress(young, length / radius))
        fcre = formulas.critical_stress(ry * fy, fe)
        computed = formulas.nominal_compression(fy, fe, area)
    yielding, buckling = (
        np.asarray(formulas.expected_yield(ry, fy, area)),
        np.asarray(formulas.expected_buckling(fcre, area)),
    )
    supplied = np.array([capacities.get(name, np.nan) for name in names], float) / settings.phi_c
    # SAP2000 designs each frame object over its own length, which is too short for a piece of a longer brace.
    partial = np.isnan(ratios).all(axis=1) & (braces.piece_free_length > 1.01 * frames.length[frame])
    designed = ~np.isnan(supplied) & ~partial
    nominal = np.where(designed, supplied, computed)

    first, weakest = braces.least(nominal if settings.frame_type == OCBF else buckling), braces.least(yielding)
    tension, buckling = yielding[weakest], buckling[first]
    compression = np.minimum(tension, buckling)
    if settings.frame_type == OCBF:
        basis = nominal[first]
        notices += _design_notices(
            names[used], designed[used], (supplied / computed)[used], partial[used], bool(capacities)
        )
    else:
        basis = np.maximum(tension, buckling) if settings.post_buckling == "larger" else compression

    overwritten = ~np.isnan(np.hstack([ratios, factors])).all(axis=1)
    notices += note_if("The steel overwrites set the buckling length of", names[used & overwritten])
    notices += note_if("The steel overwrites set Fy of", names[used & ~np.isnan(steel.fy[frame])])
    text = "Braces of several sections or steels have the strengths of their weakest piece"
    notices += note_if(text, braces.names[active & (yielding[braces.least(-yielding)] > 1.001 * tension)])
    text = (
        "Single angles and other unsymmetric sections buckle about a principal axis, and r22 and r33 overstate their "
    )
    angles = (np.append(sections.shape, "")[section] == "angle") | (np.abs(product) > 1e-3 * area * r22 * r33)
    notices += warning_if(
        text + "strength. Set an unbraced-length ratio of r/rz for", names[used & angles & ~overwritten]
    )
    return Strengths(
        frame=frame[first],
        area=area[first],
        young=young[first],
        fy=fy[first],
        ry=ry[first],
        radius=radius[first],
        length=length[first],
        fe=fe[first],
        fcre=fcre[first],
        tension=tension,
        buckling=buckling,
        compression=compression,
        nominal=nominal[first],
        designed=designed[first],
        post_buckling=settings.post_buckling_fraction * basis,
        notices=notices,
    )


def _require(structure: Structure, lacking: np.ndarray, what: str) -> None:
    if len(lacking):
        message = f"a brace needs {what}, and these have none: {listing(dict.fromkeys(lacking))}."
        raise S2kError(f"{message} Complete the model, or leave them out with --exclude.", file=structure.path)


def _design_notices(names: np.ndarray, designed: Bools, ratio: Floats, partial: Bools, supplied: bool) -> list[Notice]:
    if not supplied:
        return []
    text = "PcComp differs by over 10% from AISC 360 E3 for the model's section and length. It was used; check it for"
    return [
        *warning_if(text, names[designed & (np.abs(ratio - 1) > 0.1)]),
        *note_if("No PcComp was supplied, so Pn is by AISC 360 E3 for", names[~designed & ~partial]),
        *note_if("PcComp holds for one piece only, so Pn is by AISC 360 E3 over the whole brace for", names[partial]),
    ]


def _ry(structure: Structure, frame: Ints, used: Bools, settings: Settings) -> tuple[Floats, list[Notice]]:
    frames, materials = structure.frames, structure.materials
    kinds, kind = np.unique(
        np.column_stack([frames.material[frame], frames.section[frame]]), axis=0, return_inverse=True
    )
    known = [
        grade_ry(materials.description[material], structure.sections.shape[section])
        if min(material, section) >= 0
        else None
        for material, section in kinds
    ]
    by_grade, overwrite = np.array(known, float)[kind], structure.steel.ry[frame]
    material, names = np.append(materials.labels.names, "")[frames.material[frame]], frames.labels.names[frame]
    notices = []
    if isinstance(settings.ry, str):
        with np.errstate(divide="ignore", invalid="ignore"):
            expected = np.append(materials.expected_fy / materials.fy, np.nan)[frames.material[frame]]
        unknown = used & np.isnan(by_grade) & np.isnan(overwrite)
        notices += note_if("The grade is not in Table A3.1, so Ry is EffFy/Fy of", material[unknown & (expected > 1)])
        text = f"Neither the grade nor an EffFy above Fy gives Ry, so {_FALLBACK_RY} is used for"
        notices += warning_if(text, material[unknown & ~(expected > 1)])
        notices += note_if("The steel overwrites set Ry of", names[used & ~np.isnan(overwrite)])
        ry = np.where(np.isnan(by_grade), np.where(expected > 1, expected, _FALLBACK_RY), by_grade)
        ry = np.where(np.isnan(overwrite), ry, overwrite)
    else:
        ry = np.full(len(frame), settings.ry)
        notices += warning_if("The steel overwrites give a higher Ry than is used, for", names[used & (overwrite > ry)])
    low = used & (by_grade > ry)
    pairs = (f"{name} ({value:g})" for name, value in zip(material[low], by_grade[low], strict=True))
    notices += warning_if("AISC 341 Table A3.1 gives a higher Ry than is used. See --ry", pairs)
    return ry, notices
