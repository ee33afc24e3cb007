"""What a header may mean, from its words alone.

A header is judged as a whole, then by its head (the words before "of", "to" or "on"), and only
then by a word within it. Patterns are matched without case, accents, spaces or punctuation.
"""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum
from functools import lru_cache

from evidence.analyses.fmea.roles import RATINGS, STATED
from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key


class Fit(IntEnum):
    """How well a header names a role."""

    LAST_RESORT = 0
    WEAK = 1
    GOOD = 2
    BEST = 3


@dataclass(frozen=True)
class Meaning:
    role: str
    fit: Fit


LAST_RESORT, WEAK, GOOD, BEST = Fit

_AFTER = (
    "revised|residual|resulting|results?|after|final|post|new|(?<!un)mitigated|rescored"
    "|reassess(ed|ment)|optimi[sz]ation|(조치|개선|대책|시정)(후|결과)|(?<!현)재평가"
    "|(措施|改善|改进|対策)(后|後|结果)"
)
_STAGE = "(actions?|mitigation|improvement)?"
_PLURAL = re.compile(r"\b(action|mitigation|improvement)s\b")  # that s is no severity
_BEFORE = (
    "(initial|current|original|before|existing|pre|unmitigated|inherent|현재|기존|(조치|개선)전)?"
    + _STAGE
)
_RANK = "(rating|ranking|rank|score|level|index|value|factor|등급|점수)?"
_OF = "(of(the)?(failure|effect|cause|fe|fc|fm|fcfm)(mode|effects?|causes?)?)?"
_SEVERITY = (
    "sev|severity|심각[도성]|영향도|severidade?|gravidade|gravedad|gravite|severite|bedeutung"
    "|[严嚴]重[度性]"
)
_OCCURRENCE = (
    "occ|occurr?(ence)?|(prob(ability)?|likelihood|freq(uency)?)of(occurrence|failure)"
    "|occurrence(probability|likelihood|frequency)|발생(도|빈도|가능성|확률)|ocorrencia|ocurrencia"
    "|auftreten|[发發発]生[度率]|[频頻]度"
)
_CHANCE = "prob(ability)?|likelihood|likeliness"
_DETECTION = (
    f"det|detec(t|tion|tability)?|({_CHANCE}|ease)ofdetection|검출[도성]|탐지도|deteccao|deteccion"
    "|entdeckung|探[测測]度|[检検]出度"
)
_ITEM = "item|component|part|equipment|element|unit|(process)?step|부품|품목|구성품|항목|품명|공정"
_MODE = "(fail(ure)?|fault)modes?"
_EFFECT = "effect(?!ive)|consequence|영향|efeito|efecto|effet|fehlerfolge|后果|影[响響]"
_OFTEN_MISSPELT = ("failure", "severity", "occurrence", "detection", "probability", "likelihood")


def _rating(names: str, letter: str = "") -> str:
    """Its name, perhaps in two languages or with its letter. `S. No.` only numbers the rows."""
    named = f"(failure)?({names}){{1,2}}({_RANK}|number|no)[sodlp]?"
    forms = named
    if letter:
        forms += f"|{letter}({names})?{_RANK}"
    return f"^{_BEFORE}({forms}){_OF}{_BEFORE}$"


# The first of these that a header matches, and that suits the column's cells, gives its role.
_FIGURES = (
    ("priority", GOOD, "^([dp]?fmea)?(ap|actionpriority|조치우선순위)$"),
    ("rpn", GOOD, f"^{_BEFORE}(rpn|riskpriority(number|no)?|npr|rpz){_RANK}{_BEFORE}$"),
    ("rpn", WEAK, "rpn|riskpriority|위험우선|^위험도$|风险(顺序|优先)"),
    ("severity_class", GOOD, "(sev|severity|hazard)(class|categ)|심각도분류"),
    ("mode_ratio", GOOD, "mode(ratio|fraction|percent|distribution)|^(alpha|α)$|모드비"),
    ("effect_probability", GOOD, "(effect|loss|conditional)prob|^(beta|β)$|영향확률"),
    (
        "failure_rate",
        GOOD,
        "^(part|item|component|basic)?(failurerate|고장[률율]|lambda|λ)(?!.*(source|data|ref|출처))",
    ),
    ("time", GOOD, "^((operating|mission|exposure)timet?|(운용|임무)시간)$"),
    ("severity", GOOD, _rating(_SEVERITY, "s")),
    ("occurrence", GOOD, _rating(f"{_OCCURRENCE}|{_CHANCE}", "o")),
    ("detection", GOOD, _rating(_DETECTION, "d")),
    ("severity", WEAK, _rating("consequences?|impact")),
    ("occurrence", WEAK, _rating("freq(uency)?", "[pl]")),
    ("risk", GOOD, f"^{_BEFORE}(risk|criticality)({_RANK}|number|class|category|priority)$"),
)
_TEXTS = (
    ("id", GOOD, "^((item|part|mode|fmea?|ref|failure)?(id|no|nr|number|ref)|#|번호|순번|연번)$"),
    ("", GOOD, "(action|mitigation|control)s?(owner|status|(due)?date|id|no)$|^responsib"),
    ("controls", GOOD, "^(current|existing|현재|현행|기존)(?!.*recommend).*(mitigation|대책)"),
    ("action", BEST, "recommend|권고|recomendad|建议"),
    ("action", WEAK, "actions?(taken|results?)|조치결과"),
    ("action", GOOD, "(?<!fr)(?<!re)(?<!tr)(?<!inter)(?<!trans)(?<!satisf)action|조치|대책"),
    ("action", WEAK, "mitigation"),
    ("controls", GOOD, "control(e?s|$)|(detection|prevention)(method|means|measure)|관리|검출방법"),
    ("controls", WEAK, "(safety|detection|protection|protective|prevention|recovery)mechanism"),
    ("cause", GOOD, "(?<!be)cause|원인|^causa|ursache|原因|起因"),
    ("cause", WEAK, "^(potential|possible)?(failure|fault|damage)?mechanisms?(offailure)?$"),
    ("effect", GOOD, _EFFECT),
    ("mode", BEST, f"^(potential|possible)?{_MODE}(name|description)?$"),
    ("mode", LAST_RESORT, f"{_MODE}(id|no|number|code|ref|type|category)$"),
    ("mode", GOOD, f"{_MODE}|고장(모드|형태|유형)|불량(모드|유형)|(失效|故障)(模式|モード)"),
    ("mode", GOOD, "^mod[eo]s?de(falha|fall[ao]|defaillance)|fehlerart"),
    ("mode", WEAK, "^(potential)?(mode|failure|fault)s?$|^(mode|type)s?offailure$"),
    ("mode", LAST_RESORT, "^(failure|fault)(type|description)$"),
    (
        "subsystem",
        GOOD,
        "^(sub(system|assembly)|system|assembly|module|(하위|서브|부)(시스템|체계)|시스템|계통)"
        "(name)?$|^nexthigherlevel$",
    ),
    ("item", LAST_RESORT, f"^({_ITEM})(id|no|nr|number|code|ref|type|class|번호)$"),
    ("item", BEST, f"^({_ITEM}).*(name|명)|^품명|^focuselement$"),
    ("item", GOOD, f"^(({_ITEM})s?|process|operation)$"),
    ("function", BEST, "^focuselementfunction"),
    ("item", WEAK, f"^({_ITEM}|focuselement)"),
    ("item", LAST_RESORT, "^(device|process)(name)?$|^etapa|^composant|^bauteil|^(零|部)件"),
    ("item", LAST_RESORT, "^(system|functional)(element|unit|block)$"),
    ("function", BEST, "^(functions?|기능)$"),
    ("function", GOOD, "function|기능"),
)
_REACH = (
    (BEST, r"\bend|system|global|final|vehicle|aircraft|mission|최종"),
    (LAST_RESORT, "local|국부|자체"),
    (WEAK, "next|차상위"),
)
_MENTIONS = {
    "severity": "sever|consequence|impact|심각",
    "occurrence": "occur|likel|probab|frequen|발생",
    "detection": "detect|검출|탐지",
}


@lru_cache(4096)
def meanings(text: str) -> tuple[Meaning, ...]:
    """The roles that a header could name, the likeliest first."""
    words = _words(text)
    bare = squeeze(words)
    head = squeeze(re.split(r" (?:of|to|on|for) ", words)[0])
    singular = squeeze(_PLURAL.sub(r"\1", words))
    without_stage = re.sub(f"({_AFTER}){_STAGE}|(?<=\\D)[12]$", "", singular)
    options = []
    for role, fit, pattern in _FIGURES:
        has_stages = role in (*RATINGS, *STATED)
        if re.search(pattern, without_stage if has_stages else bare):
            options.append(Meaning(role, fit))
    for part in (head, bare):
        for role, fit, pattern in _TEXTS:
            if not re.search(pattern, part):
                continue
            if role == "effect":
                options.append(_effect(text))
            else:
                options.append(Meaning(role, fit))
    return tuple(options) or _in_brackets(text)


def _in_brackets(text: str) -> tuple[Meaning, ...]:
    """A header in any language that ends in `(S)`, `(O)` or `(D)`, or that has `(RPN)`."""
    if letter := re.search(r"\w\s*\(([SOD])\)$", text):
        rating = {"S": "severity", "O": "occurrence", "D": "detection"}[letter[1]]
        return (Meaning(rating, WEAK),)
    if "(rpn)" in key(text):
        return (Meaning("rpn", WEAK),)
    return ()


def role_of(text: str) -> str:
    """The likeliest role of a header, if it has one."""
    return next((meaning.role for meaning in meanings(text)), "")


def says_after(text: str) -> bool:
    """Whether the header says that its rating is the one after action."""
    return bool(re.search(_AFTER, squeeze(text)))


def says_before(text: str) -> bool:
    """Whether the header says that its rating is the one before action."""
    return bool(
        re.match(r"initial|current|original|before|now|현재|기존|(조치|개선) ?전", key(text))
    )


def mentions(text: str, rating: str) -> bool:
    """Whether the rating's name is anywhere in the header, as in `Detection difficulty`."""
    return bool(re.search(_MENTIONS[rating], key(text)))


def _effect(text: str) -> Meaning:
    """Of several effects, the one that reaches furthest is taken."""
    words = key(_spaced(text))
    for fit, pattern in _REACH:
        if re.search(pattern, words):
            return Meaning("effect", fit)
    return Meaning("effect", GOOD)


def _spaced(text: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text)


def _words(text: str) -> str:
    """Without brackets, a range, a number in front, accents or slips of spelling."""
    text = re.sub("occurr?[ae]nce", "occurrence", key(_spaced(text)))
    text = (
        re.sub(r"\(.*?\)|\[.*?\]|\b[01] ?(-|–|~|to) ?\d+\b|^\d+[.)] ?", " ", text).strip() or text
    )
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return re.sub("[a-z]{6,}", _respelt, unicodedata.normalize("NFC", unaccented))


def _respelt(match: re.Match[str]) -> str:
    word = match[0]
    alike = [
        right
        for right in _OFTEN_MISSPELT
        if right.startswith(word[0]) and abs(len(right) - len(word)) < 2
    ]
    return next(iter(get_close_matches(word, alike, n=1, cutoff=0.85)), word)
