"""Means of compliance: the codes of Part 21, and the methods of a verification matrix."""

import re
from collections.abc import Iterable

from evidence.ledger.words import tr
from evidence.reading.text import key

# Part 21, AMC 21.A.20(c) and its appendix
CODES = {
    "MC0": tr("compliance statement"),
    "MC1": tr("design review"),
    "MC2": tr("calculation or analysis"),
    "MC3": tr("safety assessment"),
    "MC4": tr("laboratory test"),
    "MC5": tr("ground test"),
    "MC6": tr("flight test"),
    "MC7": tr("inspection"),
    "MC8": tr("simulation"),
    "MC9": tr("equipment qualification"),
}
# The usual names of a column or an attribute of methods, in letters only.
USUAL_NAME = (
    "(verification|verif|vv|vnv|compliance)(methods?|means)|methodofcompliance"
    "|(methods?|means)ofverification|(검증|입증)(방안|수단|방식)"
)
_INITIALS = {
    "T": tr("test"),
    "A": tr("analysis"),
    "I": tr("inspection"),
    "D": tr("demonstration"),
    "R": tr("review of design"),
    "ROD": tr("review of design"),
}
# A method is given no code: `Test` may be MC4, MC5 or MC6. Up to two words may say which sort.
_METHOD = re.compile(
    r"((?!(no|not|without) )[\w-]+ ){0,2}"
    r"(test(s|ing)?|analys[ie]s|inspection|demo(nstration)?|review([ -]of[ -]design)?|similarity)"
    r"|[가-힣]{0,4} ?(시험|테스트|분석|해석|검사|시연|검토)"
)
_MENTION = re.compile(
    r"mo?c[ -]?\d|\b(test|analy|inspect|demo|review|similar|calcul|simul)|시험|해석|분석|검사"
)


def read_means(written: list[str]) -> list[str]:
    """Each code as `MC2`, and each method in the user's word. Raises `ValueError` for others."""
    found: dict[str, str] = {}
    for line in "\n".join(written).splitlines():
        in_remark = False  # as after the colon of `Analysis: by a beam model, with gusts`
        without_brackets = re.sub(r"(?<=\S) *\([^()]*\)", "", line)
        for part in re.split(r"[,;/+&|]|\band\b|\s및\s", without_brackets):
            name, colon, _ = part.partition(":")
            name = name.strip(" .")
            means = _means_in(name)
            if name and not means and not in_remark:
                raise ValueError(_unknown(name))
            found |= {key(each): each for each in means if key(each) not in found}
            in_remark = in_remark or bool(colon)
    return list(found.values())


def plain_means(text: str) -> list[str]:
    """The means in a cell that the package has not named: none, unless all of it is plainly such.

    A bare number is not, since projects number their own methods.
    """
    if not any(map(str.isalpha, text)):
        return []
    try:
        return read_means([text])
    except ValueError:
        return []


def count_of_means(text: str) -> int:
    """How many codes and methods a text mentions, whatever else it says."""
    return len({match[0] for match in _MENTION.finditer(key(text))})


def meaning_of(means: str) -> str:
    """What a code or an initial stands for. A word needs no explaining."""
    return CODES.get(means) or _INITIALS.get(means.upper(), "")


def _means_in(name: str) -> list[str]:
    word = key(name)
    if number := re.fullmatch(r"(?:mo?c)?[ -]?([0-9])", word):
        return [f"MC{number[1]}"]
    if re.fullmatch(r"mo?c[ -]?[0-9]( ?mo?c[ -]?[0-9])+", word):
        return [f"MC{digit}" for digit in re.findall("[0-9]", word)]
    if all(letter.upper() in _INITIALS for letter in name.split()):
        return name.split()
    if word not in ("analysis", "inspection"):
        for code, words in CODES.items():
            if word in (words, *words.split(" or ")):
                return [code]
    if _METHOD.fullmatch(word):
        return [" ".join(name.split())]
    return []


def _unknown(name: str) -> str:
    codes = ", ".join(f"{code} ({words})" for code, words in CODES.items())
    return (
        f"'{name}' is not a means of compliance; the choices are Test, Analysis, Inspection, "
        f"Demonstration, Review of design, their initials, and {codes}"
    )


# What each method may be done by. A test that says no more may be any sort of test.
_CODES_OF_METHOD = {
    "test": {"MC4", "MC5", "MC6", "MC9"},
    "analysis": {"MC2", "MC3", "MC8"},
    "inspection": {"MC7"},
    "demonstration": set(),
    "review of design": {"MC1"},
}
_SPELLINGS = {
    "tests": "test", "testing": "test", "시험": "test", "테스트": "test",
    "analyses": "analysis", "분석": "analysis", "해석": "analysis",
    "검사": "inspection", "demo": "demonstration", "시연": "demonstration",
    "review": "review of design", "review-of-design": "review of design",
    "검토": "review of design",
}  # fmt: skip
_SAME = {("mc2", "analysis"), ("mc7", "inspection"), ("mc1", "review of design")}


def is_shown_by(wanted: str, shown: Iterable[str]) -> bool:
    """Whether one of the means that were shown is the wanted one, or a sort of it.

    MC5 and `Unit test` show `Test`. `Test` shows neither, since it may have been another test.
    """
    method = _plain(wanted)
    for means in shown:
        if _plain(means) == method or means in _CODES_OF_METHOD.get(method, ()):
            return True
        last_word = _plain(means).rpartition(" ")[2]
        if method in _CODES_OF_METHOD and _SPELLINGS.get(last_word, last_word) == method:
            return True
        if (method, _plain(means)) in _SAME:
            return True
    return False


def _plain(means: str) -> str:
    word = key(_INITIALS.get(means.upper(), means))
    return _SPELLINGS.get(word, word)
