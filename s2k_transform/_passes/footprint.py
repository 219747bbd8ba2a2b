"""Telling a transform's changes from the user's, when the journal is lost and only the original is at hand."""

import re

from s2k_transform._capacity.planning import capacity_patterns
from s2k_transform._model.cases import LOAD_TABLES, SCALE_FIELDS
from s2k_transform._model.structure import Structure
from s2k_transform._tables import schema
from s2k_transform._tables.keyed import Change, Fields, diff_documents
from s2k_transform._tables.numbers import parse_number

_OWNERS = {schema.PATTERNS: "LoadPat", schema.JOINT_LOADS: "LoadPat", schema.CASES: "Case", schema.STATIC_LOADS: "Case"}
_OWNERS[schema.COMBINATIONS] = "ComboName"


def transform_changes(original: Structure, modified: Structure) -> list[Change]:
    """The differences between the two that a transform could have made, in the units of `modified`."""
    patterns = set(capacity_patterns(modified)) - set(original.patterns)
    copies = {
        name
        for name, own in modified.combinations.items()
        if name not in original.combinations
        and (parts := re.fullmatch(r"C(?:[PN][12]?|\d\d?)_(.*)", name, re.DOTALL))
        and parts[1] in original.combinations
        and any(term in patterns for term, _ in own.terms)
    }
    linear = ({f"{name}_LIN" for name in original.patterns} & set(modified.cases)) - set(original.cases)
    ours, seismic = patterns | copies | linear, {name.rpartition("_")[0] for name in patterns}
    tables = [*_OWNERS, *LOAD_TABLES, schema.MODIFIERS, schema.AUTO_COMBINATIONS]
    tables += [modified.steel.preferences_table, modified.steel.overwrites_table]
    found = []
    for change in diff_documents(original.document, modified.document, tables):
        key, default = dict(change.key), schema.default_row(change.table)
        if change.after is None:
            continue
        if change.before is None and key.get(_OWNERS.get(change.table, "")) in ours:
            found.append(change)
            continue
        before = {
            field: original.units.converted(modified.units, field, text)
            for field, text in (change.before or {}).items()
        }
        own = {
            field: text
            for field, text in change.after.items()
            if _is_ours(change, field, before.get(field, default.get(field, "")), text, key.get("Case") in seismic)
        }
        if own and change.before is None:
            found.append(Change(change.table, change.key, None, key | default | own))
        elif own:
            found.append(
                Change(change.table, change.key, {field: before[field] for field in own if field in before}, own)
            )
    return found


def _is_ours(change: Change, field: str, before: str, after: str, is_seismic: bool) -> bool:
    old, new = parse_number(before, ".") or 0.0, parse_number(after, ".") or 0.0
    if field == "AMod":
        return 0 < new <= 0.05 * old
    if field in ("Mn3", "Mn2"):
        return new > 1e20
    if field in SCALE_FIELDS:
        return is_seismic and new != 0 and 1.001 < old / new <= 2
    if field == "Omega0":
        return change.table.startswith(schema.STEEL_PREFERENCES) and new == 1
    if field == "AutoGen":
        return dict(change.key).get("DesignType") == "steel" and after.lower() == "no"
    words: Fields = {"SteelDesign": "none", "InitialCond": "zero", "RunCase": after.lower()}
    return change.before is not None and words.get(field) == after.lower()
