"""The report's style sheets, as they apply to paper. This needs neither WeasyPrint nor Pango."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import cssselect2
import tinycss2

from evidence.report.word.look import Look

Declarations = tuple[tuple[str, str], ...]
_DEFAULTS = """
html, body, address, article, aside, blockquote, caption, center, dd, details, div, dl, dt,
fieldset, figcaption, figure, footer, form, h1, h2, h3, h4, h5, h6, header, hr, legend, li, main,
nav, ol, p, pre, section, summary, table, tbody, td, tfoot, th, thead, tr, ul { display: block }
head, script, style, template, title, [hidden] { display: none }
b, strong, th, h1, h2, h3, h4, h5, h6 { font-weight: bold }
i, em, cite, var { font-style: italic }
u, ins { text-decoration: underline }
s, del, strike { text-decoration: line-through }
sub { --script: subscript }
sup { --script: superscript }
small { font-size: 0.83em }
pre { white-space: pre }
hr { border-bottom: 1px solid gray }
dd, blockquote { margin-left: 2em }
"""
# The layers of the cascade, from the weakest.
_BROWSER, _SHEET, _ATTRIBUTE, _IMPORTANT = range(4)


class StyleSheets:
    """`page` holds the declarations of `@page` under "", and those of its boxes by their names."""

    def __init__(self, root: Element) -> None:
        self.page: dict[str, dict[str, str]] = defaultdict(dict)
        self._matcher = cssselect2.Matcher()
        self._looks: dict[tuple[Look, Declarations], Look] = {}
        self.start = Look()
        self._add(tinycss2.parse_stylesheet(_DEFAULTS), _BROWSER)
        for style in root.iter("style"):
            if _is_for_paper(style.get("media", "")):
                self._add(tinycss2.parse_stylesheet(style.text or ""), _SHEET)

    def _add(self, rules: Iterable[Any], layer: int) -> None:
        for rule in rules:
            if rule.type == "qualified-rule":
                self._add_rule(rule, layer)
            elif rule.type == "at-rule" and rule.content:
                prelude = tinycss2.serialize(rule.prelude).strip()
                if rule.lower_at_keyword == "media" and _is_for_paper(prelude):
                    self._add(tinycss2.parse_rule_list(rule.content), layer)
                elif rule.lower_at_keyword == "page" and not prelude:
                    self._add_page(rule.content)

    def _add_rule(self, rule: Any, layer: int) -> None:
        plain, important = _declarations(rule.content)
        with suppress(cssselect2.SelectorError):  # CSS skips a rule that it does not know
            for selector in cssselect2.compile_selector_list(rule.prelude):
                self._matcher.add_selector(selector, (layer, plain))
                if important:
                    self._matcher.add_selector(selector, (_IMPORTANT, important))

    def _add_page(self, content: Any) -> None:
        plain, important = _declarations(content)
        self.page[""].update(plain + important)
        for box in tinycss2.parse_blocks_contents(content):
            if box.type == "at-rule" and box.content:
                plain, important = _declarations(box.content)
                self.page[box.lower_at_keyword].update(plain + important)

    def looks(self, element: Any, parent: Look) -> dict[str | None, Look]:
        """That of the element under None, and those of its `before` and `after`, if it has any."""
        layers: dict[str | None, list[tuple[int, Declarations]]] = {None: []}
        for _, _, pseudo, layer in self._matcher.match(element):
            layers.setdefault(pseudo, []).append(layer)
        if written := element.etree_element.get("style"):
            plain, important = _declarations(written)
            layers[None] += [(_ATTRIBUTE, plain), (_IMPORTANT, important)]
        own = self._look(parent, layers.pop(None))
        return {None: own} | {pseudo: self._look(own, found) for pseudo, found in layers.items()}

    def _look(self, parent: Look, layers: list[tuple[int, Declarations]]) -> Look:
        layers.sort(key=lambda layer: layer[0])
        declarations = tuple(pair for _, pairs in layers for pair in pairs)
        if (parent, declarations) not in self._looks:
            self._looks[parent, declarations] = parent.of_child(declarations)
        return self._looks[parent, declarations]

    def sample(self, path: str) -> Look:
        """The look of an element at the end of a path in the body, such as `table tr td.right`."""
        root = innermost = Element("html")
        for step in ("body", *path.split()):
            tag, _, classes = step.partition(".")
            innermost = SubElement(innermost, tag, {"class": classes})
        look = self.start
        for element in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
            look = self.looks(element, look)[None]
        return look


def _is_for_paper(media: str) -> bool:
    return not media or bool(re.search(r"(^|,)\s*(print|all)\s*($|,)", media))


def _declarations(content: Any) -> tuple[Declarations, Declarations]:
    """The plain ones, and the important ones."""
    plain = []
    important = []
    for item in tinycss2.parse_blocks_contents(content, skip_comments=True):
        if item.type == "declaration":
            name = item.name if item.name.startswith("--") else item.lower_name
            pair = (name, tinycss2.serialize(item.value).strip())
            if item.important:
                important.append(pair)
            else:
                plain.append(pair)
    return tuple(plain), tuple(important)
