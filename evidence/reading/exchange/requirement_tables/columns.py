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
    Role(
        "statement",
        tr("Statement of compliance"),
        ("compliance statement", "applicant statement", "applicant's statement", "적합성 진술"),
    ),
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
        "para(graph)?(id|no|number)|조항번호",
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
_LINKED_TITLE = re.compile("summary|title|name|text")
_ID_WORD = re.compile(r"(\b|_)(id|no|nr|number)\b|[a-z](?-i:ID)$|#|순번|연번", re.IGNORECASE)
_PARAGRAPH = re.compile("para(graph)?|regulation|rule|clause|section|조항")
_NOT_OWN_ID = re.compile(r"parent|child|test|trace|link|source|case|hazard|상위|하위|시험")
_SAMPLE = 300  # rows whose content is looked at
# A sheet that is plainly a table of requirements outweighs one that may be a list of terms.
_PLAINLY = 5
_PERHAPS = 2

Texts = Callable[[Header], list[str]]  # the filled cells beneath a header


def find_header(grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The row that names the most roles, with one column for each where the file shows which."""
    rows = range(min(HEADER_WITHIN, len(grid.rows)))
    layouts = [_layout(grid, index, table, roles) for index in rows]
    complete = [layout for layout in layouts if layout.complete]
    if not complete:  # the likeliest row, for the refusal to name
        return max(layouts, key=_likeness_to_header, default=None)
    best = max(complete, key=lambda layout: len(layout.columns))
    has_plain_headers = all(is_certain(role, best.columns[role], table) for role in ("id", "text"))
    texts = _texts_in(grid, best.header_row)
    if has_plain_headers or any(map(obliges, texts(best.columns["text"]))):
        return replace(best, weight=_PLAINLY)
    return replace(best, weight=_PERHAPS)


def _likeness_to_header(layout: Layout) -> tuple[int, bool]:
    return len(layout.columns), len(layout.headers) > 2


def is_certain(role: str, header: Header, table: TableSource) -> bool:
    """Whether the package names the column, or its header says no more than its role."""
    name = squeeze(re.sub(r"\[.*\]$", "", header.name))
    within = next(known.within for known in ROLES if known.name == role)
    return role in table.columns or name in _PLAIN[role] or any(word in name for word in within)


def is_by_content(role: str, layout: Layout, table: TableSource) -> bool:
    """Whether its cells gave a column its role: its header is unknown, or one of several."""
    header = layout.columns[role]
    if role in table.columns:
        return False
    if is_certain(role, header, table):
        usable = [other for other in layout.headers if other not in layout.ignored(table)]
        return sum(is_certain(role, other, table) for other in usable) > 1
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
    """The columns that could have each role, if this row is the header."""
    headers = headers_of(grid.rows[index])
    texts = _texts_in(grid, index)
    usable = [header for header in headers if header not in set_aside(headers, table)]

    # 1. Plain headers, and those that the package names.
    candidates = match_roles(usable, roles, table.columns)
    if "text" not in table.columns:
        not_numbers = [header for header in candidates["text"] if "#" not in header.text]
        candidates["text"] = _likeliest_texts(not_numbers, texts)
    if "statement" not in table.columns:  # `Statement` alone may head the text
        others = [header for header in candidates["statement"] if header not in candidates["text"]]
        candidates["statement"] = others[:1]
    if "id" not in table.columns:
        candidates["id"] = _without_row_numbers(candidates["id"], texts)
    for role in LINKS:
        candidates[role] = _link_columns(candidates[role], role in table.columns)

    # 2. The headers that tools write.
    for role in _OF_TOOLS:
        if not candidates[role] and role not in table.columns:
            candidates[role] = _by_tool(role, _free(usable, candidates), headers, texts)

    # 3. The content.
    if candidates["id"] and not candidates["text"] and "text" not in table.columns:
        candidates["text"] = _text_by_content(_free(usable, candidates), texts)
    if candidates["text"] and not candidates["id"] and "id" not in table.columns:
        candidates["id"] = _id_by_content(_free(usable, candidates), texts)

    has_roles = all(candidates[role] for role in ("id", "text", *table.columns))
    has_filters = all(named(headers, name) for name in table.where)
    return Layout(grid, index, headers, candidates, has_roles and has_filters)


def _free(headers: list[Header], candidates: dict[str, list[Header]]) -> list[Header]:
    taken = {header for of_role in candidates.values() for header in of_role}
    return [header for header in headers if header not in taken]


def _of_tools(role: str, headers: list[Header]) -> list[Header]:
    """The headers that fit the likeliest of the tools' names for a role."""
    for pattern in _OF_TOOLS[role]:
        fitting = [header for header in headers if re.fullmatch(pattern, _name(header))]
        if fitting:
            return fitting
    return []


def _by_tool(role: str, free: list[Header], every: list[Header], texts: Texts) -> list[Header]:
    """Empty columns are passed over. Several ids are all returned, so that the user must choose."""
    if role == "parent" and is_doorstop(every):
        return [header for header in free if _name(header) == "links"][:1]
    if any(map(texts, every)):
        free = [header for header in free if texts(header)]
    fitting = _of_tools(role, free)
    if role == "text":
        return _likeliest_texts(fitting, texts)
    if role == "id":
        return fitting
    return fitting[:1]


def _link_columns(headers: list[Header], is_named: bool) -> list[Header]:
    """Of `Parent 1`, `Parent 2` and `Parent summary`, the first. Its fellows are read with it."""
    if len(headers) > 1 and not is_named:
        with_ids = [header for header in headers if not _LINKED_TITLE.search(key(header.text))]
        headers = with_ids or headers
        headers = [header for header in headers if _name(header) == "parentkey"] or headers
    if all(are_fellows(headers[0], header) for header in headers):
        return headers[:1]
    return headers


def are_fellows(one: Header, other: Header) -> bool:
    """Whether two headers are the same but for a number. Jira repeats a column for each link."""
    return squeeze(one.text).rstrip("0123456789") == squeeze(other.text).rstrip("0123456789")


def _without_row_numbers(headers: list[Header], texts: Texts) -> list[Header]:
    """Leaves out the columns that count 1, 2, 3, unless there is no other."""

    def counts_rows(header: Header) -> bool:
        cells = texts(header)
        return cells == [str(number) for number in range(1, len(cells) + 1)]

    return [header for header in headers if not counts_rows(header)] or headers


def _likeliest_texts(headers: list[Header], texts: Texts) -> list[Header]:
    """Of several columns, the one that is worded as requirements, or that is not their titles."""
    if len(headers) < 2:
        return headers
    worded = [header for header in headers if is_worded(texts(header))]
    if worded:
        return worded
    lengths = {header: sum(map(len, texts(header))) for header in headers}
    longest = max(headers, key=lambda header: lengths[header])
    others = [header for header in headers if header is not longest]
    titles = [text for header in others for text in texts(header)]
    are_short = sum(len(text.split()) for text in titles) <= 4 * len(titles)
    is_clear = all(1.5 * lengths[header] < lengths[longest] for header in others)
    if is_clear and are_short and not any(map(obliges, titles)):
        return [longest]
    return headers


def _text_by_content(free: list[Header], texts: Texts) -> list[Header]:
    """The columns that are worded as requirements, or else those of titles."""
    worded = [header for header in free if not is_remark(header.text) and is_worded(texts(header))]
    titles = [header for header in free if _TITLE.fullmatch(_name(header)) and texts(header)]
    return worded or titles


def _id_by_content(free: list[Header], texts: Texts) -> list[Header]:
    """The columns whose cells are short and all different, headed as an id or a paragraph."""
    unique = [header for header in free if _could_be_ids(texts(header))]
    candidates = [
        header
        for header in unique
        if len(header.text) < 30 and _ID_WORD.search(header.text)
        if not _NOT_OWN_ID.search(key(header.text))
    ]
    paragraphs = [header for header in unique if _PARAGRAPH.fullmatch(_name(header))]
    return _without_row_numbers(candidates or paragraphs, texts)


def _could_be_ids(cells: list[str]) -> bool:
    return bool(cells) and len(set(cells)) == len(cells) and max(map(len, cells)) < 60
