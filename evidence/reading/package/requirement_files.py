"""The tables, ReqIF files and rule texts that a package lists under `requirements`."""

from collections.abc import Container
from dataclasses import replace
from typing import TYPE_CHECKING

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.exchange.further_means import further_means, may_be_several
from evidence.reading.exchange.requirement_tables.doubts import table_findings
from evidence.reading.exchange.requirement_tables.headings import AS_HEADING
from evidence.reading.exchange.requirement_tables.links import (
    Link,
    ids_with_no_parent,
    table_links,
)
from evidence.reading.exchange.requirement_tables.read import (
    RequirementTable,
    Tabled,
    read_requirement_table,
)
from evidence.reading.exchange.requirement_tables.unselected import unselected_children
from evidence.reading.exchange.requirement_words import Direction
from evidence.reading.exchange.rule_texts.rules import squeezed
from evidence.reading.folder import Folder, file_name
from evidence.reading.markup import MOST_UNPACKED
from evidence.reading.means import read_means
from evidence.reading.package.family import Family
from evidence.reading.package.requirements import Import, Requirement, Requirements
from evidence.reading.yaml_file import Keyed, Written

if TYPE_CHECKING:  # the reader of ReqIF is slow to import, and most packages do not need it
    from evidence.reading.exchange.reqif.read import Imported

_REQIF_ENDINGS = (".reqif", ".reqifz")
_XML_ENDINGS = (".xml", ".zip")  # a rule text or ReqIF, by its content


class RequirementFiles:
    """Reads the files into `requirements`. Links come last, when every id is known."""

    def __init__(self, requirements: Requirements, folder: Folder, names: Container[str]) -> None:
        self.requirements = requirements
        self.folder = folder
        self.names = names  # of the package's parameters and analyses
        self.tables: dict[int, Tabled] = {}  # by their places in `requirements.imports`
        self.reqif_files: list[Imported] = []
        self.rule_ids: dict[str, str] = {}  # those from rule texts, by their squeezed spellings

    def read(self, entry: Keyed, at: Source) -> list[Keyed]:
        """The requirements in the file that an entry names, as if the package wrote them."""
        file = entry["file"]
        if isinstance(file, Written) and file.lower().endswith(_XML_ENDINGS):
            return self._read_rule_text(file, entry, at) or self._read_reqif(entry, at)
        if str(file).lower().endswith(_REQIF_ENDINGS):
            return self._read_reqif(entry, at)
        tabled = read_requirement_table(RequirementTable.read(entry, at), self.folder)
        imports = self.requirements.imports
        self.tables[len(imports)] = tabled
        imports.append(Import(tabled.records.source, 0, {}))  # `finish_tables` counts its rows
        self.requirements.columns |= tabled.columns
        self.requirements.other_cells |= tabled.other_cells
        self.requirements.without_parent |= ids_with_no_parent(tabled.records)
        return tabled.entries

    def _read_rule_text(self, file: Written, entry: Keyed, at: Source) -> list[Keyed]:
        """The requirements of a rule text, or none if the file is not one."""
        from evidence.reading.exchange.rule_texts.files import find_rule_text
        from evidence.reading.exchange.rule_texts.read import read_rule_text
        from evidence.reading.exchange.rule_texts.settings import RuleTextSource

        name = file_name(file)
        text = find_rule_text(self.folder.read(file, entry.at("file"), MOST_UNPACKED), name)
        if text is None:
            if entry.keys() & {"depth", "parts", "subparts", "paragraphs"}:
                message = "it is neither EASA's eRules XML nor the eCFR's XML; download it again"
                raise refusal(Source(name), message)
            return []
        rules = read_rule_text(text, RuleTextSource.read(entry, at))
        requirements = self.requirements
        requirements.findings += rules.findings
        for id, cells in rules.other_cells.items():
            covered = cells.keys() - rules.unreviewed_cells.get(id, ())
            requirements.columns[id] = cells
            requirements.other_cells[id] = {header: cells[header] for header in covered}
            requirements.context[id] = cells.get("Context", "")
        requirements.unreviewed_cells |= rules.unreviewed_cells
        requirements.own_duties |= rules.own_duties
        requirements.without_parent |= rules.tops
        requirements.imports.append(Import(Source(name), len(rules.entries), dict(rules.left_out)))
        self.rule_ids |= {squeezed(id): id for id in rules.other_cells}
        return rules.entries

    def id_meant(self, written: str) -> str:
        """The id of a rule, however its spaces are typed. Any other id stays as it is."""
        if written in self.requirements.by_id:
            return written
        return self.rule_ids.get(squeezed(written), written)

    def check_depth(self, id: str, at: Source) -> None:
        """Refuses the id of a lettered paragraph whose rule is not split that far."""
        above, bracket, _ = id.rpartition("(")
        while bracket and self.requirements.is_unknown(id):
            if whole := self.rule_ids.get(squeezed(above)):
                if not any(other.startswith(f"{whole}(") for other in self.rule_ids.values()):
                    message = f"there is no requirement '{id}', since {whole} is not split"
                    raise refusal(
                        at, f"{message}; give its file a greater 'depth', or name {whole}"
                    )
                return
            above, bracket, _ = above.rpartition("(")

    def _read_reqif(self, entry: Keyed, at: Source) -> list[Keyed]:
        from evidence.reading.exchange.reqif.read import read_reqif
        from evidence.reading.exchange.reqif.settings import ReqifSource

        requirements = self.requirements
        given = ReqifSource.read(entry, at)
        imported = read_reqif(given, self.folder, self.names)
        self.reqif_files.append(imported)
        ids = tuple(str(entry["id"]) for entry in imported.entries)
        for finding in imported.findings:
            if finding.blocks and not finding.on_requirements:  # so it bears on them all
                requirements.findings.append(replace(finding, requirements=ids))
            else:
                requirements.findings.append(finding)
        requirements.pictures |= imported.pictures
        requirements.pictures_by_path |= imported.pictures_by_path
        requirements.columns |= imported.columns
        requirements.other_cells |= imported.other_cells
        requirements.links += imported.links
        source = Source(file_name(given.file))
        requirements.imports.append(Import(source, len(imported.entries), dict(imported.left_out)))
        return imported.entries

    def add_means(self) -> None:
        """Gives a requirement all the means in its file, unless the package has given it some."""
        by_id = self.requirements.by_id
        files: list[Tabled | Imported] = [*self.tables.values(), *self.reqif_files]
        for file in files:
            further = further_means(file.other_cells)
            for id in filter(by_id.__contains__, file.other_cells):
                requirement = by_id[id]
                if requirement.means and requirement.at("means").file.endswith((".yaml", ".yml")):
                    continue
                named = [*requirement.means, *file.means.get(id, ()), *further.means.get(id, ())]
                means = read_means(named)
                if means != requirement.means:
                    by_id[id] = requirement.model_copy(update={"means": means})
                if id in further.unclear:
                    self._doubt_means(by_id[id], *further.unclear[id])

    def _doubt_means(self, requirement: Requirement, header: str, text: str) -> None:
        """It matters where there may be several, and no document is there to show them all."""
        shows_all = any(entry.file and not entry.means for entry in requirement.evidence)
        if (requirement.means or may_be_several(text)) and not shows_all:
            message = tr(
                "‘{text}’ under ‘{header}’ may be means of {id}, and was not understood.",
                text=text[:100],
                header=header,
                id=requirement.id,
            )
            finding = Finding("means-not-read", "", message, requirement.at(), str(requirement.id))
            self.requirements.findings.append(finding)

    def pass_down_reasons(self) -> None:
        """If a rule does not apply, nor do its paragraphs that have nothing of their own."""
        by_id = self.requirements.by_id
        for id in filter(by_id.__contains__, self.rule_ids.values()):  # a rule comes first
            paragraph = by_id[id]
            has_own = [paragraph.not_applicable, paragraph.criterion, paragraph.evidence]
            if paragraph.parents and not any([*has_own, paragraph.tests]):
                rule = by_id.get(paragraph.parents[0])
                if rule and rule.not_applicable:
                    reason = {"not_applicable": rule.not_applicable}
                    by_id[id] = paragraph.model_copy(update=reason)

    def add_parents(self) -> None:
        """Gives each requirement the parents that the files name."""
        requirements = self.requirements
        by_id = requirements.by_id
        self._respell_parents()
        family = self._family()
        for id in family.parents.keys() & by_id.keys():
            parents = [*(by_id[id].parent or ()), *family.parents[id]]
            by_id[id] = by_id[id].model_copy(update={"parent": parents})
        for id, names in family.outside.items():
            requirements.outside[id] = list(dict.fromkeys(names))
        requirements.findings += family.findings()
        for tabled in self.tables.values():
            outside = tabled.given.outside
            requirements.findings += unselected_children(tabled.records, by_id.keys(), outside)
        if len(self.reqif_files) > 1:
            from evidence.reading.exchange.reqif.read import links_between_files

            requirements.findings += links_between_files(self.reqif_files)

    def _respell_parents(self) -> None:
        by_id = self.requirements.by_id
        for id, requirement in by_id.items():
            written = requirement.parent or []
            meant = [Written(self.id_meant(parent), parent.source) for parent in written]
            if meant != written:
                by_id[id] = requirement.model_copy(update={"parent": meant})

    def _family(self) -> Family:
        ids = dict.fromkeys([*self.requirements.by_id, *self.requirements.refused]).keys()
        family = Family(ids)
        for tabled in self.tables.values():
            for link in table_links(tabled.records, ids):
                family.add(link, tabled.given.outside)
        for imported in self.reqif_files:
            for child, parent in imported.parents:
                link = Link(child, parent, Direction.UP, is_certain=True)
                family.add(link, imported.given.outside, imported.given.prefix)
        return family

    def finish_tables(self, verified: Container[str]) -> None:
        """Leaves out the headings that nothing uses, and raises the doubts about each table.

        `verified` are the ids under the package's `verification`.
        """
        requirements = self.requirements
        by_id = requirements.by_id
        pairs = {(id, parent) for id in by_id for parent in by_id[id].parents}
        for place, tabled in self.tables.items():
            self._finish_table(tabled, pairs, verified)
            requirements.imports[place] = _counted(tabled)
        requirements.findings = [
            replace(finding, requirements=tuple(id for id in finding.requirements if id in by_id))
            for finding in requirements.findings
        ]

    def _finish_table(
        self, tabled: Tabled, pairs: set[tuple[str, str]], verified: Container[str]
    ) -> None:
        by_id = self.requirements.by_id
        records = tabled.records
        # Ids are sought before any heading goes: one with a child in an unread column stays.
        doubts = list(table_findings(records, by_id.keys(), pairs, self.names))
        used = {id for pair in pairs for id in pair}
        for doubt in doubts:
            if doubt.blocks:
                used.update(doubt.on_requirements)
        unused = [id for id in tabled.headings if id not in used and id not in verified]
        for id in unused:
            by_id.pop(id, None)
        remarks_before = len(records.remarks)
        records.leave_out([tabled.headings[id] for id in unused], AS_HEADING, harmless=True)
        for finding in [*tabled.findings, *doubts, *records.remarks[remarks_before:]]:
            if not finding.requirement or finding.requirement in by_id:
                self.requirements.findings.append(finding)


def _counted(tabled: Tabled) -> Import:
    records = tabled.records
    left_out = {}
    if len(records.layout.body) > len(records):
        left_out[tr("other rows")] = len(records.layout.body) - len(records)
    return Import(records.source, len(records), left_out)
