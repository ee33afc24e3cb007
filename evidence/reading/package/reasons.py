"""Tells a reason from words that only stand in its place."""

import re

from evidence.reading.text import key

_ANSWERS = {
    "true", "false", "yes", "no", "n/a", "na", "none", "tbd", "tbc", "todo", "off", "ok",
    "applicable", "applies", "예", "아니오", "아니요",
}  # fmt: skip
_UNDECIDED = re.compile(
    r"\b(tb[acd]|todo|pending|undecided|not (yet|sure)|under (review|discussion)"
    r"|to be (agreed|assessed|checked|confirmed|decided|determined))\b|\?"
    r"|^(open|unknown|maybe|no|false|applies|applicable)\s*($|[-–—,:;.(])"
    r"|^(applies|applicable) (to|for|in) (all|every)"
    r"|미정|(확인|검토) ?(필요|중|예정)"
)
# Work that is missing, as in `Not tested`. That is no reason why a requirement does not apply.
_NOT_DONE = re.compile(
    r"\b(not |un)(tested|started|done|finished|completed?|assessed|checked|reviewed|verified|met"
    r"|compliant|shown|granted|agreed|decided|known)\W*$|\bno (evidence|data|results?)\W*$"
    r"|미(완료|실시|시험|검증|충족|확인|착수)|불합격|부적합"
)
# An admission that the requirement is not met, or that nothing shows it to be.
_NOT_MET = re.compile(
    r"(\b(not|cannot|never|unable to)|n[’']t) (\w+ ){0,2}?"
    r"(compl(y|ied|iant)|conform\w*|me[e]?t|pass(ed)?|satisf\w+|fulfil\w*|achiev\w+|tested"
    r"|verif(y|ied)|demonstrated?|feasible)\b(?! the (definition|applicability))"
    r"|\bnon[- ]?(complian|conform)|\b(failed|failing|fails|unmet|violat\w+|shortfall)\b"
    r"|^fail(ure)?\b(?![- ](safe|condition|mode))|\b(test|inspection) failure"
    r"|\b(exceed(s|ed)|over|above|below|outside|out of) (the )?"
    r"(limits?|allow\w+|spec\w*|tolerance|requirement)\b|\bnegative margin"
    r"|\b(no|insufficient|missing|lack of|without|not enough) (test )?"
    r"(evidence|data|results?|reports?|information|analysis|tests?|time|budget|funding|rig)"
    r"(\W*$|[,;.]| (is|are|was|were|available|exists?|yet|so|to|for|from|on)\b)"
    r"|\b(evidence|data|results?|reports?|rig) (\w+ )?(not available|unavailable|missing|lost)"
    r"|(만족|충족|통과|준수)(하지|시키지)? ?(못|않)|불만족|미달|실패"
    r"|(자료|데이터|근거|증거)가? ?(없|부족)"
)
# Words about the work of showing compliance. A reason speaks of the product or of the rule.
_OF_THE_WORK = re.compile(
    r"\b(broken|broke|delayed|ran out|out of time|too (late|expensive|costly|heavy|difficult))\b"
    r"|\bha(s|ve)( not|n[’']t) (?!been (fitted|installed|selected))"
    r"|\b(covered|shown|verified|demonstrated) (by|in) (\w+ ){0,2}(tests?|analysis|inspection)\b"
)
# Words that shut something out, as in `No passengers`, `Seaplanes only` and `Withdrawn`.
_EXCLUDES = re.compile(
    r"\b(no|not|non|none|never|without|only|cannot|n/a|unmanned|uncrewed|unpressuri[sz]ed"
    r"|prohibited|forbidden|excluded|exempt(ed)?|waived|granted|deleted|removed|withdrawn|reserved"
    r"|obsolete|superseded|cancell?ed|duplicate)\b|n[’']t\b"
    r"|없|않|아[님니닌닙]|제외|금지|삭제|폐기|면제|전용|무인|\b[미비][가-힣]{2}"
)
# Words for work that is under way, or for a requirement that does apply.
_STILL_TO_SHOW = re.compile(
    r"\b(progress|ongoing|requested|submitted|proposed|applied for|awaiting|waiting|on hold|later"
    r"|deferred|postponed|planned|scheduled|to follow|will be (tested|shown|done|verified)"
    r"|required|mandatory|needed|applies|applicable)\b|진행|예정|요청|신청|보류|연기|필수|필요"
)
_FEWEST_WORDS = 3
_FEWEST_CHINESE_CHARACTERS = 6  # Chinese and Japanese are written without spaces


def is_reason(text: str) -> bool:
    """Whether it is more than an answer such as `yes`, or a mark such as `TBD`."""
    return key(text).strip(".") not in _ANSWERS and sum(map(str.isalpha, text)) >= 2


def is_undecided(reason: str) -> bool:
    """Whether it is a question, a mark for later or a denial, such as `TBC with the authority`."""
    return bool(_UNDECIDED.search(key(reason)))


def shows_not_applicable(reason: str) -> bool:
    """Whether the text says why a requirement does not apply.

    `Not fitted` does, since it shuts something out. `The aircraft is a landplane` does, since it
    states a fact. One or two other words, such as `Required`, may be a status, and do not.
    """
    text = key(reason)
    if is_undecided(text) or any(
        words.search(text) for words in (_NOT_DONE, _NOT_MET, _OF_THE_WORK)
    ):
        return False
    if _EXCLUDES.search(text):
        return True
    return _is_statement(text) and not _STILL_TO_SHOW.search(text)


def _is_statement(text: str) -> bool:
    words = re.findall(r"\w+", text)
    characters = re.findall("[\u3040-\u30ff\u4e00-\u9fff]", text)
    return len(words) >= _FEWEST_WORDS or len(characters) >= _FEWEST_CHINESE_CHARACTERS
