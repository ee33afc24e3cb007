"""What one revision of a PDF may change if it only signs: a short list, and nothing else.

A revision adds objects and replaces objects. An added one shows only if a replaced one leads to it.
So each replaced object is compared with what it was, and the few ways in are checked one by one.

pyHanko has a comparison of its own. It lets through a filled form and a signature as large as the
page, and takes minutes over the bookmarks of a long report. Here it only reads the objects.
"""

from collections.abc import Collection
from typing import Any

from pyhanko.pdf_utils import generic

from evidence.reading.markup import parse_xml, tag

OTHER = "something other than a signature was appended"
# The entries that signing may change, in each kind of object.
_OF_CATALOGUE = ("/AcroForm", "/DSS", "/Extensions", "/Metadata", "/Perms", "/Version")
_OF_FORM = ("/Fields", "/SigFlags", "/DA", "/DR")
_OF_FIELD = ("/V", "/AP", "/AS", "/DA", "/F", "/Ff", "/Lock", "/M", "/MK")
_OF_NEW_FIELD = (*_OF_FIELD, "/Type", "/Subtype", "/FT", "/T", "/TU", "/P", "/Rect")  # no action
# What a program may note of its own saving, in the document's properties and in its XMP.
_NOTES_OF_SAVING = (
    "ModDate", "Producer", "ModifyDate", "MetadataDate", "DocumentID", "InstanceID", "format",
)  # fmt: skip


class NotOnlySignedError(Exception):
    """Its text says what else has happened to the file."""


def require(condition: object, otherwise: str = OTHER) -> None:
    """Raises `NotOnlySignedError` unless it holds."""
    if not condition:
        raise NotOnlySignedError(otherwise)


def check_revision(reader: Any, number: int) -> None:
    """Compares that revision with the one before. Revision 0 is the built PDF."""
    old = reader.get_historical_resolver(number - 1)
    new = reader.get_historical_resolver(number)
    require(not new.refs_freed_in_revision() and new.root_ref == old.root_ref)
    _require_same(old.root, new.root, _OF_CATALOGUE)
    require("/Perms" not in new.root or set(new.root["/Perms"]) == {"/DocMDP"})
    added = _check_form(old, new)
    checked = {old.root_ref.idnum, *_check_pages(old, new, added), *_check_fields(old, new)}
    checked |= _replaceable(old, reader.get_historical_resolver(0))
    earlier = {
        reference.idnum
        for before in range(number)
        for reference in reader.xrefs.explicit_refs_in_revision(before)
    }
    for reference in new.explicit_refs_in_revision():
        if reference.idnum in earlier and reference.idnum not in checked:
            require(reference.generation == 0)
            require(_plain(_stored(old, reference)) == _plain(_stored(new, reference)))
    message = "its title or another of its properties was changed"
    require(_description(old) == _description(new), message)


def _plain(item: Any) -> Any:
    """In a form that can be compared, and without following any reference."""
    if isinstance(item, generic.IndirectObject):
        return ("reference", item.idnum, item.generation)
    if isinstance(item, generic.DictionaryObject):
        entries = {key: _plain(item.raw_get(key)) for key in item}
        if isinstance(item, generic.StreamObject):
            entries["data"] = item.encoded_data
        return entries
    if isinstance(item, generic.ArrayObject):
        return [_plain(part) for part in _listed(item)]
    return item


def _listed(array: Any) -> list[Any]:
    """Its items, with each reference left as it is."""
    array = array.get_object()
    return [array.raw_get(index) for index in range(len(array))]


def _require_same(old: Any, new: Any, but_for: Collection[str]) -> None:
    before = {key: value for key, value in _plain(old).items() if key not in but_for}
    require(before == {key: value for key, value in _plain(new).items() if key not in but_for})


def _added(old: Any, new: Any, key: str) -> list[Any]:
    """What the array under `key` has gained at its end. It must not have changed otherwise."""
    before = _listed(old.get(key, generic.ArrayObject()))
    after = _listed(new.get(key, generic.ArrayObject()))
    require(list(map(_plain, before)) == list(map(_plain, after[: len(before)])))
    return after[len(before) :]


def _check_form(old: Any, new: Any) -> list[Any]:
    """Returns the new fields, which must be signatures that do not show."""
    after = new.root["/AcroForm"]
    if "/AcroForm" in old.root:
        before = old.root["/AcroForm"]
        _require_same(before, after, _OF_FORM)
    else:  # the package's own cover has no fields
        before = {}
        require(not set(after).difference(_OF_FORM))
    added = _added(before, after, "/Fields")
    for reference in added:
        field = reference.get_object()
        require(field.get("/FT") == "/Sig" and field.get("/Subtype", "/Widget") == "/Widget")
        require("/V" in field and not set(field).difference(_OF_NEW_FIELD))
        if "/Rect" in field:
            require(not _numbers(field, "/Rect"))  # which a later revision could replace
            left, bottom, right, top = map(float, _listed(field["/Rect"]))
            message = "a signature lies outside the signature fields, where it could hide something"
            require(left == right and bottom == top, message)
    return added


def _check_pages(old: Any, new: Any, added: list[Any]) -> list[int]:
    """A page may only gain the new fields. Returns the numbers of the pages' objects."""
    pages = _listed(old.root["/Pages"]["/Kids"])  # a built PDF lists them all here
    fields = list(map(_plain, added))
    for page in pages:
        before = old(page.reference)
        after = new(page.reference)
        _require_same(before, after, ["/Annots"])
        require(all(_plain(each) in fields for each in _added(before, after, "/Annots")))
    return [page.idnum for page in pages]


def _check_fields(old: Any, new: Any) -> list[int]:
    """A field may change only as it is signed. Returns the objects of those that were."""
    if "/AcroForm" not in old.root:
        return []
    signed = []
    for field in _listed(old.root["/AcroForm"]["/Fields"]):
        before = old(field.reference)
        after = new(field.reference)
        if "/V" in after and "/V" not in before:
            _require_same(before, after, _OF_FIELD)
            signed.append(field.idnum)
            if "/AP" in before:  # its blank appearance, which some programs replace
                signed += _numbers(before["/AP"], "/N")
        else:
            _require_same(before, after, [])
    return signed


def _replaceable(old: Any, built: Any) -> set[int]:
    """The objects that are checked by what they hold, and those that only store certificates."""
    holders = _numbers(old.root, "/AcroForm", "/Metadata", "/Extensions", "/DSS")
    holders |= _numbers(old.trailer_view, "/Info")
    for page in _listed(old.root["/Pages"]["/Kids"]):
        holders |= _numbers(page.get_object(), "/Annots")
    if "/AcroForm" in old.root:
        holders |= _numbers(old.root["/AcroForm"], "/Fields")
    if "/DSS" in old.root:
        holders |= _numbers(old.root["/DSS"], *old.root["/DSS"])
    # An earlier revision may have named a page's content as such an object.
    of_the_report = {reference.idnum for reference in built.explicit_refs_in_revision()}
    of_the_report -= _numbers(built.root, "/AcroForm", "/Metadata")
    of_the_report -= _numbers(built.trailer_view, "/Info")
    return holders - of_the_report


def _numbers(dictionary: Any, *keys: str) -> set[int]:
    """Of the objects that these entries refer to."""
    items = [dictionary.raw_get(key) for key in keys if key in dictionary]
    return {item.idnum for item in items if isinstance(item, generic.IndirectObject)}


def _stored(revision: Any, reference: Any) -> Any:
    """The object as it is written in that revision."""
    return revision.reader.get_object(reference, revision=revision.revision)


def _description(revision: Any) -> list[tuple[str, str]]:
    """The title, the keywords and so on, from both places where a PDF has them."""
    entries = []
    if "/Info" in revision.trailer_view:
        info = revision.trailer_view["/Info"]
        entries += [(name.removeprefix("/"), str(info[name])) for name in info]
    metadata = _stored(revision, revision.root.raw_get("/Metadata").reference)
    xmp: Any = parse_xml(metadata.data, "report.pdf")
    for description in xmp.iter("{*}Description"):
        for name, value in description.items():
            entries.append((name.rpartition("}")[2], value))
        for item in description:
            entries.append((tag(item), " ".join("".join(item.itertext()).split())))
    return sorted({(name, text) for name, text in entries if text and name not in _NOTES_OF_SAVING})
