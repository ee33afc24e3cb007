"""What the free text beside a tested unit says: that it failed, that it is sound, or neither.

The two questions are not opposites. `says_sound` accepts only sentences in which it knows every
word, so an unknown word is never taken as good news.
"""

import re

from evidence.reading.text import key

# Patterns for single words, which the kinds also use for headers.
FAULT = (
    r"(?:fail(?:s|ed|ures?)?|fault[sy]?|defect\w*|damage[sd]?|crack\w*|broken?|break(?:age|s)?"
    r"|fractur\w+|ruptur\w+|seiz\w+|jam(?:s|med|ming)?|leak\w*|pit(?:s|ted|ting)?|spall\w*"
    r"|chip(?:s|ped|ping)?|scuff\w*|wear|worn|corro\w+|stall(?:s|ed)?|burnt|burned|anomal\w+"
    r"|abnormalit\w+|issues?|problems?|findings?|repair\w*|replace\w*|rework\w*|retest\w*"
    r"|downtime|고장|파손|균열|손상|마모|누유|이상|결함|특이 ?사항)"
)
GOOD = (
    r"(?:ok|okay|pass|passed|good|fine|normal|sound|intact|satisfactory|acceptable|accepted"
    r"|within (?:limits?|tolerance|spec)|양호|정상|합격)"
)
CHECK = (
    r"(?:checks?|inspections?|tests?|teardown|visual|functional|function|final|ndt|results?"
    r"|verdict|outcome|status|condition|검사|점검|시험|결과|판정|상태|외관|분해)"
)
PART = r"(?:all|gears?|gearbox|teeth|tooth|bearings?|seals?|housing|motor|shafts?|oil|backlash)"
SEEN = r"(?:found|seen|observed|detected|noted|visible)"
TICKS = ("x", "o", "*", "+", "✓", "✔", "√", "○", "●")

_OF_REMARKS = re.compile(
    r"remark|comment|note|observ(?!er)|finding|(be|an)merkung|kommentar|remarque"
    r"|비고|메모|소견|备注|備考"
)
_FILLER = re.compile(r"\b(on|and|out)\b|[ ,;.:()/&–-]")
_FINISHED = re.compile(
    r"(?<![a-z\d])((\d{1,4}[-/.]){2}\d{1,4}|^100 ?%?$|100 ?%|^1(\.0+)?$"
    r"|(action )?(done|closed?|completed?|implemented|finished|verified|validated|effective"
    r"|mitigated|resolved|incorporated|in place|executed|performed|tested|yes|y|x|ok|true"
    r"|erledigt|abgeschlossen|umgesetzt))(?![a-z\d])"
    r"|[✓✔√]|已?完成|完了|(조치 ?)?완료|종결|종료|적용|반영"
)
_SOME_FAULT = rf"(?:(?:visible|signs? of|{PART}) )*{FAULT}"
_NO_FAULT = (
    rf"\b(?:no|without|free of) {_SOME_FAULT}"
    rf"(?:(?:, {_SOME_FAULT})* (?:or|nor) {_SOME_FAULT})?(?: {SEEN})?\b"
    rf"|{FAULT} ?(?:없음|무)"
)
_CHECKED = rf"\b(?:(?:{PART}|{CHECK}|{FAULT} {CHECK}) )*{GOOD}\b"
_COMPLETED = r"\b(?:(?:test|run) )?(?:completed?|finished|as planned|완료)\b"
_REASSURANCE = re.compile(f"{_NO_FAULT}|{_CHECKED}|{_COMPLETED}")
_BAD_NEWS = re.compile(rf"\b{FAULT}(?![a-z])|\b(?:nok|ng)\b|불합격")


def says_sound(text: str) -> bool:
    """Whether the text says that all is well and nothing else, as `leak check passed` does."""
    rest, count = _REASSURANCE.subn("", key(text))
    return count > 0 and not re.sub(r"\band\b|[ ,;.:]", "", rest)


def mentions_fault(text: str) -> bool:
    """Whether the text names a fault or a repair. `No cracks found` names none."""
    rest = _REASSURANCE.sub("", key(text))
    rest = re.sub(r"\b(?:not|un|never)[ -]?(?:failed|broken|damaged)|did not fail", "", rest)
    return bool(_BAD_NEWS.search(rest))


def says_finished(status: str) -> bool:
    """Whether a whole status says that the work is done. An unknown word never does."""
    rest, count = _FINISHED.subn(" ", key(status))
    return count > 0 and not _FILLER.sub("", rest)


def is_headed_as_remarks(header: str) -> bool:
    """Whether a column's header says that it holds free text about each row."""
    return bool(_OF_REMARKS.search(key(header)))
