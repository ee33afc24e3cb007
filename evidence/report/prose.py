"""A package's Markdown as HTML, with numbered headings and figures, and live values."""

from typing import Any

from markupsafe import Markup, escape

from evidence.reading.package.prose import Prose, markdown


def prose_html(prose: Prose, live: Any, section: Any, figure: Any) -> Markup:
    """The last three are macros of the templates."""
    parser, pieces, tokens = markdown(), [], list(prose.tokens)
    addresses: list[str] = []

    def link_open(own: Any, index: int, *_: Any) -> str:
        addresses.append(own[index].attrs["href"] if own[index].markup != "autolink" else "")
        return ""

    # A link is printed with its address, as on paper.
    parser.renderer.rules |= {
        "live": lambda own, index, *_: str(live(own[index].content)),
        "link_open": link_open,
        "link_close": lambda *_: str(
            escape(f" ({address})" if (address := addresses.pop()) else "")
        ),
    }
    while tokens:
        first, inside = tokens[0], tokens[1].children or [] if len(tokens) > 2 else []
        if first.tag in ("h1", "h2") and first.type == "heading_open":
            piece, count = (
                section(Markup(parser.renderer.render(tokens[1:2], parser.options, {}))),
                3,
            )
        elif first.type == "paragraph_open" and [part.type for part in inside] == ["image"]:
            piece, count = figure(inside[0].attrs["src"], inside[0].content), 3
        else:
            piece, count = parser.renderer.render(tokens[:1], parser.options, {}), 1
        pieces.append(str(piece))
        del tokens[:count]
    return Markup("".join(pieces))
