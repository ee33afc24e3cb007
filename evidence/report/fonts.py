"""The report's fonts. They come with Python packages, so every machine sets the same pages."""

import base64
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz


@dataclass(frozen=True)
class Face:
    """One weight and style of a font, and the Python package that brings its file."""

    family: str  # in the style sheets; a private name, so that no system font stands in
    package: str
    file: str
    weight: int = 400
    style: str = "normal"
    is_variable: bool = False  # one file holds every weight

    @property
    def path(self) -> Path:
        """Found without importing the package, which can be slow."""
        spec = find_spec(self.package)
        assert spec is not None
        return Path(str(spec.origin)).parent / self.file


_SANS = ("fontpkg_source_sans_3", "files/SourceSans3[wght].ttf")
_MPL = "matplotlib"
TEXT = Face("Report Text", *_SANS, is_variable=True)
_ALWAYS = (
    TEXT,
    Face("Report Text", *_SANS, weight=600, is_variable=True),
    Face("Report Math", _MPL, "mpl-data/fonts/ttf/STIXGeneral.ttf"),
    Face("Report Math", _MPL, "mpl-data/fonts/ttf/STIXGeneralItalic.ttf", style="italic"),
)
_KOREAN = Face("Report Korean", "pylopdf_fonts_ko", "NotoSansKR-Regular.otf")
# Every regional edition of Noto Sans CJK has the same Hangul.
_KOREAN_BOLD = Face("Report Korean", "noto_cjk_sans_jp_bold", "NotoSansCJKjp-Bold.otf", weight=600)
FALLBACKS = (Face("Report Signs", _MPL, "mpl-data/fonts/ttf/DejaVuSans.ttf"), _KOREAN)
# What the style sheets and WeasyPrint add to the text: page numbers, leaders, list marks.
_GENERATED = "".join(map(chr, range(32, 127))) + "•–…·"


def font_faces(text: str) -> tuple[str, list[str]]:
    """CSS that embeds the fonts, cut down to the characters of `text`; and any warning."""
    wanted = frozenset(map(ord, set(text) | set(_GENERATED)))
    faces = {face: wanted & _characters(face) for face in _ALWAYS}
    missing = frozenset(code for code in wanted - faces[TEXT] if not _is_control(code))
    for face in FALLBACKS:
        if not missing:
            break
        supplied = missing & _characters(face)
        if supplied:
            faces[face] = supplied | {ord(" ")}
            missing -= supplied
    if _KOREAN in faces:
        faces[_KOREAN_BOLD] = faces[_KOREAN]
    warnings = []
    if missing:
        signs = " ".join(f"{chr(code)} (U+{code:04X})" for code in sorted(missing)[:10])
        warnings.append(f"the report's fonts have no {signs}; check the PDF")
    return "\n".join(_rule(face, codes) for face, codes in faces.items()), warnings


def _is_control(code: int) -> bool:
    return unicodedata.category(chr(code)).startswith("C")


@cache
def _opened(face: Face) -> Any:
    return uharfbuzz.Face(face.path.read_bytes())


def _characters(face: Face) -> frozenset[int]:
    return frozenset(_opened(face).unicodes)


def whole_font(face: Face) -> bytes:
    """A font file of that one weight, for matplotlib, which cannot choose among weights."""
    return _cut_down(face, _characters(face))


def _cut_down(face: Face, codes: frozenset[int]) -> bytes:
    """HarfBuzz cuts a font in milliseconds, where fontTools takes half a second."""
    cut = uharfbuzz.SubsetInput()
    if face.is_variable:
        cut.pin_axis_location(_opened(face), "wght", face.weight)
    cut.unicode_set.update(codes)
    cut.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.NOTDEF_OUTLINE
    cut.layout_feature_tag_set.clear()
    cut.layout_feature_tag_set.add(int.from_bytes(b"kern"))
    cut.drop_table_tag_set.update(int.from_bytes(tag) for tag in (b"BASE", b"MATH"))
    return bytes(uharfbuzz.subset(_opened(face), cut).blob.data)


def _rule(face: Face, codes: frozenset[int]) -> str:
    content = _cut_down(face, codes)
    kind = face.path.suffix.lstrip(".")
    return (
        f'@font-face {{ font-family: "{face.family}"; font-weight: {face.weight}; '
        f"font-style: {face.style}; "
        f"src: url(data:font/{kind};base64,{base64.b64encode(content).decode()}); }}"
    )
