"""`package.yaml`, section by section. A bad section does not hide the problems of the others."""

import re
from dataclasses import dataclass
from typing import Annotated, TypeVar

from pydantic import AfterValidator, Field

from evidence.ledger.expression.parse import KEYWORDS
from evidence.ledger.registry import FINDINGS
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.reading.folder import PACKAGE, Folder
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.package.comments import Comment, read_comments
from evidence.reading.package.document import Date, Document
from evidence.reading.package.images import image_uri
from evidence.reading.package.includes import merge_includes
from evidence.reading.package.prose import Prose, ProseSource, parse_prose, read_prose
from evidence.reading.package.reasons import is_reason, is_undecided
from evidence.reading.package.requirement_list import read_requirements
from evidence.reading.package.requirements import Requirements
from evidence.reading.package.reviews import Review, read_reviews
from evidence.reading.text import key
from evidence.reading.yaml_file import Items, Keyed, Written, check_format, load_file

_SECTIONS = (
    "format", "document", "parameters", "analyses", "requirements", "verification", "claims",
    "include", "prose", "justifications", "confirmed",
)  # fmt: skip
_FIRST_LINE = Source(PACKAGE, 1)

_Section = TypeVar("_Section", Keyed, Items)
_Entry = TypeVar("_Entry", bound=Model)


class Claim(Model):
    """A figure from a supplier, a paper or an earlier report, to be recomputed."""

    value: Located
    stated: Located
    source: Words | None = None
    tolerance: Located | None = None


def _declared(code: str) -> str:
    if code not in FINDINGS:
        raise ValueError(f"'{code}' is not a finding; {suggestion(code, FINDINGS)}")
    return code


def _reason(text: str) -> str:
    if not is_reason(text) or is_undecided(text):
        raise ValueError(f"'{text}' is not a reason; say why the finding does not matter")
    return text


class Justification(Model):
    """The author's answer to a finding, which then no longer blocks."""

    finding: Annotated[str, AfterValidator(_declared)]
    about: Words  # an id, or the start of one
    reason: Annotated[str, AfterValidator(_reason)]
    only: Annotated[list[Words], OneOrMore] = Field(default_factory=list)  # rows, columns or parts


class Confirmation(Model):
    """A named person has checked second-hand figures against a named edition of the standard."""

    about: Located  # an id, or the start of one
    by: Words
    edition: Words
    date: Date | None = None
    stated: Located | None = None  # the figure that was checked


@dataclass(frozen=True)
class Package:
    """All that a package says, before anything is calculated."""

    folder: Folder
    document: Document | None  # None only where a problem says why
    parameters: Keyed
    analyses: Keyed
    requirements: Requirements
    claims: list[Claim]
    justifications: list[Justification]
    reviews: list[Review]
    comments: list[Comment]
    prose: list[Prose]
    confirmed: list[Confirmation]
    conclusion: Prose | None
    logo: str  # as a data URI


def read_package(folder: Folder, problems: Problems) -> Package:
    """Reads every section. What is wrong in one is added to `problems`, and the reading goes on."""
    top = _load(folder, problems)
    document = _read_document(top, problems)
    parameters = _section(top, "parameters", Keyed(top.source), problems)
    analyses = _section(top, "analyses", Keyed(top.source), problems)
    _check_names(parameters, analyses, problems)
    listed = _section(top, "requirements", Items(), problems)
    verification = _section(top, "verification", Keyed(top.source), problems)
    names = parameters.keys() | analyses.keys()
    requirements = read_requirements(listed, verification, folder, problems, names)
    if document and requirements.complete:
        _check_columns(document, requirements, problems)
    claims = _read_entries(top, "claims", Claim, problems)
    justifications = _read_entries(top, "justifications", Justification, problems)
    prose = _read_chapters(top, folder, problems)
    logo = ""
    if document and document.logo:
        with problems.gather():
            logo = image_uri(document.logo, folder, document.at("logo"))
    conclusion = None
    if document and document.conclusion:
        with problems.gather():
            conclusion = parse_prose(document.conclusion, document.conclusion.source, folder)
    confirmed = _read_entries(top, "confirmed", Confirmation, problems)
    reviews: list[Review] = []
    with problems.gather():
        reviews = read_reviews(folder)
    comments: list[Comment] = []
    with problems.gather():
        comments = read_comments(folder)
    return Package(
        folder=folder,
        document=document,
        parameters=parameters,
        analyses=analyses,
        requirements=requirements,
        claims=claims,
        justifications=justifications,
        reviews=reviews,
        comments=comments,
        prose=prose,
        confirmed=confirmed,
        conclusion=conclusion,
        logo=logo,
    )


def _load(folder: Folder, problems: Problems) -> Keyed:
    """`package.yaml`, with the files that it includes."""
    top = load_file(PACKAGE, folder, Source(PACKAGE), problems)
    if not isinstance(top, Keyed):
        raise refusal(_FIRST_LINE, "a package starts with 'format: 1' and a 'document' section")
    check_format(top, problems)
    merge_includes(top, folder, problems)
    for name in top.keys() - _SECTIONS:
        problems.add(top.at(name), f"'{name}' is not a key here; {suggestion(name, _SECTIONS)}")
    return top


def _section(top: Keyed, name: str, empty: _Section, problems: Problems) -> _Section:
    """The section, or `empty` if it is missing or has another shape than `empty`."""
    data = top.get(name)
    if isinstance(data, type(empty)):
        return data
    if data is not None:
        shape = "name: value"
        if isinstance(empty, Items):
            shape = "a list, each entry after '- '"
        problems.add(top.at(name), f"'{name}' has the wrong shape; write it as {shape}")
    empty.source = top.at(name)
    return empty


def _read_document(top: Keyed, problems: Problems) -> Document | None:
    if "document" not in top:
        problems.add(_FIRST_LINE, "'document' is missing; add its number, title, revision and date")
        return None
    try:
        return Document.read(top["document"], top.at("document"))
    except InputError as error:
        problems.extend(error.problems)
        return None


def _check_columns(document: Document, requirements: Requirements, problems: Problems) -> None:
    headers = requirements.headers()
    for name in document.columns:
        if key(name) not in map(key, headers):
            message = f"the requirements have no further column '{name}'"
            problems.add(name.source, f"{message}; {suggestion(name, headers)}")


def _read_entries(top: Keyed, name: str, model: type[_Entry], problems: Problems) -> list[_Entry]:
    entries = []
    for data in _section(top, name, Items(), problems):
        with problems.gather():
            entries.append(model.read(data, top.at(name)))
    return entries


def _read_chapters(top: Keyed, folder: Folder, problems: Problems) -> list[Prose]:
    if isinstance(top.get("prose"), Written):  # one file, in place of a list
        top["prose"] = Items([top["prose"]])
    chapters = []
    for given in _read_entries(top, "prose", ProseSource, problems):
        with problems.gather():
            chapters.append(read_prose(given, folder))
    return chapters


def name_problem(name: str) -> str:
    """Why `name` cannot stand in an expression, if it cannot."""
    if name in KEYWORDS:
        return f"'{name}' has its own meaning in expressions; choose another name"
    if not re.fullmatch(r"[^\W\d]\w*", name) or "π" in name:
        example = re.sub(r"\W+", "_", name).strip("_")
        if not example[:1].isalpha() or "π" in name:
            example = "wing_spar"
        return f"'{name}' cannot be a name; use letters, digits and _, as in {example}"
    return ""


def _check_names(parameters: Keyed, analyses: Keyed, problems: Problems) -> None:
    for section in (parameters, analyses):
        for name in section:
            message = name_problem(name)
            if message:
                problems.add(section.at(name), message)
    for name in parameters.keys() & analyses.keys():
        message = f"'{name}' is also the parameter at {parameters.at(name)}; rename one"
        problems.add(analyses.at(name), message)
