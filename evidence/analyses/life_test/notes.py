"""What a title, a comment or the label of a row says against the record of a test."""

import re
from collections import Counter

from evidence.methods.remarks import says_sound
from evidence.reading.text import key

_NOT_RESULTS = re.compile(
    r"\bnot (yet |been )*(run|tested|started|finished|completed?|performed|carried out)\b"
    r"|\b(yet to be|to be|still) (run|running|tested|performed)\b(?! (at|for|to|per|in)\b)"
    r"|\b(planned|predicted|expected|projected|estimated|simulated|extrapolated|dummy|example"
    r"|placeholder|interim|preliminary|provisional)"
    r" (test )?(results?|values?|data|figures|record)\b"
    r"|\b(are|is) (only )?(planned|predicted|projected|estimated|simulated|extrapolated)\b(?! for)"
    r"|\bin progress\b|미실시|예상 ?(값|결과)|계획 ?값|진행 ?중"
)
_INTERFERED = re.compile(
    r"(?<!not )(?<!nothing )\b(swapped|exchanged|rebuilt|overhauled|withdrawn|aborted)\b"
    r"|\bstopped (turning|working|moving|responding)|교체(?! ?없)"
)
_SPECIMEN = r"(?:specimen|unit|sample|serial|s/?n|시료) ?(?:no\.? ?|#)?"
_OTHER_THING = re.compile(r"\b(rev\w*|issue|annex|appendix|table|form|rig|bench|model|type)\W*$")
_NO_SPECIMEN = re.compile(
    r"\b(examples?|e\.g|template|limits?|criteri\w+|requirements?|required|specification|allowed"
    r"|target|x{3,})\b|^(spec|req|max|min|plan)\W*$|예시|기준|규격"
)


def says_not_results(note: str) -> bool:
    """Whether the note says that the figures are planned, or that the test is not over."""
    return bool(_NOT_RESULTS.search(key(note)))


def tells_of_interference(note: str) -> bool:
    """Whether the note says that something was exchanged, or taken off the test."""
    return bool(_INTERFERED.search(key(note)))


def singles_out_a_specimen(note: str, serials: list[str]) -> bool:
    """Whether it says more of a specimen than that it is sound, or names one that has no row.

    A title that ends by listing the specimens, as `Life test of A1 to A4` does, says nothing more.
    """
    text = key(note).removeprefix("#").strip()
    patterns = dict.fromkeys(filter(None, map(_pattern, serials)))
    if not patterns:
        return False
    like_a_serial = re.compile(rf"(?<![a-z\d])(?:{'|'.join(patterns)})(?![a-z\d]|\.\d)")
    found = [
        match
        for match in like_a_serial.finditer(text)
        if not _OTHER_THING.search(text[: match.start()])
    ]
    if not found:
        return False
    known = [_bare(serial) for serial in serials]
    named = {_bare(match[0]) for match in found}
    if not named <= set(known):
        return True
    after_the_list = re.split(r"[,;(]", text[found[-1].end() :])[0]
    between = like_a_serial.sub("", text[found[0].start() : found[-1].end()])
    is_a_list = re.fullmatch(r"(\W|and|to)*", between + after_the_list)
    if is_a_list and {known[0], known[-1]} <= named:
        return False
    return not says_sound(like_a_serial.sub("", text))


def _bare(serial: str) -> str:
    """The same for `Unit A-01` and `a1`."""
    text = re.sub(rf"^{_SPECIMEN}(?=\w)", "", key(serial))
    return "".join(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", text))


def _pattern(serial: str) -> str:
    """Matches this serial, and others that differ in their digits. `2` or `B` needs `unit`."""
    parts = re.findall(r"\d+|[^\W\d_]+", key(serial))
    pieces = []
    for part in parts:
        if part.isdigit():
            pieces.append(rf"0*\d{{{len(part.lstrip('0')) or 1}}}")
        else:
            pieces.append(part)
    pattern = "[-_ /]?".join(pieces)
    if len(parts) == 1 and (len(parts[0]) == 1 or parts[0].isdigit()):
        return _SPECIMEN + pattern
    if len(parts) > 1 and len(parts[0]) == 1:  # `a 5 h stop` does not name A5
        return "[-_]?".join(pieces)
    return pattern


def rows_of_no_specimen(serials: list[str], is_at_limit: list[bool]) -> list[int]:
    """The rows that may give the limits, or an example of how to fill in the form.

    Such a row has a word where others have numbers, or says what it is. Or its label is built
    like no other, and its backlash is just the allowed one.
    """
    labels = [key(serial) for serial in serials]
    shapes = [re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", label)) for label in labels]
    rows_with = Counter(shapes)
    has_numbers = any("0" in shape for shape in shapes)
    rows = []
    for row, (label, shape) in enumerate(zip(labels, shapes, strict=True)):
        is_alone = rows_with[shape] == 1 and len(labels) > 1 and len(label) > 1
        is_a_word = has_numbers and "0" not in shape and len(label) > 1
        if is_a_word or (is_alone and is_at_limit[row]) or _NO_SPECIMEN.search(label):
            rows.append(row)
    return rows
