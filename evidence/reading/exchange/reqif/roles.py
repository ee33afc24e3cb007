"""Which attribute of an object gives its id, its text and its other roles."""

import re
from collections import defaultdict

from evidence.reading.exchange.other_cells import is_bookkeeping, says_more_than_means
from evidence.reading.exchange.reqif.content import Object
from evidence.reading.exchange.reqif.settings import ROLES, ReqifSource
from evidence.reading.exchange.requirement_words import is_remark, obliges
from evidence.reading.means import USUAL_NAME, plain_means
from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key

# The attributes that usually hold a role, the likeliest first.
_USUAL = {
    "id": ("reqif.foreignid", "ie puid", "puid", "uid", "id", "identifier", "object identifier"),
    "text": ("reqif.text", "object text", "text", "statement", "requirement", "description",
             "reqif.description"),
}  # fmt: skip
HEADINGS = ("reqif.chaptername", "reqif.chapter", "object heading")
_TITLES = ("reqif.name", "name", "title")
_BOOKKEEPING = re.compile(
    r"reqif\.(foreign|change|revision|prefix)|(created|modified|changed) ?(by|on|thru)"
    r"|author|paragraph style|(\b|_|requirement|req|object)(id|uid|guid|number)$"
)
_NAMED_AS_TEXT = re.compile(r"(?<!con)text|txt|statement|wording|description|content|내용|요구")


def is_named_as_text(attribute: str) -> bool:
    """Whether the attribute is named as the text of a requirement."""
    return bool(_NAMED_AS_TEXT.search(attribute))


def _is_code(text: str) -> bool:
    return " " not in text and not obliges(text)


def wording(item: Object) -> dict[str, str]:
    """What people wrote in an object, by attribute: not its ids, dates, authors and choices."""
    return {
        name: text
        for name, text in item.values.items()
        if text
        and name in item.typed
        and name not in _USUAL["id"]
        and not _BOOKKEEPING.search(name)
    }


class Roles:
    """The attributes of each role. Each type of object may have its own for the text."""

    def __init__(self, given: ReqifSource, objects: list[Object]) -> None:
        self.named = {role: tuple(map(key, names)) for role, names in given.columns.items()}
        self.ignored = set(map(key, given.ignore))
        # The attributes whose use the package has settled.
        self.settled = {name for names in self.named.values() for name in names}
        self.settled |= self.ignored | set(map(key, given.where))
        self.by_type: dict[str, list[Object]] = defaultdict(list)
        for item in objects:
            self.by_type[item.type].append(item)
        self.own_text: dict[str, str] = {}  # by type, where it has none of the usual attributes
        if "text" not in self.named:
            for kind, alike in self.by_type.items():
                if not any(self.value(item, "text") for item in alike):
                    self.own_text[kind] = self._only_text(alike)

    def attribute(self, item: Object, role: str) -> str | None:
        """The first attribute of the role that has a value in the object."""
        names = self.named.get(role) or _USUAL.get(role, ())
        if role == "text" and self.own_text.get(item.type):
            names = (self.own_text[item.type],)
        return next((name for name in names if item.values.get(name)), None)

    def value(self, item: Object, role: str) -> str:
        """What the object gives for a role, or nothing."""
        name = self.attribute(item, role)
        if name is None:
            return ""
        return item.values[name]

    def usual_means(self, item: Object) -> list[str]:
        """The means in an attribute such as `Verification Method`, if the package names none."""
        names = [name for name in item.values if re.fullmatch(USUAL_NAME, squeeze(name))]
        if "means" in self.named:
            return []
        texts = [item.values[name] for name in names if name not in self.ignored]
        return list(dict.fromkeys(means for text in texts for means in plain_means(text)))

    def all_values(self, item: Object) -> dict[str, str]:
        """The values that are not read for a role."""
        read = {self.attribute(item, role) for role in ROLES if role != "means"}
        values = item.values.items()
        return {name: " ".join(text.split()) for name, text in values if name not in read}

    def other_values(self, item: Object) -> dict[str, str]:
        """The values that are not read for a role, and are neither ignored nor bookkeeping."""
        read = {self.attribute(item, role) for role in ROLES if role != "means"}
        values = {}
        for name, text in item.values.items():
            if not text or name in read or name in self.ignored or is_bookkeeping(name):
                continue
            is_means = name in self.named.get("means", ()) or re.fullmatch(
                USUAL_NAME, squeeze(name)
            )
            if not is_means or says_more_than_means(text):
                values[name] = " ".join(text.split())
        return values

    def _only_text(self, alike: list[Object]) -> str:
        """The one attribute that can be the text of these objects, or nothing if several can."""
        texts = defaultdict(list)
        for item in alike:
            for name, text in wording(item).items():
                if name not in self.settled and name not in HEADINGS:
                    texts[name].append(text)
        names = [name for name in texts if not is_remark(name)]
        if len(texts) > 1 or not any(map(is_named_as_text, names)):
            names = [name for name in names if not all(map(_is_code, texts[name]))]
        obliging = [name for name in names if any(map(obliges, texts[name]))]
        if obliging or any(item.values.get(name) for item in alike for name in HEADINGS):
            names = obliging
        names = [name for name in names if name not in _TITLES] or names
        if len(names) > 1:
            names = [name for name in names if is_named_as_text(name)]
        # Some tools give each text twice. The rich one keeps its raised and struck parts.
        if len(names) == 2 and {re.sub("plain|rich", "", name) for name in names} == {"text"}:
            names = [name for name in names if "plain" not in name]
        if len(names) != 1:
            return ""
        return names[0]
