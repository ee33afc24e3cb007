"""`package.yaml`, section by section. A bad section does not hide the problems of the others."""

import re
from dataclasses import dataclass
from typing import Annotated, TypeVar

from pydantic import AfterValidator, Field

from evidence.ledger.expression.parse import KEYWORDS
from evidence.ledger.registry import FINDINGS
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import PACKAGE, Folder
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.package.document import Document
from evidence.reading.package.images import image_uri
from evidence.reading.package.includes import merge_includes
from evidence.reading.package.prose import Prose, ProseSource, read_prose
from evidence.reading.package.reasons import is_reason, is_undecided
from evidence.reading.package.requirement_list import read_requirements
from evidence.reading.package.requirements import Requirements
from evidence.reading.package.reviews import Review, read_reviews
from evidence.reading.yaml_file import Items, Keyed, Written, check_format, load_file

_SECTIONS = (
    "format", "document", "parameters", "analyses", "requirements", "verification", "claims",
    "include", "prose", "justifications",
)  # fmt: skip

_Section = TypeVar("_Section", Keyed, Items)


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


@dataclass(frozen=True)
class Package:
    folder: Folder
    document: Document | None  # None only where a problem says why
    parameters: Keyed
    analyses: Keyed
    requirements: Requirements
    claims: list[Claim]
    justifications: list[Justification]
    reviews: list[Review]
    prose: list[Prose]
    logo: str  # as a data URI


def read_package(folder: Folder, problems: Problems) -> Package:
    start, loaded = Source(PACKAGE, 1), load_file(PACKAGE, folder, Source(PACKAGE), problems)
    if not isinstance(loaded, Keyed):
        raise refusal(start, "a package starts with 'format: 1' and a 'document' section")
    top = loaded
    check_format(top, problems)
    merge_includes(top, folder, problems)
    for name in top.keys() - _SECTIONS:
        problems.add(top.at(name), f"'{name}' is not a key here; {suggestion(name, _SECTIONS)}")

    def section(name: str, empty: _Section) -> _Section:
        data, empty.source = top.get(name), top.at(name)
        if isinstance(data, type(empty)):
            return data
        if data is not None:
            shape = "a list, each entry after '- '" if isinstance(empty, Items) else "name: value"
            problems.add(top.at(name), f"'{name}' has the wrong shape; write it as {shape}")
        return empty

    document = None
    with problems.gather():
        if "document" not in top:
            raise refusal(start, "'document' is missing; add its number, title, revision and date")
        document = Document.read(top["document"], top.at("document"))
    parameters, analyses = section("parameters", Keyed(start)), section("analyses", Keyed(start))
    _check_names(parameters, analyses, problems)
    listed, verification = section("requirements", Items()), section("verification", Keyed(start))
    names = parameters.keys() | analyses.keys()
    requirements = read_requirements(listed, verification, folder, problems, names)
    claims = []
    for entry in section("claims", Items()):
        with problems.gather():
            claims.append(Claim.read(entry, top.at("claims")))
    justifications = []
    for entry in section("justifications", Items()):
        with problems.gather():
            justifications.append(Justification.read(entry, top.at("justifications")))

    prose, logo = [], ""
    if isinstance(top.get("prose"), Written):
        top["prose"] = Items([top["prose"]])
    for entry in section("prose", Items()):
        with problems.gather():
            prose.append(read_prose(ProseSource.read(entry, top.at("prose")), folder))
    if document and document.logo:
        with problems.gather():
            logo = image_uri(document.logo, folder, document.at("logo"))
    reviews: list[Review] = []
    with problems.gather():
        reviews = read_reviews(folder)
    return Package(
        folder,
        document,
        parameters,
        analyses,
        requirements,
        claims,
        justifications,
        reviews,
        prose,
        logo,
    )


def name_problem(name: str) -> str:
    """Why `name` cannot stand in an expression, if it cannot."""
    if name in KEYWORDS:
        return f"'{name}' has its own meaning in expressions; choose another name"
    if not re.fullmatch(r"[^\W\d]\w*", name) or "π" in name:
        better = re.sub(r"\W+", "_", name).strip("_")
        example = better if better[:1].isalpha() and "π" not in name else "wing_spar"
        return f"'{name}' cannot be a name; use letters, digits and _, as in {example}"
    return ""


def _check_names(parameters: Keyed, analyses: Keyed, problems: Problems) -> None:
    for section in (parameters, analyses):
        for name in section:
            if message := name_problem(name):
                problems.add(section.at(name), message)
    for name in parameters.keys() & analyses.keys():
        message = f"'{name}' is also the parameter at {parameters.at(name)}; rename one"
        problems.add(analyses.at(name), message)
