"""The cells of a requirement's row that have no role, such as `Acceptance criteria`.

They may hold a limit, so a review covers them. Only bookkeeping is left out. A header that is not
known here counts: the worst that can follow is one review too many.
"""

import re

from evidence.reading.means import plain_means
from evidence.reading.tables.headers import squeeze

# These match a whole header, with only its letters and digits.
_CHANGE = "created?|creation|modified|modification|changed?|updated?|edited|activity|viewed|export"
_BOOKKEEPING = re.compile(
    "|".join(
        [
            f"(date|time)?(of)?(last)?({_CHANGE})(by|on|at|thru|date|time)?",
            "date|duedate|resolved|revision|changedescription|statuscategorychanged",
            "assignees?|assignedto|owner|responsible|author|creator|reporter|watchers",
            "(assignee|creator|reporter|watchers)id|votes|sprint|rank",
            "(workflow)?(status|state)|statuscategory|resolution(date|status)|reviewed",
            r"(review|reviewers?)?comments?\d*|discussion",
            "no|nr|#|(object|outline)(number|level)",
            "(최종)?(작성|수정|변경|등록|생성)(자|일|일자|일시)|담당자?|(진행)?상태|댓글|의견|순번|연번|번호",
        ]
    )
)


def is_bookkeeping(name: str) -> bool:
    """Whether a column or attribute says who changed a row and when, its status, or a comment.

    So does a running number. `Resolution` is Jira's bookkeeping, and also a sensor's limit, so it
    counts as part of the requirement.
    """
    name = re.sub(r"(?i)^reqif\.(foreign)?", "", name)
    return bool(_BOOKKEEPING.fullmatch(squeeze(name)))


def says_more_than_means(text: str) -> bool:
    """Whether a cell of means holds words that are not read, as `Test: 10 drops` does."""
    return bool(re.search(r"[:(\[]", text)) or not plain_means(text)
