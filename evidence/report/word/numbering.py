"""Word's own numbering, for lists and headings."""

from collections.abc import Sequence

from evidence.report.word.markup import Element, legal, named, number_in, twips, xml

HANG = 14  # points; the room for the mark of an item
_HEADING_HANG = 30
# Word's format, such as `decimal`; the pattern, such as `%1.%2`; and the room for it, or 0 for any.
Level = tuple[str, str, float]


class Numbering:
    """Adds lists to those of the template. `element` is the root of the part."""

    def __init__(self, element: Element) -> None:
        self.element = element
        ids = [number_in(child, "w:abstractNumId", 0) for child in element]
        ids += [number_in(child, "w:numId", 0) for child in element]
        self._last_id = max(ids, default=0)

    def add(self, levels: Sequence[Level], start: int = 1) -> int:
        """The id of a new list."""
        self._last_id += 1
        id = self._last_id
        definition = xml("w:abstractNum", xml("w:multiLevelType", val="multilevel"))
        definition.set(named("w:abstractNumId"), str(id))
        for depth, (form, pattern, hang) in enumerate(levels):
            level = xml(
                "w:lvl",
                xml("w:start", val=start if depth == 0 else 1),
                xml("w:numFmt", val=form),
                xml("w:suff", val="tab" if hang else "space"),
                xml("w:lvlText", val=legal(pattern)),
                xml("w:lvlJc", val="left"),
                xml("w:pPr", xml("w:ind", left=twips(hang), hanging=twips(hang))),
                ilvl=depth,
            )
            definition.append(level)
        # All definitions come before all lists.
        self._insert(definition, after=("w:numPicBullet", "w:abstractNum"))
        instance = xml("w:num", xml("w:abstractNumId", val=id), numId=id)
        self._insert(instance, after=("w:numPicBullet", "w:abstractNum", "w:num"))
        return id

    def _insert(self, element: Element, after: Sequence[str]) -> None:
        earlier = list(self.element.iterchildren(*map(named, after)))
        self.element.insert(len(earlier), element)


def numbered(id: int, depth: int = 0) -> Element:
    """The property that puts a paragraph in a list. The id 0 takes it out of any."""
    return xml("w:numPr", xml("w:ilvl", val=depth), xml("w:numId", val=id))


class HeadingNumbers:
    """Has Word number the headings, wherever that gives the number that the PDF has."""

    def __init__(self, numbering: Numbering) -> None:
        self.numbering = numbering
        self._lists: dict[str, int] = {}  # by the pattern of the first level
        self._counts: dict[str, int] = {}
        self._list = 0
        self._chapter = ""
        self._sections = 0

    def next(self, depth: int, number: str) -> Element | None:
        """The property for the next heading, or None if its number must be written out."""
        if depth == 0:
            return self._next_chapter(number)
        if depth == 1 and self._list and number == f"{self._chapter}.{self._sections + 1}":
            self._sections += 1
            return numbered(self._list, depth)
        return None

    def _next_chapter(self, number: str) -> Element | None:
        """It is a number such as `4`, or words with a letter such as `Appendix B`."""
        self._list = 0
        words, space, last = number.rpartition(" ")
        pattern = f"{words}{space}%1"
        count = self._counts.get(pattern, 0) + 1
        if last == str(count) and not words:
            first_level = ("decimal", pattern, _HEADING_HANG)
        elif last == chr(ord("A") + count - 1) and words and count <= 26:
            first_level = ("upperLetter", pattern, 0)
        else:
            return None
        if pattern not in self._lists:
            levels = [first_level, ("decimal", "%1.%2", _HEADING_HANG)]
            self._lists[pattern] = self.numbering.add(levels)
        self._counts[pattern] = count
        self._list = self._lists[pattern]
        self._chapter = last
        self._sections = 0
        return numbered(self._list)
