"""The colours of a workbook's cells. A test sheet may show pass and fail by colour alone."""

from collections.abc import Iterator
from zipfile import ZipFile

from evidence.reading.markup import Element, open_zip, parse_xml, tag
from evidence.reading.tables.workbooks.xlsx_parts import Parts, link_id

_BLACK = ("", "000000", "theme 1", "indexed 8", "indexed 64")


def cell_colours(content: bytes, file: str) -> list[str]:
    """One line for each cell, row or column that has a fill, or text that is not black."""
    with open_zip(content, file) as archive:
        if "content.xml" in archive.namelist():
            return list(_ods_colours(archive, file))
        return list(_xlsx_colours(Parts(archive, file)))


def _described(fill: str, text_colour: str, has_text: bool) -> str:
    if has_text and text_colour not in _BLACK:
        return f"{fill}, text {text_colour}"
    return fill


def _xlsx_colours(parts: Parts) -> Iterator[str]:
    book = parts.linked("", "officeDocument", "xl/workbook.xml")
    styles_path = parts.linked(book, "styles", "xl/styles.xml")
    if styles_path not in parts:
        return
    styles = _xlsx_styles(parts.xml(styles_path))
    links = parts.links(book)
    for tab in parts.xml(book).iterfind("{*}sheets/{*}sheet"):
        if not link_id(tab):
            continue
        sheet = parts.xml(links[link_id(tab)].target)
        for element in sheet.iter("{*}col", "{*}row", "{*}c"):
            style = element.get("s") or element.get("style", "0")
            fill, text_colour = styles.get(style, ("", ""))
            has_text = tag(element) == "c" and len(element) > 0
            colours = _described(fill, text_colour, has_text)
            if colours:
                place = element.get("r") or f"{element.get('min')}:{element.get('max')}"
                yield f"{tab.get('name')}!{place} {colours}"


def _xlsx_styles(root: Element) -> dict[str, tuple[str, str]]:
    """The fill and the colour of the text, by the number of the style."""
    fills = {str(n): _xlsx_fill(fill) for n, fill in enumerate(root.iterfind("{*}fills/*"))}
    fonts = {
        str(number): _xlsx_colour(font.find(".//{*}color"))
        for number, font in enumerate(root.iterfind("{*}fonts/*"))
    }
    styles = {}
    for number, entry in enumerate(root.iterfind("{*}cellXfs/*")):
        style = next(entry.iter("{*}xf"), entry)  # Hancom Office wraps it
        fill = fills.get(style.get("fillId", "0"), "")
        styles[str(number)] = (fill, fonts.get(style.get("fontId", "0"), ""))
    return styles


def _xlsx_fill(fill: Element) -> str:
    pattern = fill.find(".//{*}patternFill")
    if pattern is None:  # a gradient
        return " ".join(_xlsx_colour(colour) for colour in fill.iter("{*}color"))
    kind = pattern.get("patternType", "none")
    if kind == "none":
        return ""
    return f"{kind} {_xlsx_colour(pattern.find('{*}fgColor'))}"


def _xlsx_colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    name = colour.get("rgb", "")[-6:].upper()  # programs differ in the opacity that comes first
    for palette in ("theme", "indexed"):
        if palette in colour.attrib:
            name = f"{palette} {colour.get(palette)}"
    tint = float(colour.get("tint", "0"))
    if tint:
        name += f" {tint:+.2f}"
    return name


def _ods_colours(archive: ZipFile, file: str) -> Iterator[str]:
    names = [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]
    roots = [parse_xml(archive.read(name), file) for name in names]
    styles = _ods_styles(roots)
    for table in roots[-1].iter("{*}table"):
        for place, element in _ods_places(table):
            attributes = _attributes(element)
            style = attributes.get("default-cell-style-name") or attributes.get("style-name", "")
            fill, text_colour = styles.get(style, ("", ""))
            has_text = tag(element) == "table-column" or element.find("{*}p") is not None
            colours = _described(fill, text_colour, has_text)
            if colours:
                yield f"{_attributes(table).get('name')}!{place} {colours}"


def _ods_places(table: Element) -> Iterator[tuple[str, Element]]:
    """The columns, rows and cells of a sheet, each with the range that it stands for."""
    for columns, column in _ranges(table.iter("{*}table-column"), "number-columns-repeated"):
        yield f"C{columns}", column
    for rows, row in _ranges(table.iter("{*}table-row"), "number-rows-repeated"):
        yield f"R{rows}", row
        for columns, cell in _ranges(iter(row), "number-columns-repeated"):
            yield f"R{rows}C{columns}", cell


def _ranges(elements: Iterator[Element], repeats: str) -> Iterator[tuple[str, Element]]:
    first = 1
    for element in elements:
        count = int(_attributes(element).get(repeats, "1"))
        yield f"{first}-{first + count - 1}", element
        first += count


def _ods_styles(roots: list[Element]) -> dict[str, tuple[str, str]]:
    """The fill and the colour of the text, by the name of the style. Parents are defined first."""
    styles: dict[str, tuple[str, str]] = {}
    for style in (style for root in roots for style in root.iter("{*}style")):
        attributes = _attributes(style)
        if attributes.get("family") != "table-cell":
            continue
        fill, text_colour = styles.get(attributes.get("parent-style-name", ""), ("", ""))
        for properties in map(_attributes, style):
            fill = properties.get("background-color", fill).replace("transparent", "")
            text_colour = properties.get("color", text_colour).removeprefix("#")
        styles[attributes.get("name", "")] = (fill, text_colour)
    return styles


def _attributes(element: Element) -> dict[str, str]:
    """The attributes of an element, by their names without the namespace."""
    return {str(name).rpartition("}")[2]: str(value) for name, value in element.items()}
