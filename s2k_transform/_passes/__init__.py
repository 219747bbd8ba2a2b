"""One small function for each change to the model: (tables, plan) -> tables."""

from s2k_transform._capacity.plan import Plan
from s2k_transform._passes import cases, combinations, design, patterns
from s2k_transform._tables import Document
from s2k_transform._tables.journal import without_results

_PASSES = (
    patterns.add_patterns,
    patterns.add_cases,
    patterns.add_joint_loads,
    combinations.unlist_originals,
    combinations.add_copies,
    cases.take_out_rho,
    cases.set_run_flags,
    design.soften_braces,
    design.ignore_column_moments,
    design.set_omega0,
    design.stop_automatic_combinations,
)


def apply_plan(plan: Plan) -> Document:
    document = without_results(plan.structure.document)
    for step in _PASSES:
        document = step(document, plan)
    return document
