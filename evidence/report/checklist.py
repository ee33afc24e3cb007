"""What the templates need for the checklist: its further columns, documents and comments."""

from collections import defaultdict
from urllib.parse import quote

from evidence.compliance.assessment import Assessment
from evidence.compliance.cited import CitedPackage
from evidence.compliance.register import Registered, identity
from evidence.reading.package.comments import Comment
from evidence.reading.package.evidence_entries import Evidence
from evidence.reading.text import key

# The width of a column, in characters, follows its cells between these bounds.
_NARROWEST = 9
_WIDEST = 26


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
        self._comments = defaultdict(list)
        for comment in assessment.comments:
            self._comments[comment.remark.about].append(comment)

    def cells(self, id: str) -> dict[str, str]:
        """The filled cells of a requirement in the further columns."""
        return self._assessment.grounds.listed.cells(id)

    def width(self, header: str) -> int:
        """Of a further column, in characters."""
        rows = self._assessment.grounds.listed.columns.values()
        longest = max(len(row.get(header, "")) for row in rows)
        longest_word = max(map(len, header.split()), default=0)
        return max(_NARROWEST, min(max(longest + 2, longest_word + 5), _WIDEST))

    def document_of(self, entry: Evidence) -> Registered:
        """The line of the register for an entry of `evidence`."""
        return self._assessment.register[identity(entry)]

    def comments_on(self, id: str) -> list[Comment]:
        """Those on a requirement, or on a finding about it."""
        return self._comments.get(id, [])

    def address(self, package: CitedPackage, file: str) -> str:
        """Of one of a cited package's outputs, from this report."""
        return quote(f"{package.output}/{file}")
