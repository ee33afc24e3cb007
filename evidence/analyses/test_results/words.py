"""What the words in a table of tests say about a result."""

import re

from evidence.ledger.entries import FAILED, NOT_RUN, PASSED
from evidence.reading.tables.headers import squeeze

_WORDS = {
    PASSED: "pass passed p ok go yes y true success successful compliant complies conforms "
    "satisfactory sat accept accepted met ✓ ✔ 합격 적합 통과 양호",
    FAILED: "fail failed failure f nok notok ng nogo no n false error notcompliant noncompliant "
    "unsatisfactory unsat reject rejected notmet notpassed ✗ ✘ 불합격 부적합 실패 불량",
    NOT_RUN: "notrun norun nottested untested notexecuted notdone notperformed skip skipped "
    "blocked pending planned open todo tbd tbc na nt inprogress deferred aborted "
    "미실시 미수행 보류",
}
_OUTCOMES = {word: outcome for outcome, words in _WORDS.items() for word in words.split()}
_TROUBLE = re.compile(
    r"(?i)\b(fail(ed|ure|s)?|nok|ng|no-?go|reject(ed)?|invalid|void|abort(ed)?|re-?test(ed)?|"
    r"re-?run|waive[dr]|deviation|out of (spec|tolerance)|exceed(s|ed)?|not (met|run|ok|tested)|"
    r"did not|NCR|repeat(ed)?|wrong)\b|불합격|부적합|실패|재시험"
)
_DENIED = re.compile(
    r"(?i)\b(no|without|zero|never|not)\s+(\w+\s+)?(fail|deviation|exceed)\w*"
    r"|fail[- ]?(safe|over)|repeated \d"
)


def stated_outcome(text: str) -> str | None:
    """None for words that are not plainly one of the three, such as "Pass with deviation"."""
    if "?" in text or "*" in text:
        return None
    return _OUTCOMES.get(squeeze(text))


def tells_of_trouble(remark: str) -> bool:
    """Whether a remark speaks against a pass. "No failure seen" does not."""
    return bool(_TROUBLE.search(_DENIED.sub("", remark)))
