"""Tells a rule text from other XML by its content, and opens it."""

import posixpath
import re
from collections import Counter
from dataclasses import dataclass
from zipfile import ZipFile

from evidence.ledger.source import Source, refusal
from evidence.reading.exchange.rule_texts.easa import read_easa
from evidence.reading.exchange.rule_texts.ecfr import read_ecfr
from evidence.reading.exchange.rule_texts.rules import Rule
from evidence.reading.markup import open_zip, parse_xml

MOST_BYTES = 200_000_000
_HEAD = 10_000  # bytes in which the root element must start
_EASA = "package"
_ECFR = re.compile(r"DLPSTEXTCLASS|ECFR|DIV[1-9]")
_PRINTED_CFR = ("CFRDOC", "CFRGRANULE")


@dataclass(frozen=True)
class RuleText:
    """The XML of a rule text, and the file or the member of an archive that holds it."""

    content: bytes
    source: Source

    def rules(self, left_out: Counter[str]) -> list[Rule]:
        """Its rules in their order. What is no rule is counted in `left_out`."""
        root_name = _root_name(self.content)
        if root_name in _PRINTED_CFR:
            message = "this is the annual edition of the CFR; download the XML of the eCFR"
            raise refusal(self.source, message)
        root = parse_xml(self.content, str(self.source))
        if root_name == _EASA:
            return read_easa(root, self.source, left_out)
        return read_ecfr(root, self.source)


def find_rule_text(content: bytes, file: str) -> RuleText | None:
    """The rule text that a file is or holds. In an archive of ReqIF, one is only an attachment."""
    if not content.startswith(b"PK"):
        if not _is_rule_text(content):
            return None
        _check_size(len(content), file)
        return RuleText(content, Source(file))
    with open_zip(content, file) as archive:
        names = _rule_texts_in(archive)
        if not names:
            return None
        if len(names) > 1:
            message = f"it holds several rule texts, {', '.join(names)}; unpack it, and list each"
            raise refusal(Source(file), message)
        _check_size(archive.getinfo(names[0]).file_size, file)
        return RuleText(archive.read(names[0]), Source(file, sheet=names[0]))


def _rule_texts_in(archive: ZipFile) -> list[str]:
    names = []
    for name in archive.namelist():
        if name.startswith("__MACOSX") or posixpath.basename(name).startswith("._"):
            continue
        if name.lower().endswith((".reqif", ".reqifz")):
            return []
        if name.lower().endswith(".xml"):
            with archive.open(name) as member:
                head = member.read(_HEAD)
            if _root_name(head) == "REQ-IF":
                return []
            if _is_rule_text(head):
                names.append(name)
    return names


def _check_size(size: int, file: str) -> None:
    if size > MOST_BYTES:
        message = f"it is larger than {MOST_BYTES // 10**6} MB; download only the parts you need"
        raise refusal(Source(file), message)


def _is_rule_text(content: bytes) -> bool:
    name = _root_name(content)
    return name in (_EASA, *_PRINTED_CFR) or bool(_ECFR.fullmatch(name))


def _root_name(content: bytes) -> str:
    head = content[:_HEAD].replace(b"\0", b"").decode("latin-1")  # UTF-16 then reads as ASCII
    without_comments = re.sub(r"<!--.*?-->", "", head, flags=re.DOTALL)
    match = re.search(r"<(?:[\w.-]+:)?([\w.-]+)", without_comments)
    if match is None:
        return ""
    return match[1]
