"""The HTML report as PDF/A, through WeasyPrint."""

import base64
import datetime
import io
import re
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout

from evidence.ledger.entries import Table
from evidence.report.parts import in_parts
from evidence.report.second_core import SecondCore
from evidence.report.workbook import table_workbook
from evidence.storage.outputs import OutputError

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LEFT_ALONE = re.compile(r"(<(?:style|title|h1)\b.*?</(?:style|title|h1)>|<[^>]*>)", re.DOTALL)
_HANGUL_JOINT = re.compile(r"(?<=[가-힣])(?=[가-힣(\[‘])|(?<=[0-9A-Za-z)\]’%])(?=[가-힣])")


def render_pdf(
    html: str,
    date: datetime.date,
    tables: Sequence[Table],
    figures: frozenset[str] = frozenset(),
    second_core: SecondCore | None = None,
) -> bytes:
    """The PDF, with each table attached as a workbook. Every time stamp in it is `date`.

    `figures` are the addresses of the pictures that matplotlib drew. With `second_core`, a long
    report is laid out in parts.
    """
    printed = for_print(html)
    parts = None
    if second_core is not None:
        parts = in_parts(printed)
        if parts:
            second_core.start("evidence.report.printing")
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # its own long advice
            import weasyprint
    except OSError as error:
        raise OutputError(
            "The PDF needs the Pango library, which was not found. Install it:\n"
            "  Debian, Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
            "  macOS: brew install pango\n"
            "  Windows: in MSYS2, pacman -S mingw-w64-x86_64-pango\n"
            "Meanwhile, --format html works without it."
        ) from error
    from evidence.report import printing

    moment = datetime.datetime(date.year, date.month, date.day, tzinfo=datetime.UTC)
    attachments = [
        weasyprint.Attachment(
            url=_embedded(table_workbook(table, date)),
            url_fetcher=printing.fetcher(),
            name=f"{table.id}.xlsx",
            description=table.label,
            created=moment,
            modified=moment,
            relationship="Data",
        )
        for table in tables
    ]
    with printing.clock_at(date):
        try:
            if parts and second_core:
                return printing.print_in_parts(parts, figures, attachments, date, second_core)
            return printing.print_whole(printed, figures, attachments)
        except weasyprint.urls.FatalURLFetchingError as error:  # which is no Exception
            raise ValueError(
                f"a report fetches nothing; embed it with image() ({error})"
            ) from error


def _embedded(workbook: bytes) -> str:
    """With its type, which WeasyPrint would otherwise look up in the system's own table."""
    return f"data:{_XLSX};base64,{base64.b64encode(workbook).decode()}"


def for_print(html: str) -> str:
    """Without what is for the screen only, and without the links into that."""
    printed = re.sub("<!--screen-->.*?<!--/screen-->", "", html, flags=re.DOTALL)
    printed = re.sub('<a class="own"[^>]*>(.*?)</a>', r"\1", printed, flags=re.DOTALL)
    ids = set(re.findall(r' id="([^"]*)"', printed))

    def if_it_leads_somewhere(link: re.Match[str]) -> str:
        if link["target"] in ids:
            return link.group()
        return ""

    return _keep_words(re.sub(r' href="#(?P<target>[^"]*)"', if_it_leads_somewhere, printed))


def _keep_words(html: str) -> str:
    """WeasyPrint ignores `word-break: keep-all`, so word joiners hold Korean words together."""
    if not re.search("[가-힣]", html):
        return html
    pieces = _LEFT_ALONE.split(html)  # text, tag, text, tag and so on
    for index in range(0, len(pieces), 2):
        pieces[index] = _HANGUL_JOINT.sub("\u2060", pieces[index])
    return "".join(pieces)
