"""What an import lost: the keyed diff of a model and SAP2000's copy of it, without what SAP2000 rewrites anyway."""

from s2k_transform._messages import Notice, warning
from s2k_transform._tables import schema
from s2k_transform._tables.document import Document
from s2k_transform._tables.keyed import Change, diff_documents, same_value
from s2k_transform._tables.units import units_of

# Bookkeeping, and values that SAP2000 derives from others.
_REWRITTEN = frozenset(
    """Version ProgLevel LicenseNum LicenseOS LicenseSC LicenseHT CaseStatus CaseType DesignAct Notes Color TotalWt
    TotalMass GlobalX GlobalY GlobalZ Length CentroidX CentroidY CentroidZ AbsDistA AbsDistB AbsDist
    Perimeter AreaArea""".split()
)
# A load or an assignment that comes back with more rows has changed. Elsewhere new rows are SAP2000's defaults.
_COUNTED = ("JOINT LOADS", "FRAME LOADS", "AREA LOADS", schema.COMBINATIONS, schema.MODIFIERS)


def lost_in_import(ours: Document, theirs: Document) -> tuple[list[Change], list[str], list[Notice]]:
    """The rows that were dropped or changed, and the tables to which rows were added."""
    lost, added = [], []
    for change in diff_documents(
        ours, theirs, [name for name in (*ours.names, *theirs.names) if not schema.is_result(name)]
    ):
        table, before, after = change.table, change.before, change.after
        if before is None and not table.startswith(_COUNTED):
            added.append(table)
        elif before is None or after is None:
            lost.append(change)
        else:
            stated = before.keys() | (after.keys() & schema.default_row(table).keys())
            fields = [
                name
                for name in stated - _REWRITTEN
                if not same_value(table, name, before.get(name, ""), after.get(name, ""), 1e-5)
            ]
            if fields:
                lost.append(
                    Change(
                        table,
                        change.key,
                        *({name: own for name, own in side.items() if name in fields} for side in (before, after)),
                    )
                )
    if units_of(ours).factor(units_of(theirs), 1) != 1 or units_of(ours).factor(units_of(theirs), 0, 1) != 1:
        return (
            lost,
            added,
            [warning(f"SAP2000 saved in other units ({units_of(theirs)}), so numbers with units differ")],
        )
    return lost, added, []
