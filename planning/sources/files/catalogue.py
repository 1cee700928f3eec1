"""Which files and sheets hold which table, and why the others are not read."""

from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from typing import NamedTuple

from planning.errors import InputError, SettingsError
from planning.settings import Settings
from planning.sources.account import Account
from planning.sources.files.contents import READABLE, WORKBOOKS, File, fits, title
from planning.sources.files.layout import Layout, find_layout, header_score
from planning.sources.files.names import Likeness, Naming, naming
from planning.sources.files.overlaps import LOGS
from planning.sources.files.pages import Grid, Page, TypedColumns
from planning.sources.mapping import bare, lacking, missing_column
from planning.tables import INPUTS, Table
from planning.tables.inputs import LATER_TABLES
from planning.tables.inputs.exports import EXPORTED

_ABOUT_ITEMS = ("items", "item_suppliers", "stock")
"""One list with a row per item often holds all three."""


@dataclass(frozen=True)
class Part:
    """A page that holds a table, or some of its rows."""

    page: Page
    table: Table
    content: Grid | TypedColumns
    layout: Layout
    is_exact: bool = False
    """Whether it bears the table's own name."""
    is_borrowed: bool = False
    """Whether it is another table's page, with columns of this one."""


class _Claim(NamedTuple):
    naming: Naming
    file: File
    sheet: Page | None


class Catalogue:
    """The `parts` of every table that is there. Each page that is not among them gets a note."""

    def __init__(self, files: list[File], settings: Settings, account: Account) -> None:
        self._files, self._settings, self._account = files, settings, account
        self._causes: dict[str, str] = {}
        claims = [claim for file in files for claim in self._claims(file)]
        self.parts: dict[str, list[Part]] = {}
        for name, table in EXPORTED.items():
            own = [claim for claim in claims if claim.naming.table == name]
            chosen = settings.input.files.get(name)
            if found := self._named(table, own) if chosen is None else self._chosen(table, chosen):
                self.parts[name] = found
        if "demand" in self.parts:
            self._borrow()
            self._offers_named_after_suppliers()
            self._agree_on_locations()
        self._name_the_unread()

    def _claims(self, file: File) -> list[_Claim]:
        """A workbook may be named after one table, and its sheets after others."""
        claims = []
        if file.ending in WORKBOOKS and "/" not in file.name:
            try:
                sheets = [(naming(title(page)), page) for page in file.pages]
            except InputError as refusal:
                sheets, self._causes[file.name] = [], str(refusal)
            own = file.naming and file.naming.table
            if not own or len(sheets) > 1:
                claims = [_Claim(n, file, page) for n, page in sheets if n and n.table != own]
        return [*claims, _Claim(file.naming, file, None)] if file.naming else claims

    def _chosen(self, table: Table, patterns: list[str]) -> list[Part]:
        pages = []
        for pattern in patterns:
            if not (found := [p for file in self._files for p in file.chosen_by(pattern, table)]):
                raise SettingsError(
                    f"Setting input.files.{table.name}: the source has no {pattern!r}. It has "
                    f"{', '.join(file.name for file in self._files[:30]) or 'no files'}."
                )
            pages += found
        return [self._part(page, table) for page in dict.fromkeys(pages)]

    def _named(self, table: Table, claims: list[_Claim]) -> list[Part]:
        """Those under the table's own name; failing them, those under one usual name."""
        exact = [claim for claim in claims if claim.naming.likeness is Likeness.EXACT]
        exact = [claim for claim in exact if not claim.sheet] or exact
        exact = [claim for claim in exact if claim.file.ending in READABLE] or exact[:1]
        if len(exact) > 1:
            names = " and ".join((claim.sheet or claim.file).name for claim in exact)
            raise InputError(f"{names} are both named after {table.name}. Keep one.")
        parts = [part for claim in exact for part in self._claimed(claim, table)]
        for likeness in (Likeness.PART, Likeness.USUAL, Likeness.LEDGER):
            if parts and likeness is not Likeness.PART:
                break
            alike = (claim for claim in claims if claim.naming.likeness is likeness)
            found = [(c.naming.core, part) for c in alike for part in self._claimed(c, table)]
            if len({core for core, _ in found}) > 1:
                raise InputError(
                    f"{' and '.join(part.page.name for _, part in found)} could each hold "
                    f"{table.name}. Name those to use in input.files.{table.name}."
                )
            parts += [part for _, part in found]
        is_plain = table.name in LOGS and all(c.naming.likeness <= Likeness.PART for c in claims)
        if len(parts) > 1 and not is_plain:
            self._account.note(
                f"{table.name} is read from {' and '.join(part.page.name for part in parts)}. "
                f"input.files.{table.name} decides."
            )
        return parts

    def _claimed(self, claim: _Claim, table: Table) -> list[Part]:
        """A page under the table's own name must be readable. Any other may be something else."""
        is_exact = claim.naming.likeness is Likeness.EXACT
        try:
            pages = [claim.sheet] if claim.sheet else claim.file.pages_of(table)
            parts = [self._part(page, table, is_exact) for page in pages]
            if not is_exact and not any(parts[0].content.header):
                raise InputError("It is blank.")
            if claim.naming.likeness is Likeness.LEDGER and "movement" not in parts[0].layout.names:
                raise InputError(
                    "If it is a ledger with demand in it, name the column with each movement's "
                    "kind in input.columns.demand.movement."
                )
        except InputError as refusal:
            if is_exact and table.name not in LATER_TABLES:
                raise
            self._causes[(claim.sheet or claim.file).name] = str(refusal)
            return []
        return parts

    def _part(
        self, page: Page, table: Table, is_exact: bool = False, without: tuple[str, ...] = ()
    ) -> Part:
        content = page.open(partial(header_score, table=table, settings=self._settings))
        if not any(content.header):  # An export that found no rows often has no header either.
            return Part(page, table, content, Layout({}), is_exact)
        layout = find_layout(table, content.header, self._settings, page.name, without)
        if lacking(table, layout.names):
            raise missing_column(table, layout.names, content.header, page.name)
        return Part(page, table, content, layout, is_exact)

    def _borrow(self) -> None:
        lenders = [part.page for name in _ABOUT_ITEMS for part in self.parts.get(name, [])[:1]]
        for name in _ABOUT_ITEMS:
            for page in lenders:
                if name in self.parts or name in self._settings.input.files:
                    break
                with suppress(InputError):
                    part = self._part(page, EXPORTED[name])
                    part.layout.positions.pop("unit_price", None)  # It may be the selling price.
                    self.parts[name] = [replace(part, is_borrowed=True)]
                    self._account.note(
                        f"No file is named after {name}, so it is read from {page.name}. "
                        f"input.files.{name} decides."
                    )

    def _offers_named_after_suppliers(self) -> None:
        """A list of suppliers with a row for each item that they sell is one of offers."""
        chosen, lists = self._settings.input.files, self.parts.get("suppliers", [])
        if "suppliers" in chosen or not lists:
            return
        if "item_suppliers" not in {*self.parts, *chosen}:
            with suppress(InputError):
                offers = [self._part(part.page, EXPORTED["item_suppliers"]) for part in lists]
                self.parts["item_suppliers"] = offers
                self._account.note(
                    f"{lists[0].page.name} names items, so it is read as item_suppliers. "
                    "input.files.item_suppliers decides."
                )
        offered = {part.page for part in self.parts.get("item_suppliers", [])}
        if all(part.page in offered for part in lists):
            del self.parts["suppliers"]

    def _agree_on_locations(self) -> None:
        """Demand at places that stock does not name would be bought for twice, so the usual
        headers give locations only if both have them."""
        both = (part for name in ("demand", "stock") for part in self.parts.get(name, []))
        if all("location_id" in part.layout.positions for part in both):
            return
        for name, parts in self.parts.items():
            for at, part in enumerate(parts):
                if name == "locations" or "location_id" not in part.layout.positions:
                    continue
                layout = self._part(part.page, part.table, without=("location_id",)).layout
                if "location_id" not in layout.positions:
                    place = part.layout.positions["location_id"]
                    if name == "stock" and place not in layout.positions.values():
                        free = [n for n in ("bin", "batch", "serial") if n not in layout.positions]
                        layout.positions.update(dict.fromkeys(free[:1], place))
                    layout.notes.append(
                        f"{part.page.name} has {part.content.header[place]!r}, but demand and "
                        "stock do not both name locations, so all are planned as one. "
                        f"input.columns.{name}.location_id decides."
                    )
                    parts[at] = replace(part, layout=layout)

    def _name_the_unread(self) -> None:
        read = {part.page for parts in self.parts.values() for part in parts}
        for file in self._files:
            if file.name in self._causes or file.ending not in READABLE:
                cause = self._causes.get(file.name, "Only CSV, xlsx and Parquet files are.")
                self._account.note(f"{file.name} is not read. {cause}")
                continue
            try:
                for page in file.pages:
                    ignored = self._settings.input.ignore_files
                    name = f"{file.name}#{title(page)}" if title(page) else file.name
                    if page not in read and not any(fits(name, each) for each in ignored):
                        self._name_page(file, page, name)
            except InputError as refusal:
                self._account.note(f"{file.name} is not read. {refusal}")

    def _name_page(self, file: File, page: Page, name: str) -> None:
        absent = [table for table in EXPORTED.values() if table.name not in self.parts]
        scores = {table.name: file.score(page, table) for table in absent or [EXPORTED["items"]]}
        if title(page) and not any(score.filled for score in scores.values()):
            return
        fitting = [table for table in scores if scores[table].complete and scores[table].known > 1]
        fitting.sort(key=lambda table: -scores[table].known)
        near = get_close_matches(bare(title(page) or file.path.stem), INPUTS, n=1, cutoff=0.8)
        table = next((each for each in [*near, *fitting] if each not in self.parts), "TABLE")
        advice = (
            f"If it holds {'a table' if table == 'TABLE' else table}, set "
            f'input.files.{table} = "{name}"; if not, list it in input.ignore_files.'
        )
        self._account.note(f"{page.name} is not read. {self._causes.get(page.name, advice)}")
