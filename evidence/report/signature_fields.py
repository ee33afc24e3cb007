"""Empty signature fields in the PDF, which people sign with a program of their own."""

from collections.abc import Sequence
from typing import Any

import pydyf

PREFIX = "sign-here-"  # of the id of an element that becomes a field; the rest is the field's name
_POINTS_PER_PIXEL = 0.75
_PRINTED = 4  # the flag that PDF/A asks of every annotation
_SIGN_BY_APPENDING = 3  # the flags by which a viewer saves a signature without rewriting the file


def add_signature_fields(pages: Sequence[Any], pdf_pages: Sequence[Any], pdf: pydyf.PDF) -> None:
    """One field over each such element (ISO 32000-1, 12.7.4.5). `pages` are WeasyPrint's."""
    fields = {}
    for page, pdf_page in zip(pages, pdf_pages, strict=True):
        for id, (left, top, right, bottom) in page.anchors.items():
            if id.startswith(PREFIX) and id not in fields:
                corners = (left, page.height - bottom, right, page.height - top)
                rectangle = [round(pixels * _POINTS_PER_PIXEL, 2) for pixels in corners]
                fields[id] = _add_field(id.removeprefix(PREFIX), rectangle, pdf_page, pdf)
    if fields:
        form = pydyf.Dictionary(
            {"Fields": pydyf.Array(fields.values()), "SigFlags": _SIGN_BY_APPENDING}
        )
        pdf.add_object(form)
        pdf.catalog["AcroForm"] = form.reference


def _add_field(name: str, rectangle: list[float], page: Any, pdf: pydyf.PDF) -> Any:
    left, bottom, right, top = rectangle
    box = pydyf.Array([0, 0, round(right - left, 2), round(top - bottom, 2)])
    form = {"Type": "/XObject", "Subtype": "/Form", "BBox": box, "Resources": pydyf.Dictionary()}
    blank = pydyf.Stream([], form)  # PDF/A asks that it have an appearance
    pdf.add_object(blank)
    field = pydyf.Dictionary(
        {
            "Type": "/Annot",
            "Subtype": "/Widget",
            "FT": "/Sig",
            "T": pydyf.String(name.replace(".", "-")),  # a dot would make it part of another field
            "F": _PRINTED,
            "P": page.reference,
            "Rect": pydyf.Array(rectangle),
            "AP": pydyf.Dictionary({"N": blank.reference}),
        }
    )
    pdf.add_object(field)
    page.setdefault("Annots", pydyf.Array()).append(field.reference)
    return field.reference
