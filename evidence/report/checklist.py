"""What the templates need for the checklist: its further columns, documents and comments."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote

from evidence.compliance.assessment import Assessment
from evidence.compliance.cited import CitedPackage
from evidence.compliance.register import Registered, identity
from evidence.compliance.verdicts import Verdict
from evidence.reading.package.comments import Comment
from evidence.reading.package.evidence_entries import Evidence
from evidence.reading.package.reviews import Review
from evidence.reading.text import key

# Widths, in characters of a table's font
_UPRIGHT_PAGE = 108
_TURNED_PAGE = 160
_WIDEST = 26
_PADDING = 4


class Matrix(NamedTuple):
    """The layout of the compliance matrix. `shares` of its width are in per cent."""

    shares: list[float]
    is_turned: bool
    least: int  # characters that it needs on a screen


class _Column(NamedTuple):
    least: int  # below this, a word would break
    wanted: int


def _column(header: str, cells: Iterable[str], widest: int = _WIDEST) -> _Column:
    texts = [header, *cells]
    longest_word = max((len(word) for text in texts for word in text.split()), default=0)
    least = min(longest_word, _WIDEST - _PADDING) + _PADDING
    return _Column(least, max(least, min(max(map(len, texts)) + _PADDING, widest)))


class Checklist:
    """`printed` are the headers of the columns that the package has chosen for the PDF."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        listed = assessment.grounds.listed
        headers = listed.headers()
        chosen = dict.fromkeys(map(key, assessment.document.columns))
        self.printed = [header for name in chosen for header in headers if key(header) == name]
        self.has_statements = any(own.statement for own in listed.by_id.values())
        self.documents = list(assessment.register.values())
        self.unanswered = [comment for comment in assessment.comments if not comment.answers]
        self._rejections = defaultdict(list)
        for review in assessment.reviews:
            if review.decision == "reject":
                self._rejections[str(review.id)].append(review)
        self._comments = defaultdict(list)
        for comment in assessment.comments:
            self._comments[comment.remark.about].append(comment)

    def cells(self, id: str) -> dict[str, str]:
        """The filled cells of a requirement in the further columns."""
        return self._assessment.grounds.listed.cells(id)

    def matrix(self) -> Matrix:
        """Each column first gets room for its longest word. The rest goes to the longer texts."""
        columns = self._columns()
        least = sum(column.least for column in columns)
        wanted = sum(column.wanted for column in columns)
        is_long = len(self._assessment.verdicts) > 5
        has_further = bool(self.printed or self.has_statements)
        is_turned = least > _UPRIGHT_PAGE or (
            is_long and has_further and wanted > 1.25 * _UPRIGHT_PAGE
        )
        page = _TURNED_PAGE if is_turned else _UPRIGHT_PAGE
        part = min(1, max(0, page - least) / max(1, wanted - least))
        widths = [column.least + part * (column.wanted - column.least) for column in columns]
        return Matrix([100 * width / sum(widths) for width in widths], is_turned, least)

    def _columns(self) -> list[_Column]:
        verdicts = self._assessment.verdicts.values()
        requirements = [verdict.requirement for verdict in verdicts]
        columns = [
            _column("Id", [own.id.replace(" ", "_") for own in requirements], 0),
            _Column(20, 60),
        ]
        for header in self.printed:
            columns.append(
                _column(header, [self.cells(own.id).get(header, "") for own in requirements])
            )
        columns.append(_column("Means", [", ".join(own.means) for own in requirements], 12))
        columns.append(_Column(14, 24))  # evidence
        if self.has_statements:
            columns.append(_Column(15, 40))
        columns.append(_Column(10, 11))  # findings
        columns.append(_column("Review", [verdict.review for verdict in verdicts], 0))
        columns.append(_Column(16, 16))  # status
        return columns

    def withdrawn(self, verdict: Verdict) -> list[Review]:
        """The earlier rejections of a requirement, which a later review has replaced."""
        latest = [standing.review for standing in verdict.reviews]
        rejections = self._rejections.get(verdict.id, [])
        return [review for review in rejections if not any(review is own for own in latest)]

    def document_of(self, entry: Evidence) -> Registered:
        """The line of the register for an entry of `evidence`."""
        return self._assessment.register[identity(entry)]

    def comments_on(self, id: str) -> list[Comment]:
        """Those on a requirement, or on a finding about it."""
        return self._comments.get(id, [])

    def address(self, package: CitedPackage, file: str) -> str:
        """Of one of a cited package's outputs, from this report."""
        return quote(f"{package.output}/{file}")
