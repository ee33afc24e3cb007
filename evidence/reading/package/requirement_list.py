"""Reads `requirements` and `verification` into one list, and checks its ids and parents."""

from collections.abc import Container, Sequence
from graphlib import CycleError, TopologicalSorter

from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.exchange.other_cells import is_bookkeeping
from evidence.reading.folder import Folder, file_name
from evidence.reading.package.evidence_files import read_evidence_file
from evidence.reading.package.requirement_files import RequirementFiles
from evidence.reading.package.requirements import Requirement, Requirements, Verification
from evidence.reading.tables.records import quoted
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_REQUIREMENTS = 100_000
_MOST_SUGGESTIONS = 20  # looking for a similar id is slow


def read_requirements(
    listed: Items, verification: Keyed, folder: Folder, problems: Problems, names: Container[str]
) -> Requirements:
    """`names` are those of the parameters and analyses, by which an unread criterion is known."""
    requirements = Requirements()
    files = RequirementFiles(requirements, folder, names)
    for entry in listed:
        entries = _entries(entry, listed.source, files, problems)
        if len(requirements.by_id) + len(entries) > MOST_REQUIREMENTS:
            message = f"there are more than {MOST_REQUIREMENTS:,} requirements; split the package"
            raise refusal(listed.source, message)
        for data in entries:
            with problems.gather():
                _add(data, listed.source, requirements)
    for id, data in verification.items():
        at = verification.at(id)
        with problems.gather():
            files.check_depth(files.id_meant(id), at)
            _add_verification(files.id_meant(id), Verification.read(data, at), at, requirements)
    files.add_means()
    files.add_parents()
    files.pass_down_reasons()
    _check_parents(requirements, problems)
    _check_loops(requirements, problems)
    files.finish_tables(verification)
    _add_written_columns(requirements, problems)
    _read_documents(requirements, folder, problems)
    return requirements


def _entries(
    entry: Data, at: Source, files: RequirementFiles, problems: Problems
) -> Sequence[Data]:
    """The entry itself, or the requirements in the file that it names."""
    if not isinstance(entry, Keyed) or "file" not in entry:
        return [entry]
    try:
        return files.read(entry, at)
    except InputError as error:
        problems.extend(error.problems)
        files.requirements.complete = False
        return []


def _add(data: Data, at: Source, requirements: Requirements) -> None:
    try:
        requirement = Requirement.read(data, at)
        if requirement.id in requirements.by_id:
            first = requirements.by_id[requirement.id]
            raise refusal(
                requirement.id.source,
                f"the id '{requirement.id}' is already used at {first.id.source}; change one, "
                "or give a ReqIF file or a rule text a 'prefix'",
            )
    except InputError:
        if isinstance(data, Keyed):
            _note_refused(data, requirements)
        raise
    requirements.by_id[str(requirement.id)] = requirement


def _note_refused(data: Keyed, requirements: Requirements) -> None:
    """Its id must not be reported as unknown, and its criterion is still checked."""
    requirements.refused.add(str(data.get("id")))
    criterion = data.get("criterion")
    if isinstance(criterion, Written) and criterion:
        requirements.unattached.append(criterion)


def _add_verification(
    id: str, verification: Verification, at: Source, requirements: Requirements
) -> None:
    if id not in requirements.by_id:
        if verification.criterion:
            requirements.unattached.append(verification.criterion)
        if requirements.is_unknown(id):
            hint = suggestion(id, requirements.by_id)
            raise refusal(at, f"there is no requirement '{id}'; {hint}")
        return
    requirement = requirements.by_id[id]
    given = {name: value for name, value in verification if value}
    for name in given:
        if getattr(requirement, name):
            message = f"{id} already has its '{name}' at {requirement.at(name)}; keep one"
            raise refusal(verification.at(name), message)
    requirements.by_id[id] = requirement.joined_with(verification, given)


def _check_parents(requirements: Requirements, problems: Problems) -> None:
    for id, requirement in requirements.by_id.items():
        for parent in filter(requirements.is_unknown, requirement.parent or ()):
            hint = "correct it"
            if len(problems) < _MOST_SUGGESTIONS:
                hint = suggestion(parent, (other for other in requirements.by_id if other != id))
            message = f"the parent '{parent}' is not a requirement; {hint}"
            if not parent.source.file.endswith((".yaml", ".yml")):
                message += f"; if it is not in the package, add outside: [{quoted(parent)}]"
            problems.add(parent.source, message)


def _check_loops(requirements: Requirements, problems: Problems) -> None:
    parents = {id: requirement.parents for id, requirement in requirements.by_id.items()}
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        _, downward = error.args
        loop = list(reversed(downward))
        message = f"the parents form a loop, {' -> '.join(loop)}; remove one 'parent'"
        problems.add(requirements.by_id[loop[0]].at("parent"), message)


def _add_written_columns(requirements: Requirements, problems: Problems) -> None:
    """The package may fill further cells of a row. It may not replace one."""
    for id, requirement in requirements.by_id.items():
        for header, text in requirement.columns.items():
            row = requirements.columns.setdefault(id, {})
            if row.get(header):
                message = f"{id} already has its '{header}' at {requirement.id.source}; keep one"
                problems.add(requirement.at("columns"), message)
            row[header] = text
            if not is_bookkeeping(header):
                requirements.other_cells.setdefault(id, {})[header] = " ".join(text.split())


def _read_documents(requirements: Requirements, folder: Folder, problems: Problems) -> None:
    """Hashes each evidence document once. An empty one keeps its requirements open."""
    empty = set()
    for id, requirement in requirements.by_id.items():
        for written in requirement.files:
            name = file_name(written)
            if name not in requirements.documents:
                with problems.gather():
                    document = read_evidence_file(written, folder)
                    requirements.documents[name] = document.first_hash
                    requirements.full_documents[name] = document.full_hash
                    if document.is_empty:
                        empty.add(name)
            if name in empty:
                message = tr("The document ‘{name}’ is empty, so it shows nothing.", name=name)
                finding = Finding("empty-document", "", message, written.source, id)
                requirements.findings.append(finding)
