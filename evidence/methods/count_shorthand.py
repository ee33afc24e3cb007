"""Short ways to say that a row of a list of parts stands for several, as `C1-20` does.

Each also looks like something else, such as a part number or a thread, so each needs its context.
"""

import re

from evidence.methods.part_counts import designator_count
from evidence.reading.text import key

_MOST_IN_A_RANGE = 200
_MOST_NUMBERED = 60  # `Screw 1-64` is a thread
_NUMBERS = {
    "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9,
    "ten": 10, "eleven": 11, "twelve": 12, "sixteen": 16, "twenty": 20, "both": 2,
}  # fmt: skip
_NUMBER = rf"(?<![\w./-])(\d{{1,4}}|{'|'.join(_NUMBERS)})"
_TO = r"(?:[-–~…]|\.\.\.?|(?i:to|thru|through))"
_AND = r"(?:[,;/&+]|and)"
# Letters that start designators. Most other pairs start part numbers, as in LM317-5 and AN3-5.
_DESIGNATORS = re.compile(
    rf"(?<![\w-])([A-Z]|IC|CR|FB|SW|TP|RN|VR|DS|TR|LED)[1-9]\d{{0,3}}"
    rf"(?: ?(?:{_TO}|{_AND}) ?\1?[1-9]\d{{0,3}})+(?=$|[)\]]|[,;] ?[A-Z]+\d)"
)
_NEVER_A_SIZE = ("C", "R", "U", "Q", "IC")  # M3-10 is a screw, and L1/L2 are bands
_NUMBERED = re.compile(rf"([a-z]{{3,}}) \(?#?(\d{{1,2}}(?: ?(?:{_TO}|{_AND}) ?#?\d{{1,2}})+)\)?$")
_IN_BRACKETS = re.compile(rf"[a-z]{{2}} ?[(\[]{_NUMBER}[)\]]$")
_STATED = (
    re.compile(r"(?<!at )(?<!for )(?<!min )(?<!order )"
        rf"\b(?:qty|quantity|수량)(?: of)?[ .:=]*{_NUMBER}\b"),
    re.compile(
        rf"(?<!to )(?<!of ){_NUMBER}(?: (?:are|units))? ?"
        r"(?:places|plcs?|fitted|installed|required|reqd|off|per (?:aircraft|system|board|side))\b"
    ),
    re.compile(rf"\b(?:set|bank) of {_NUMBER}\)?$"),
)  # fmt: skip
_BOTH_SIDES = (
    r"(?:(?:l|lh|left|port) ?(?:[/&+]|and) ?(?:r|rh|right|stbd|starboard)"
    r"|(?:rh|right) ?(?:[/&+]|and) ?(?:lh|left)"
    r"|both sides|(?:one )?(?:on )?(?:each|per) side|좌/?우)"
)


def count_in_name(text: str) -> int:
    """The parts that a name or a list of designators stands for, and 0 if it gives no count."""
    counts = [_designators(text), _numbered(key(text)), count_in_note(text)]
    in_brackets = _IN_BRACKETS.search(key(text))
    if in_brackets and re.fullmatch(r"[1-9]\d?|[a-z]+", in_brackets[1]):  # not a size, as (0603) is
        counts.append(_number(in_brackets[1]))
    if re.search(rf"(?<![\w/]){_BOTH_SIDES}(?![\w/])", key(text)):
        counts.append(2)
    return max(counts)


def count_in_note(text: str) -> int:
    """12 for `qty 12` or `12 places`, 2 for `two fitted` or `L/R`, and 0 for any other note."""
    counts = [_number(found) for pattern in _STATED for found in pattern.findall(key(text))]
    for phrase in re.split(r"[,;:()]", key(text)):
        if re.fullmatch(rf"(?:(?:fitted|both|one each) )?{_BOTH_SIDES}\.?", phrase.strip()):
            counts.append(2)
    return max(counts, default=0)


def numbering_stem(text: str) -> str:
    """`servo (` for `Servo (2)`, and `p1-` for `P1-2`. Rows that share one are numbered by it."""
    numbered = re.fullmatch(r"(.*(?:\(|\d-))\d+\)?", key(text))
    if numbered:
        return numbered[1]
    return ""


def _number(text: str) -> int:
    return _NUMBERS.get(text) or int(text)


def _designators(text: str) -> int:
    """After a word, the list counts if that word is a plural or starts with the list's letter."""
    count = 0
    for match in _DESIGNATORS.finditer(text):
        letters = match[1]
        words = re.findall(r"[^\W\d]{3,}", text[: match.start()])
        is_thread = letters == "M" and re.search(r"(?i)screw|bolt|stud|nut|insert", text)
        is_announced = not words or _is_plural(words[-1]) or words[-1].upper()[0] == letters[0]
        if letters in _NEVER_A_SIZE or (is_announced and not is_thread):
            count += len(_listed(match[0]))
    return max(count, designator_count(text))


def _numbered(text: str) -> int:
    """4 for `Motors 1-4`. `Screws 4-40` are of one size, and `Harness 1-2` joins two things."""
    match = _NUMBERED.search(text)
    if not match:
        return 0
    numbers = _listed(match[2])
    if not numbers or len(numbers) > _MOST_NUMBERED:
        return 0
    are_many_from_one = min(numbers) == 1 and len(numbers) > 2
    are_close = max(numbers) <= max(2 * min(numbers), len(numbers) + 2)
    if are_many_from_one or (_is_plural(match[1]) and are_close):
        return len(numbers)
    return 0


def _is_plural(word: str) -> bool:
    return bool(re.search(r"[^su]s$", word.lower()))


def _listed(text: str) -> set[int]:
    """The numbers in a list such as `U2, 5-8`. There are none if a range runs backwards."""
    numbers: set[int] = set()
    for piece in re.split(_AND, text):
        ends = [int(digits) for digits in re.findall(r"\d+", piece)]
        if len(ends) > 2 or not 0 <= ends[-1] - ends[0] <= _MOST_IN_A_RANGE:
            return set()
        numbers.update(range(ends[0], ends[-1] + 1))
    return numbers
