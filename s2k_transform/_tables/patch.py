"""Applying a journal backwards, to a file that may since have been through SAP2000 and its user's hands."""

from collections import defaultdict
from dataclasses import dataclass

from s2k_transform._messages import Notice, S2kError, note, warning
from s2k_transform._tables import schema
from s2k_transform._tables.document import Document
from s2k_transform._tables.edit import drop_tables, remove_rows, rewrite_rows, set_fields
from s2k_transform._tables.journal import Journal, undoing, without_results
from s2k_transform._tables.keyed import Change, Fields, Record, by_key, describe, records, same_value
from s2k_transform._tables.numbers import parse_number
from s2k_transform._tables.units import units_of

# SAP2000 rewrites these, and users switch them while they design. In a row of ours they are no edit worth keeping.
_BOOKKEEPING = frozenset(
    "RunCase CaseStatus CaseType AutoType DesTypeOpt DesActOpt DesignAct AutoDesign "
    "SteelDesign ConcDesign AlumDesign ColdDesign".split()
)

_Groups = dict[frozenset[tuple[str, str]], list[Record]]


@dataclass(frozen=True)
class Restored:
    document: Document
    exact: bool  # byte for byte the input
    kept: list[str]  # names of ours that stay, because the user's own work rests on them
    notices: list[Notice]


def restore(modified: Document, journal: Journal) -> Restored:
    untouched = modified.sha256() == journal.hashes[2]
    undo = _Undo(without_results(modified), journal, untouched)
    document, notices = undo.apply(), undo.notices
    if stale := [name for name in modified.names if schema.is_result(name) and len(modified[name].blocks[0].body) > 4]:
        notices.append(note("Results of the capacity model do not hold for the restored one, and were left out", stale))
    exact = document.sha256() == journal.hashes[1]
    if exact:
        blocks = list(document.blocks)
        for place, block in journal.dropped:
            blocks.insert(place, block)
        document = document.with_blocks(blocks)
    elif journal.dropped:
        text = "The model has changed since the transform, so its earlier results were not put back"
        notices.append(note(text, [block.name for _, block in journal.dropped]))
    if journal.inferred and not exact:
        notices.append(
            note("Without the journal, run flags and deselected combinations were all set as in the original")
        )
    return Restored(document, exact, sorted(undo.kept), notices)


def without_kept(document: Document, kept: list[str]) -> Document:
    """A restored model without the names that were kept for the user's sake, nor the user's rows that rest on them."""
    gone = set(kept)
    while gone:
        before = len(gone)
        for name in document.names:
            if any(field in document[name] for field in schema.LOAD_REFERENCES):
                rows = {
                    row: fields for row, fields in enumerate(document[name].records()) if _references(fields) & gone
                }
                gone |= {
                    fields[owner] for fields in rows.values() for owner in ("ComboName", "Case") if owner in fields
                }
                document = remove_rows(document, name, rows)
        if len(gone) == before:
            break
    return document


class _Undo:
    def __init__(self, document: Document, journal: Journal, untouched: bool) -> None:
        self._document, self._journal, self._untouched = document, journal, untouched
        self._units = units_of(document)
        self._groups: dict[str, _Groups] = {}
        self._updates: defaultdict[str, dict[int, dict[str, str | None]]] = defaultdict(dict)
        self._removals: defaultdict[str, set[int]] = defaultdict(set)
        self._ours: list[tuple[str, Record]] = []
        self._edited: list[tuple[str, Record]] = []
        self.notices: list[Notice] = []
        self.kept: set[str] = set()
        for change in journal.changes:
            if change.before is None and not schema.default_row(change.table) and change.key:
                self._find_added(change)
            else:
                self._revert(change)
        if journal.inferred or not untouched:
            self._require_own_journal()
            self._keep_what_the_user_needs()
            self._look_for_copies()

    def apply(self) -> Document:
        for table, record in self._ours:
            if _owner(record.fields) not in self.kept:
                self._removals[table].add(record.row)
        document = self._document
        for table in {*self._updates, *self._removals}:
            document = self._rewritten(document, table)
        return drop_tables(document, [name for name in self._journal.created if not len(document[name])])

    def _rewritten(self, document: Document, table: str) -> Document:
        updates, removals = self._updates[table], self._removals[table]
        spellings = self._journal.spellings.get(table, {}) if self._untouched else {}

        def rewrite(row: int, text: bytes) -> bytes:
            if row in removals:
                return b""
            if str(row) in spellings:
                return spellings[str(row)].encode("latin-1")
            return set_fields(text, updates[row], document.form)

        return rewrite_rows(document, table, {*updates, *removals}, rewrite)

    def _records(self, table: str) -> _Groups:
        if table not in self._groups:
            own = self._document[table]
            groups = by_key(records(own, schema.key_fields(table, own.fields)))
            self._groups[table] = {frozenset(key): group for key, group in groups.items()}
        return self._groups[table]

    def _is(self, table: str, field: str, ours: str, found: str) -> bool:
        """Whether a value in the file is ours, allowing for other units and for the digits that it was cut to."""
        ours = self._journal.units.converted(self._units, field, ours)
        if same_value(table, field, ours, found, 1e-5):
            return True
        a, b = parse_number(ours, "."), parse_number(found, ".")
        if a is None or b is None or field not in schema.DIMENSIONS:
            return False
        places = 2 if b == 0 else len(found.upper().partition("E")[0].partition(".")[2])
        return min(a, b) >= 1e20 or (places >= 2 and abs(a - b) <= 0.51 * 10**-places)

    def _find_added(self, change: Change) -> None:
        ours = {field: text for field, text in (change.after or {}).items() if field not in _BOOKKEEPING}
        group = self._records(change.table).get(frozenset(change.key), [])
        for record in group:
            found = record.fields
            if self._untouched or all(
                self._is(change.table, name, text, found.get(name, text)) for name, text in ours.items()
            ):
                group.remove(record)
                self._ours.append((change.table, record))
                return
        self._edited += [(change.table, record) for record in group[:1]]

    def _revert(self, change: Change) -> None:
        """Put back each value that is still ours. A row that we added for an object goes once it holds nothing else."""
        table, default = change.table, schema.default_row(change.table)
        after = {field: text for field, text in (change.after or {}).items() if field not in dict(change.key)}
        before = (
            change.before
            if change.before is not None
            else {field: default[field] for field in after if field in default}
        )
        after = {field: text for field, text in after.items() if before.get(field) != text}
        group = self._records(table).get(frozenset(change.key), [])
        ranked = sorted(
            group, key=lambda one: -sum(self._is(table, f, t, one.fields.get(f, "")) for f, t in after.items())
        )
        if not ranked:
            return
        record, values = ranked[0], {}
        group.remove(record)
        for field, text in after.items():
            found = record.fields.get(field, default.get(field, ""))
            if self._is(table, field, text, found):
                values[field] = text
            elif not self._is(table, field, before.get(field, default.get(field, "")), found):
                conflict = (
                    f"{describe(change.key) or table}: {field}={found} (before the transform: "
                    f"{before.get(field, 'none')})"
                )
                self.notices.append(
                    warning("You changed values that the transform had changed. Yours were kept", [conflict])
                )
        earlier = {
            field: self._journal.units.converted(self._units, field, before[field])
            for field in values
            if field in before
        }
        left = {
            field: text for field, text in (record.fields | earlier).items() if field not in values or field in earlier
        }
        rest = (name for name in left if name not in dict(change.key) and name != "GUID")
        if change.before is None and all(same_value(table, name, left[name], default.get(name, "")) for name in rest):
            self._removals[table].add(record.row)
        elif values:
            undone = undoing(Change(table, change.key, earlier, values), table, self._document.form.decimal)
            self._updates[table].setdefault(record.row, {}).update(undone)

    def _require_own_journal(self) -> None:
        intact, edited = (sum(table == schema.JOINT_LOADS for table, _ in rows) for rows in (self._ours, self._edited))
        if not self._ours or 4 * edited > intact:
            raise S2kError(
                "the journal does not belong to this model: the loads that it lists are not here. If the model is "
                "not restored already, name its own journal with --journal, or use --original.",
                file=self._document.form.path,
            )

    def _keep_what_the_user_needs(self) -> None:
        names = {
            dict(change.key)[schema.LOAD_DEFINITIONS[change.table]]
            for change in self._journal.changes
            if change.before is None and change.table in schema.LOAD_DEFINITIONS
        }
        reasons = []
        for table in self._document.names:
            if any(field in self._document[table] for field in schema.LOAD_REFERENCES):
                for record in (record for group in self._records(table).values() for record in group):
                    if not (used := _references(record.fields) & names):
                        continue
                    if table.startswith(schema.LISTINGS):
                        self._removals[table].add(record.row)
                        self.notices.append(note("Capacity cases were taken off the lists in", [table]))
                    else:
                        self.kept |= used
                        reasons.append(f"{table}: {describe(record.key)}")
        needs = defaultdict[str, set[str]](set)
        for _, record in self._ours:
            needs[_owner(record.fields)] |= _references(record.fields) & names
        while more := set().union(*(needs[name] for name in self.kept)) - self.kept:
            self.kept |= more
        if reasons:
            self.notices.append(warning("You added or changed these rows, which refer to capacity loads", reasons))
            text = "So these were kept. They hold only with softened braces: delete them in SAP2000 when you are done"
            self.notices.append(warning(text, sorted(self.kept)))

    def _look_for_copies(self) -> None:
        """A member that was divided, copied or renamed in SAP2000 takes our values along, under a name we never saw."""
        marks = defaultdict(set)
        for change in self._journal.changes:
            default = schema.default_row(change.table)
            for field, text in (change.after or {}).items():
                if default.get(field, text) != text:
                    marks[change.table, field].add(text)
        for (table, field), texts in marks.items():
            left = (record for group in self._records(table).values() for record in group)
            copies = [
                one for one in left if any(self._is(table, field, text, one.fields.get(field, "")) for text in texts)
            ]
            if copies:
                text = (
                    f"These frames have the transform's {field} but are not in the journal, as happens when a frame is "
                )
                names = (record.fields.get("Frame", "(no name)") for record in copies)
                self.notices.append(warning(text + "divided, copied or renamed. Reset it in SAP2000", names))


def _owner(fields: Fields) -> str:
    return next((fields[field] for field in ("ComboName", "Case", "LoadPat") if field in fields), "")


def _references(fields: Fields) -> set[str]:
    return {fields[field] for field in schema.LOAD_REFERENCES if field in fields}
