"""A package's Markdown as HTML, with numbered headings and figures, and live values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from markupsafe import Markup, escape

from evidence.reading.package.prose import Prose, markdown

if TYPE_CHECKING:  # a report with no prose need not load the parser
    from markdown_it.token import Token

_BLOCK = 3  # a heading or a paragraph is three tokens: its opening, its content and its closing


def prose_html(prose: Prose, live: Any, section: Any, figure: Any, cite: Any) -> Markup:
    """`live`, `section` and `figure` are macros of the templates. `cite` numbers `[@name]`."""
    parser = _parser(live, cite)

    def html_of(token: Token) -> Markup:
        return Markup(parser.renderer.render([token], parser.options, {}))

    tokens = list(prose.tokens)
    pieces = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.type == "heading_open" and token.tag in ("h1", "h2"):
            pieces.append(section(html_of(tokens[index + 1])))
            index += _BLOCK
        elif token.type == "paragraph_open" and (image := _lone_image(tokens[index + 1])):
            pieces.append(figure(image.attrs["src"], image.content))
            index += _BLOCK
        else:
            pieces.append(html_of(token))
            index += 1
    return Markup("".join(map(str, pieces)))


def _lone_image(content: Token) -> Token | None:
    """The picture, if a paragraph holds nothing else."""
    parts = content.children or []
    if len(parts) == 1 and parts[0].type == "image":
        return parts[0]
    return None


def _parser(live: Any, cite: Any) -> Any:
    """It prints live values, and each link with its address after it, as on paper."""
    open_links: list[Token] = []

    def live_value(tokens: list[Token], index: int, *_: Any) -> str:
        return str(live(tokens[index].content))

    def citation(tokens: list[Token], index: int, *_: Any) -> str:
        return str(cite(tokens[index].content))

    def link_open(tokens: list[Token], index: int, *_: Any) -> str:
        open_links.append(tokens[index])
        return ""

    def link_close(*_: Any) -> str:
        link = open_links.pop()
        address = link.attrs["href"]
        if link.markup == "autolink" or not address:  # an autolink's text is its address
            return ""
        return str(escape(f" ({address})"))

    parser = markdown()
    parser.renderer.rules |= {
        "live": live_value,
        "citation": citation,
        "link_open": link_open,
        "link_close": link_close,
    }
    return parser
