"""What the words of an export show: a requirement, a remark, a criterion, the way a link runs."""

import re
from collections.abc import Container
from enum import Enum, auto

from evidence.reading.text import key

_OBLIGATION = re.compile(
    r"\b(shall|must|muss|müssen|doit|doivent|debe|deve)\b"
    r"|[가-힣]야 ?[한함할하합]|必须|应当|なければ",
    re.IGNORECASE,
)
_REMARK = re.compile(
    r"rationale|comment|note|remark|reason|justif|criteri|accept|verif|\btest|parent|\bsource"
    r"|비고|근거|기준|상위"
)
_SIDEWAYS = re.compile(
    r"\b(relate[sd]|duplicate[sd]?|clone[sd]?|cloners|conflicts?|see also|refers|references?)\b"
    r"|cross ?ref|synonym|glossary|\bterms?\b|termlink|comment|참조|관련"
)
_PROSE = re.compile(r"rationale|comment|note|remark|reason|비고|근거")
_OF_FAMILY = re.compile(
    r"parent|child|epic|derive[sd] from|trace[sd]? (to|from)|satisfie|refine|allocated|상위|하위"
)
_UP = re.compile(
    r"(has )?parents?|satisf(y|ies)|refines?|reali[sz]es?|implements?|fulfil+s?|upstream"
    r"|(is )?derive[sd] from|(is )?(child|part) of|상위"
)
_DOWN = re.compile(
    r"(has )?child(ren)?|(is )?parent of|downstream|하위"
    r"|(is )?(satisfied|refined|reali[sz]ed|implemented|fulfilled|derived) by"
)


class Direction(Enum):
    """Where a link leads from the requirement that has it."""

    UP = auto()  # to its parent
    DOWN = auto()  # to its child
    SIDEWAYS = auto()  # to one that is neither
    UNKNOWN = auto()


def direction_of(name: str) -> Direction:
    """The direction of a link, by the name of its type, its column or its attribute."""
    words = re.sub(r"[\W_]+", " ", key(name)).strip()
    words = re.sub(r" ?(\b(req|requirements?|ids?|items?|links?|\d+)\b|요구사항)", "", words)
    if _UP.fullmatch(words):
        return Direction.UP
    if _DOWN.fullmatch(words):
        return Direction.DOWN
    if _SIDEWAYS.search(words) and not re.search("parent|child|상위|하위", words):
        return Direction.SIDEWAYS
    return Direction.UNKNOWN


def speaks_of_family(text: str) -> bool:
    """Whether a header or a cell has words for a link between a parent and its child."""
    return bool(_OF_FAMILY.search(key(text)))


def is_prose(name: str) -> bool:
    """Whether a column or an attribute is named as free text, where an id is only mentioned."""
    return bool(_PROSE.search(key(name))) and not speaks_of_family(name)


def obliges(text: str) -> bool:
    """Whether the text is worded as a requirement is."""
    return bool(_OBLIGATION.search(text))


def is_remark(name: str) -> bool:
    """Whether a column or an attribute is named as something said about a requirement."""
    return bool(_REMARK.search(key(name)))


def could_be_criterion(text: str, names: Container[str]) -> bool:
    """Whether it compares one of the package's parameters or results. `Delay < 5 ms` is prose."""
    result = re.fullmatch(r"(?P<analysis>\w+)(\.\w+)+", text)  # it may be true or false
    if result:
        return result["analysis"] in names
    is_short = len(text) < 300 and not obliges(text)
    if not is_short or not re.search("[<>≤≥]|==", text):
        return False
    operands = re.findall(r"(?:^|[<>=≤≥(*/+-]) *([^\W\d]\w*)(?= *(?:$|[<>=≤≥.)*/+-]))", text)
    return any(name in names for name in operands)
