"""Which row of a table of requirements is its header, and which column has which role.

A plain header, such as `ID` or `Text`, comes first. Then come those that tools write, and last
the content. So a column that a tool adds to an export never displaces one that a person headed.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from evidence.ledger.words import tr
from evidence.reading.exchange.requirement_words import is_remark, obliges
from evidence.reading.means import USUAL_NAME
from evidence.reading.tables.grid import Grid
from evidence.reading.tables.headers import Header, Role, headers_of, match_roles, named, squeeze
from evidence.reading.tables.layout import HEADER_WITHIN, Layout, set_aside
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key

LINKS = ("parent", "children")
ROLES = (
    Role(
        "id",
        tr("Identifier"),
        ("requirement id", "req id", "uid", "요구사항 id", "요구도 id", "요구사항 번호", "식별자",
         "번호"),
        required=True,
    ),
    Role(
        "text",
        tr("Text"),
        ("requirement", "requirement text", "description", "statement", "object text",
         "요구사항", "요구도", "요구조건", "내용", "요구사항 내용"),
        required=True,
    ),
    Role("parent", tr("Parent"), ("derived from",), within=("parent", "상위")),
    Role("children", tr("Children")),
    Role("source", tr("Source"), ("reference", "출처", "근거")),
    Role("means", tr("Means of compliance"), ("moc", "입증 방법", "검증 방법")),
    Role("criterion", tr("Criterion"), ("판정 기준",), within=("criterion",)),
    Role("not_applicable", tr("Not applicable"), ("해당 없음",)),
)  # fmt: skip
_PLAIN = {role.name: set(map(squeeze, (role.name, role.label, *role.headers))) for role in ROLES}
_PLAIN["children"] = set()
# As `_name` spells them, the likeliest first.
_OF_TOOLS = {
    "id": (
        "(requirements?|req)(id|identifier|key|code|no|number)|uid",
        "요구(사항|도|조건)(고유|식별)?(번호|코드|아이디)",
        "(ie)?puid",
        "object(identifier|id)|issuekey|이슈키|workitemid|itemid|documentkey|reqifforeignid",
        "key|globalid|absolutenumber|issueid|(고유|식별|관리)번호|기능id|아이디",
    ),
    "text": (
        "(requirements?|req|shall)(text|statement|description|wording)s?",
        "primarytext|reqiftext|contents|requirements",
        "(요구사항|요구도|기능)?(상세|세부)?(설명|내용)",
        "요구사항정의|정의",
    ),
    "parent": ("upstream(ids?|items?|links?|relationships?|requirements?)?|linkedworkitems",),
    "children": (
        "child(ren|ids?|requirements?|links?)|하위(요구사항)?(id)?",
        "downstream(ids?|items?|links?|relationships?|requirements?)?",
    ),
    "means": (USUAL_NAME, "verification|validationmethods?"),
}
_TITLE = re.compile(
    "summary|title|name|(requirement|req)(name|title)|요약|제목|(요구사항|기능)명칭?"
)
_ID_WORD = re.compile(r"(\b|_)(id|no|nr|number)\b|[a-z](?-i:ID)$|#|순번|연번", re.IGNORECASE)
_NOT_OWN_ID = re.compile(r"parent|child|test|trace|link|source|case|hazard|상위|하위|시험")
_SAMPLE = 300  # rows whose content is looked at
# A sheet that is plainly a table of requirements outweighs one that may be a list of terms.
_PLAINLY, _PERHAPS = 5, 2

Texts = Callable[[Header], list[str]]  # the filled cells beneath a header


def find_header(grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The row that names the most roles, with one column for each where the file shows which."""
    rows = range(min(HEADER_WITHIN, len(grid.rows)))
    layouts = [_layout(grid, index, table, roles) for index in rows]
    best = max(layouts, key=lambda own: (own.complete, len(own.columns)), default=None)
    if best is None or not best.complete:
        return max(layouts, key=lambda own: (len(own.columns), len(own.headers) > 2), default=None)
    columns = best.columns
    is_plain = all(is_certain(role, columns[role], table) for role in ("id", "text"))
    is_worded = any(map(obliges, _texts_in(grid, best.header_row)(columns["text"])))
    return replace(best, weight=_PLAINLY if is_plain or is_worded else _PERHAPS)


def is_certain(role: str, header: Header, table: TableSource) -> bool:
    """Whether the package names the column, or its header says no more than its role."""
    name = squeeze(re.sub(r"\[.*\]$", "", header.name))
    within = next(own.within for own in ROLES if own.name == role)
    return role in table.columns or name in _PLAIN[role] or any(word in name for word in within)


def is_by_content(role: str, layout: Layout, table: TableSource) -> bool:
    """Whether its cells gave a column its role: its header is unknown, or one of several."""
    header = layout.columns[role]
    if role in table.columns:
        return False
    if is_certain(role, header, table):
        usable = [own for own in layout.headers if own not in layout.ignored(table)]
        return sum(is_certain(role, own, table) for own in usable) > 1
    return not _of_tools(role, [header])


def is_doorstop(headers: Sequence[Header]) -> bool:
    """Whether these are the columns of Doorstop, in which `links` are the parents."""
    names = set(map(_name, headers))
    return "uid" in names and not names.isdisjoint(("level", "normative", "derived"))


def is_worded(texts: Sequence[str]) -> bool:
    """Whether most of a column's cells are worded as requirements."""
    return 2 * sum(map(obliges, texts)) > len(texts)


def _name(header: Header) -> str:
    """Jira writes `Custom field (Requirement ID)`, and people write `Req #`."""
    text = re.sub(r"(?i)^(?:custom field|사용자 ?정의 필드) ?\((.*)\)$", r"\1", header.text)
    return squeeze(re.sub(r"(?<=.)\(.*\)$", "", text).replace("#", "no"))


def _texts_in(grid: Grid, header_row: int) -> Texts:
    def texts(header: Header) -> list[str]:
        rows = grid.rows[header_row + 1 : header_row + 1 + _SAMPLE]
        cells = (row[header.index] for row in rows if header.index < len(row))
        return [cell.text for cell in cells if cell.text]

    return texts


def _layout(grid: Grid, index: int, table: TableSource, roles: Sequence[Role]) -> Layout:
    headers, texts = headers_of(grid.rows[index]), _texts_in(grid, index)
    usable = [header for header in headers if header not in set_aside(headers, table)]
    found = match_roles(usable, roles, table.columns)
    if "text" not in table.columns:
        found["text"] = _likeliest_texts([h for h in found["text"] if "#" not in h.text], texts)
    if "id" not in table.columns and len(found["id"]) > 1:
        found["id"] = [h for h in found["id"] if not _counts_rows(texts(h))] or found["id"]
    for role in LINKS:
        found[role] = _link_columns(found[role], role in table.columns)
    for role in (role for role in _OF_TOOLS if not found[role] and role not in table.columns):
        found[role] = _by_tool(role, _free(usable, found), headers, texts)
    if found["id"] and not found["text"] and "text" not in table.columns:
        found["text"] = _text_by_content(_free(usable, found), texts)
    if found["text"] and not found["id"] and "id" not in table.columns:
        found["id"] = _id_by_content(_free(usable, found), texts)
    complete = all(found[role] for role in ("id", "text", *table.columns))
    complete = complete and all(named(headers, name) for name in table.where)
    return Layout(grid, index, headers, found, complete)


def _free(headers: list[Header], found: dict[str, list[Header]]) -> list[Header]:
    taken = {header for own in found.values() for header in own}
    return [header for header in headers if header not in taken]


def _of_tools(role: str, headers: list[Header]) -> list[Header]:
    for pattern in _OF_TOOLS[role]:
        if found := [header for header in headers if re.fullmatch(pattern, _name(header))]:
            return found
    return []


def _by_tool(role: str, free: list[Header], every: list[Header], texts: Texts) -> list[Header]:
    if role == "parent" and is_doorstop(every):
        return [header for header in free if _name(header) == "links"][:1]
    filled = [header for header in free if texts(header)]
    found = _of_tools(role, filled if any(map(texts, every)) else free)
    if role == "text":
        return _likeliest_texts(found, texts)
    return found if role == "id" else found[:1]


def _link_columns(found: list[Header], is_named: bool) -> list[Header]:
    """Of `Parent 1`, `Parent 2` and `Parent summary`, the first. Its fellows are read with it."""
    if len(found) > 1 and not is_named:
        found = [h for h in found if not re.search("summary|title|name|text", key(h.text))] or found
        found = [header for header in found if _name(header) == "parentkey"] or found
    return found[:1] if all(are_fellows(found[0], header) for header in found) else found


def are_fellows(one: Header, other: Header) -> bool:
    """Whether two headers are the same but for a number. Jira repeats a column for each link."""
    return squeeze(one.text).rstrip("0123456789") == squeeze(other.text).rstrip("0123456789")


def _counts_rows(texts: list[str]) -> bool:
    return texts == [str(number) for number in range(1, len(texts) + 1)]


def _likeliest_texts(found: list[Header], texts: Texts) -> list[Header]:
    """Of several columns, the one that is worded as requirements, or that is not their titles."""
    if len(found) < 2:
        return found
    if worded := [header for header in found if is_worded(texts(header))]:
        return worded
    lengths = {header: sum(map(len, texts(header))) for header in found}
    longest = max(found, key=lengths.__getitem__)
    others = [header for header in found if header is not longest]
    titles = [text for header in others for text in texts(header)]
    are_short = sum(len(text.split()) for text in titles) <= 4 * len(titles)
    is_clear = all(1.5 * lengths[header] < lengths[longest] for header in others)
    return [longest] if is_clear and are_short and not any(map(obliges, titles)) else found


def _text_by_content(free: list[Header], texts: Texts) -> list[Header]:
    worded = [h for h in free if not is_remark(h.text) and is_worded(texts(h))]
    return worded or [h for h in free if _TITLE.fullmatch(_name(h)) and texts(h)]


def _id_by_content(free: list[Header], texts: Texts) -> list[Header]:
    """The columns headed as some id or number whose cells are short and all different."""
    found = []
    for header in (own for own in free if len(own.text) < 30 and _ID_WORD.search(own.text)):
        cells = texts(header)
        are_ids = cells and len(set(cells)) == len(cells) and max(map(len, cells)) < 60
        if are_ids and not _NOT_OWN_ID.search(key(header.text)):
            found.append(header)
    return [header for header in found if not _counts_rows(texts(header))] or found
