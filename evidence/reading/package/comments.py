"""`review-comments.yaml`: what reviewers have asked, and what the author has answered."""

from dataclasses import dataclass, field
from typing import Annotated

from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import Folder
from evidence.reading.model import Located, Model, Words, one_of
from evidence.reading.package.reviews import Moment
from evidence.reading.yaml_file import Data, Keyed, check_format, load_file

COMMENTS = "review-comments.yaml"
Subject = Annotated[str, one_of("requirement", "value", "finding", "report")]


class Remark(Model):
    """An entry of the file: a comment with an `id`, or else what `answers` one."""

    id: Located | None = None
    answers: Located | None = None
    by: Words
    when: Moment
    on: Subject = "report"
    about: str = ""  # the id of the requirement or value, or what the finding is about
    revision: Words | None = None  # of the report that the reviewer read
    seen: Words | None = None  # the value or the finding, as that report gave it
    text: Words

    def check(self) -> None:
        """Refuses an entry that is both or neither."""
        self.require_one("id", "answers")


@dataclass(frozen=True)
class Comment:
    """A reviewer's comment, with the answers to it."""

    remark: Remark
    answers: list[Remark] = field(default_factory=list)

    @property
    def id(self) -> str:
        """Such as `C3`."""
        return str(self.remark.id)


class _File(Model):
    format: str
    comments: list[Remark] | None = None


def read_comments(folder: Folder) -> list[Comment]:
    """The package's comments. It has none if the file does not exist."""
    if not folder.has(COMMENTS):
        return []
    problems = Problems()
    top = load_file(COMMENTS, folder, Source(COMMENTS), problems)
    remarks = parse_remarks(top, problems)
    comments: dict[str, Comment] = {}
    for remark in remarks:
        if remark.id in comments:
            problems.add(remark.at("id"), f"there are two comments '{remark.id}'; renumber one")
        elif remark.id:
            comments[remark.id] = Comment(remark)
    for remark in remarks:
        if remark.answers in comments:
            comments[remark.answers].answers.append(remark)
        elif remark.answers:
            hint = suggestion(remark.answers, comments)
            problems.add(remark.at("answers"), f"there is no comment '{remark.answers}'; {hint}")
    problems.refuse_if_any()
    return list(comments.values())


def parse_remarks(top: Data, problems: Problems) -> list[Remark]:
    """The entries of a loaded file. Refuses the whole file if one is damaged."""
    if top is None:
        return []
    if not isinstance(top, Keyed):
        raise refusal(top.source, "this file starts with 'format: 1' and 'comments:'; restore it")
    check_format(top, problems)
    problems.refuse_if_any()
    return _File.read(top, top.source).comments or []
