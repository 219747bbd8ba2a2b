"""The capacity load patterns, their cases and their joint loads."""

import numpy as np

from s2k_transform._capacity.plan import Plan
from s2k_transform._passes.style import fitted, other_type
from s2k_transform._tables import Document, schema
from s2k_transform._tables.edit import Row, append_rows


def add_patterns(document: Document, plan: Plan) -> Document:
    kind = other_type(document)
    rows: list[Row] = [
        {"LoadPat": pattern.name, "DesignType": kind, "SelfWtMult": 0} for pattern in plan.loads.patterns
    ]
    return append_rows(document, schema.PATTERNS, rows)


def add_cases(document: Document, plan: Plan) -> Document:
    """Their design type is Other, so that SAP2000 neither amplifies them nor builds combinations of them."""
    patterns = {pattern.name: pattern.name for pattern in plan.loads.patterns} | plan.cases.linear
    common = {"Type": "LinStatic", "InitialCond": "Zero", "DesTypeOpt": "User", "DesignType": other_type(document)}
    common |= {
        "DesActOpt": "Prog Det",
        "DesignAct": "Other",
        "AutoType": "None",
        "RunCase": "Yes",
        "CaseStatus": "Not Run",
    }
    common_row = fitted(document[schema.CASES], common, ("DesActOpt", "DesignAct", "CaseStatus"))
    document = append_rows(document, schema.CASES, ({"Case": name, **common_row} for name in patterns))
    loads: list[Row] = [
        {"Case": name, "LoadType": "Load pattern", "LoadName": own, "LoadSF": 1} for name, own in patterns.items()
    ]
    return append_rows(document, schema.STATIC_LOADS, loads)


def add_joint_loads(document: Document, plan: Plan) -> Document:
    loads = plan.loads
    pattern, joint = np.nonzero(loads.applied.any(axis=1).T)
    names, forces = plan.structure.joints.labels.names[loads.joints[joint]], loads.applied[joint, :, pattern].tolist()
    rows = (
        {
            "Joint": name,
            "LoadPat": loads.patterns[own].name,
            "CoordSys": "GLOBAL",
            "F1": x,
            "F2": y,
            "F3": z,
            "M1": "0",
            "M2": "0",
            "M3": "0",
        }
        for name, own, (x, y, z) in zip(names, pattern.tolist(), forces, strict=True)
    )
    return append_rows(document, schema.JOINT_LOADS, rows)
