"""What an engineer has to know about a plan: where the method strains, and what the riskier options cost."""

from collections.abc import Iterator

import numpy as np

from s2k_transform._capacity.plan import Plan
from s2k_transform._capacity.settings import OCBF, SCBF
from s2k_transform._capacity.statics import beam_forces, column_forces
from s2k_transform._messages import Notice, note, note_if, warning, warning_if
from s2k_transform._model.frames import compression_limited
from s2k_transform._model.geometry import summed
from s2k_transform._model.labels import Floats, Ints


def about(plan: Plan) -> list[Notice]:
    return [notice for part in (_options, _overstrength, _braces, _load_path, _beams, _design) for notice in part(plan)]


def shared_columns(plan: Plan) -> Ints:
    """The frames of the columns that bound braced bays in two different planes."""
    first: dict[int, Floats] = {}
    shared = set()
    for line in plan.layout.lines:
        for stack in np.unique(line.stacks[line.stacks >= 0]).tolist():
            if abs(first.setdefault(stack, line.along) @ line.along) < 0.99:
                shared.add(stack)
    return plan.columns.frame[np.isin(plan.columns.stack, list(shared))]


def _options(plan: Plan) -> Iterator[Notice]:
    settings, structure, axial = plan.settings, plan.structure, plan.loads.axial
    if not settings.balance:
        yield warning(
            f"--no-balance: without balancing forces, column forces come out far too low. {_unbalanced(plan)}"
        )
    if settings.post_buckling == "larger" and settings.frame_type == SCBF:
        buckled = (axial < 0) & [pattern.buckled for pattern in plan.loads.patterns]
        right = settings.post_buckling_fraction * plan.strengths.compression
        text = (
            f"--post-buckling larger: Cpb is up to {(plan.strengths.post_buckling / right)[plan.active].max():.2f} "
            "times that of AISC 341 F2.3"
        )
        proper = np.where(buckled, -right[:, None], axial)
        spans = (beam_forces(structure, plan.network, plan.braces, line, proper) for line in plan.layout.lines)
        due, got = (np.concatenate([np.abs(one.unbalanced).max(axis=1) for one in own]) for own in (spans, plan.spans))
        if (real := due > 0.01 * np.abs(axial).max()).any():
            text += f", and unbalanced beam loads are up to {max(0.0, (1 - got[real] / due[real]).max()):.0%} low"
        yield warning(text)


def _overstrength(plan: Plan) -> Iterator[Notice]:
    settings, rho = plan.settings, plan.structure.steel.rho or 1
    if settings.frame_type == OCBF and settings.omega0 < 2:
        yield warning(f"Omega0 is {settings.omega0:g}, below the usual 2 of an OCBF. See --omega0")
    if settings.frame_type == OCBF and rho > 1 and "rho" not in settings.sources:
        yield note(f"The design preferences have rho = {rho:g}. If the seismic cases carry it, add --rho")


def _unbalanced(plan: Plan) -> str:
    """Without balancing, the softened braces take the storey shear back, and overturning goes with it."""
    braces, axial, structure = plan.braces, plan.loads.axial, plan.structure
    if not len(plan.columns.edge):
        return "The softened braces take the storey shear back"
    left = axial.copy()
    for line in plan.layout.lines:
        storey = np.unique(line.level[:, 1], return_inverse=True)[1]
        run = (braces.unit[line.braces, :2] @ line.along)[:, None]
        shear, stiffness = (summed(storey, values, len(run))[storey] for values in (run * axial[line.braces], run**2))
        left[line.braces] -= run * shear / stiffness
    low = column_forces(structure, plan.network, braces, plan.active, plan.layout, left).axial
    piece, pattern = np.unravel_index(plan.columns.axial.argmin(), plan.columns.axial.shape)
    name, unit = structure.frames.labels.names[plan.columns.frame[piece]], structure.units.force
    due = plan.columns.axial[piece, pattern]
    return (
        f"In {plan.loads.patterns[pattern].name}, statics gives {due:.0f} {unit} in {name}; "
        f"as a pinned frame this model gives about {low[piece, pattern]:.0f}"
    )


def _braces(plan: Plan) -> Iterator[Notice]:
    braces, active, settings = plan.braces, plan.active, plan.settings
    yield from note_if(
        "These braces cross others without a joint, and buckle over their full length",
        braces.names[active & braces.crossed],
    )
    text = "An end of these braces is held by softened braces alone, so their loads may not reach the frame"
    yield from warning_if(text, braces.names[active & braces.dangling])
    how = "are loaded with the nearer direction only" if settings.simultaneous else "belong to both directions"
    yield from note_if(f"These braces are skewed in plan, and {how}", braces.names[active & braces.acts.all(axis=1)])
    frames = plan.structure.frames
    names = frames.labels.names[plan.softened]
    text = (
        "SAP2000's steel design would shrink these unloaded braces, as they have auto-select lists. "
        "Assign them fixed sections"
    )
    yield from warning_if(text, names[frames.auto_select[plan.softened]])
    yield from warning_if("These braces are curved, and are taken as straight", names[frames.curved[plan.softened]])
    limited = compression_limited(plan.structure.document)
    text = "These braces have a compression limit (tension-only), but are loaded with their compression strength too"
    yield from warning_if(text, np.intersect1d(limited, names))
    if settings.frame_type == OCBF:
        over = (plan.loads.axial > plan.strengths.tension[:, None]).any(axis=1)
        yield from note_if("Omega0 E is above RyFy Ag, and was not capped at it, in", braces.names[over])
        yield from warning_if(
            "0.3 Pn outweighs Omega0 E, so the braces push these beams up. Do not let that relieve gravity",
            _propped(plan),
        )
    elif not settings.simultaneous:
        text = (
            "These columns belong to frames of both directions. AISC 341 D1.4a asks for both at once: "
            "see --orthogonal 100+100"
        )
        yield from warning_if(text, plan.structure.frames.labels.names[shared_columns(plan)])


def _propped(plan: Plan) -> Iterator[str]:
    tops = np.zeros(len(plan.structure.joints.xyz), bool)
    tops[plan.braces.ends[:, 1]] = True
    tops[plan.braces.ends[:, 0]] = False
    lifted = plan.loads.joints[(plan.loads.from_braces[:, 2] > 0).any(axis=1) & tops[plan.loads.joints]]
    apexes = lifted[
        (plan.layout.stack[lifted] < 0) & (np.bincount(plan.braces.ends[:, 1], minlength=len(tops))[lifted] > 1)
    ]
    for line in plan.layout.lines:
        beams = line.beams[np.isin(plan.network.ends[line.beams], apexes).any(axis=1)]
        yield from plan.structure.frames.labels.names[plan.network.frame[beams]]


def _load_path(plan: Plan) -> Iterator[Notice]:
    structure, joints = plan.structure, plan.structure.joints.labels.names
    for line in plan.layout.lines:
        own = plan.active[line.braces]
        if not own.any():
            continue
        ends, free = plan.braces.ends[line.braces], own[:, None] & ~line.held
        if plan.settings.balance:
            text = (
                "There is no floor at these joints (multi-tier or K bracing), so their balancing forces are not inertia"
            )
            yield from warning_if(text, joints[ends[free & ~line.floored]])
            text = "No column bounds the bay at these brace ends, so they take their balancing forces themselves"
            yield from note_if(
                text, joints[ends[free & np.isin(ends, line.receivers[:, 1]) & (line.bounds < 0).all(axis=2)]]
            )
            lowest = (
                structure.joints.xyz[ends[:, 0], 2]
                <= structure.joints.xyz[ends[own, 0], 2].min() + plan.layout.tolerance
            )
            text = (
                "These lines start above their supports. What is below gets their overturning, "
                "but not their storey shear"
            )
            yield from warning_if(text, [line.name] * bool((lowest & free[:, 0]).any()))
    columns = plan.columns
    feet = np.setdiff1d(columns.ends[:, 0], columns.ends[:, 1])
    afloat = np.isin(columns.ends[:, 0], feet[plan.network.grounded[feet, 2, 2] < 0.5])
    text = "These columns of braced frames end on no support. Design what carries them for the new combinations too"
    yield from warning_if(text, structure.frames.labels.names[columns.frame[afloat]])


def _beams(plan: Plan) -> Iterator[Notice]:
    least, hidden = 0.01 * np.abs(plan.loads.axial).max(), []
    for spans in plan.spans:
        left, right = plan.network.rigid_floor[spans.ends].T
        loaded = (np.maximum(spans.tension, -spans.compression) > least).any(axis=1)
        hidden += [frame for n in np.flatnonzero(loaded & (left == right) & (left >= 0)) for frame in spans.frames[n]]
    text = (
        "A rigid diaphragm hides the axial force of these beams from SAP2000's steel design. "
        "Design them for the beam demands of --report"
    )
    yield from warning_if(text, plan.structure.frames.labels.names[hidden])


def _design(plan: Plan) -> Iterator[Notice]:
    steel = plan.structure.steel
    if not steel.is_aisc_360:
        skipped = "and the column moment overwrites were" if plan.settings.frame_type == SCBF else "was"
        yield warning(f"The steel code is {steel.code or 'not given'}, not AISC 360, so Omega0 = 1 {skipped} skipped")
    text = (
        "The steel overwrites give these frames an Omega0 of their own, which SAP2000 may apply to kept seismic terms"
    )
    yield from warning_if(text, plan.structure.frames.labels.names[steel.omega0_overwrites > 1])
