"""The objects, trees and relations of ReqIF documents, before any of them is a requirement.

Real exports bend the schema: a value may be of another type than its definition, parts come in
any order, and references lead nowhere. So elements are found by name, and nothing else is assumed.
"""

import posixpath
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import unquote

from evidence.ledger.source import Source, refusal
from evidence.reading.exchange.xhtml import plain_text
from evidence.reading.markup import Element, line, tag
from evidence.reading.text import key, tidy

_NOT_WORDS = ("BOOLEAN", "DATE", "ENUMERATION", "INTEGER", "REAL")


@dataclass(eq=False)
class Module:
    """A specification, or the objects of a document that stand in none."""

    name: str
    member: str  # the name of its document, without folder and ending
    prefix: str = ""  # its own `ReqIF.Prefix`


@dataclass(eq=False)
class Object:
    """A SPEC-OBJECT: a requirement, a heading, a cell of a table, or anything else."""

    identifier: str
    source: Source
    type: str
    module: Module
    values: dict[str, str] = field(default_factory=dict)  # by the attribute's name as it is matched
    typed: set[str] = field(default_factory=set)  # the attributes that take any words
    pictures: list[str] = field(default_factory=list)
    attachments: list[str] = field(default_factory=list)  # the targets of its hyperlinks

    def choices(self, attribute: str) -> set[str]:
        """The values of an attribute, of which an enumeration may hold several."""
        return set(map(key, self.values.get(key(attribute), "").splitlines()))


@dataclass(eq=False)
class Node:
    """A place in the tree of a specification."""

    object: Object | None  # none where the reference leads nowhere
    source: Source
    above: "Node | None"
    before: "Node | None"  # under the same node
    in_table: bool
    children: list["Node"] = field(default_factory=list)

    def ancestors(self) -> Iterator["Node"]:
        """The nodes above it, the nearest first."""
        node = self.above
        while node:
            yield node
            node = node.above


@dataclass(frozen=True)
class Relation:
    """A SPEC-RELATION, from its source to its target."""

    type: str
    start: Object | str  # the identifier, where the file has no such object
    end: Object | str
    source: Source


@dataclass
class Content:
    """All that the documents of one file hold."""

    objects: list[Object] = field(default_factory=list)  # in the order of the specifications
    nodes: list[Node] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)  # as matched: as written


def read_content(documents: list[tuple[Element, Source]]) -> Content:
    """A reference is sought in its own document first, as some tools number each one anew."""
    content = Content()
    shared = _Shared()
    readers = [_Document(root, place, content, shared) for root, place in documents]
    for reader in readers:
        reader.read_types()
    for reader in readers:
        reader.read_objects()
    for reader in readers:
        reader.read_trees()
        reader.read_relations()
    placed = [node.object for node in content.nodes if node.object]
    content.objects = list(dict.fromkeys([*placed, *content.objects]))
    return content


@dataclass
class _Shared:
    """What all documents of an archive define, by identifier."""

    names: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, dict[str, str]] = field(default_factory=dict)
    objects: dict[str, list[Object]] = field(default_factory=dict)
    placed: set[Object] = field(default_factory=set)


class _Document:
    """Reads one document, a step at a time, into the content that all documents share."""

    def __init__(self, root: Element, place: Source, content: Content, shared: _Shared) -> None:
        self.root = root
        self.place = place
        self.content = content
        self.shared = shared
        identified = (element for element in root.iter() if "IDENTIFIER" in element.attrib)
        names = {element.get("IDENTIFIER", ""): _name(element) for element in identified}
        shared.names.update(names)
        self.names: Mapping[str, str] = ChainMap(names, shared.names)
        self.defaults: dict[str, dict[str, str]] = {}
        self.objects: dict[str, Object] = {}
        self.member = posixpath.splitext(posixpath.basename(place.sheet or place.file))[0]

    def read_types(self) -> None:
        """The default values of each type of object."""
        for kind in self.root.iter("{*}SPEC-OBJECT-TYPE"):
            values = self._values(kind.iterfind(".//{*}DEFAULT-VALUE/*"))
            self.defaults[kind.get("IDENTIFIER", "")] = values
        self.shared.defaults.update(self.defaults)

    def read_objects(self) -> None:
        """An object that several documents repeat with the same values is kept once."""
        loose = Module(self.member, self.member)
        for element in self.root.iter("{*}SPEC-OBJECT"):
            item = self._object(element, loose)
            first = self.objects.get(item.identifier)
            if first and first.values != item.values:
                message = f"another object at {first.source} has this IDENTIFIER; export again"
                raise refusal(item.source, message)
            namesakes = self.shared.objects.setdefault(item.identifier, [])
            same = next((other for other in namesakes if other.values == item.values), None)
            if same is None:
                namesakes.append(item)
                self.content.objects.append(item)
            self.objects[item.identifier] = same or item

    def read_trees(self) -> None:
        """The nodes of the specifications. An object belongs to the first that lists it."""
        nodes: dict[Element | None, Node] = {}
        last: dict[Element | None, Node] = {}  # in each list of children
        modules: dict[Element | None, Module] = {}
        for element in self.root.iter("{*}SPEC-HIERARCHY"):
            outer = next(element.iterancestors("{*}SPEC-HIERARCHY"), None)
            above = nodes.get(outer)
            node = self._node(element, above, before=last.get(element.getparent()))
            nodes[element] = node
            last[element.getparent()] = node
            self.content.nodes.append(node)
            if above:
                above.children.append(node)
            specification = next(element.iterancestors("{*}SPECIFICATION"), None)
            if specification not in modules:
                modules[specification] = self._module(specification)
            if node.object and node.object not in self.shared.placed:
                node.object.module = modules[specification]
                self.shared.placed.add(node.object)

    def read_relations(self) -> None:
        """The relations. One with no type is called `related to`."""
        for element in self.root.iter("{*}SPEC-RELATION"):
            start = self._find(_reference(element, "SOURCE"), element)
            end = self._find(_reference(element, "TARGET"), element)
            kind = self.names.get(_reference(element, "TYPE")) or "related to"
            self.content.relations.append(Relation(kind, start, end, self._at(element)))

    def _node(self, element: Element, above: Node | None, before: Node | None) -> Node:
        is_marked = element.get("IS-TABLE-INTERNAL", "").strip().lower() in ("true", "1")
        in_table = is_marked or bool(above and above.in_table)
        node = Node(None, self._at(element), above, before, in_table)
        item = self._find(_reference(element, "OBJECT"), element)
        if isinstance(item, Object):
            node.object = item
        return node

    def _at(self, element: Element) -> Source:
        return replace(self.place, line=line(element))

    def _find(self, identifier: str, named_in: Element) -> Object | str:
        if identifier in self.objects:
            return self.objects[identifier]
        elsewhere = self.shared.objects.get(identifier, [])
        if not elsewhere:
            return identifier
        if len(elsewhere) > 1:
            message = f"'{identifier}' is the IDENTIFIER of several objects; export again"
            raise refusal(self._at(named_in), message)
        return elsewhere[0]

    def _module(self, specification: Element | None) -> Module:
        if specification is None:
            return Module(self.member, self.member)
        values = self._values(specification.iterfind("{*}VALUES/*"))
        name = tidy(specification.get("LONG-NAME", "")) or values.get("reqif.name")
        name = name or specification.get("IDENTIFIER") or self.member
        return Module(name, self.member, values.get("reqif.prefix", ""))

    def _object(self, element: Element, module: Module) -> Object:
        identifier = element.get("IDENTIFIER") or f"object-{len(self.shared.objects) + 1}"
        kind = _reference(element, "TYPE")
        item = Object(identifier, self._at(element), self.names.get(kind) or kind, module)
        values = element.findall("{*}VALUES/*")
        defaults = self.defaults.get(kind, self.shared.defaults.get(kind, {}))
        item.values = defaults | self._values(values)
        item.typed = {
            self._attribute(value) for value in values if not tag(value).endswith(_NOT_WORDS)
        }
        for shown in element.iter("{*}object", "{*}img"):
            item.pictures.append(unquote(shown.get("data") or shown.get("src", "")))
        item.attachments = [unquote(link.get("href", "")) for link in element.iter("{*}a")]
        return item

    def _attribute(self, value: Element) -> str:
        """An attribute need have no name, and then goes by its identifier."""
        identifier = _reference(value, "DEFINITION")
        if not identifier:  # a default stands inside its definition
            holders = (outer for outer in value.iterancestors() if "DEFINITION-" in tag(outer))
            identifier = next((holder.get("IDENTIFIER", "") for holder in holders), "")
        name = self.names.get(identifier) or identifier
        self.content.attributes.setdefault(key(name), name)
        return key(name)

    def _values(self, elements: Iterable[Element]) -> dict[str, str]:
        values: dict[str, str] = {}
        for value in elements:
            name = self._attribute(value)
            values[name] = values.get(name) or tidy(self._text(value))
        return values

    def _text(self, value: Element) -> str:
        """A tool that simplifies a text keeps the original, with its struck and raised parts."""
        original = value.find("{*}THE-ORIGINAL-VALUE")
        is_simplified = value.get("IS-SIMPLIFIED") in ("true", "1")
        if is_simplified and original is not None and plain_text(original).strip():
            return plain_text(original)
        rich = value.find("{*}THE-VALUE")
        if rich is not None:
            return plain_text(rich)
        chosen = value.iterfind("{*}VALUES/{*}ENUM-VALUE-REF")
        listed = "\n".join(self.names.get((ref.text or "").strip(), "") for ref in chosen)
        return value.get("THE-VALUE", listed)


def _name(element: Element) -> str:
    """Some tools give the value of an enumeration no name, and put its words inside it."""
    name = element.get("LONG-NAME", "")
    if name:
        return name
    value = element.find("{*}PROPERTIES/{*}EMBEDDED-VALUE")
    if value is None:
        return ""
    return value.get("OTHER-CONTENT", "")


def _reference(element: Element, part: str) -> str:
    return (element.findtext(f"{{*}}{part}/*") or "").strip()
