"""Words that programs read in English, as a reader is shown them."""

from evidence.ledger.words import tr
from evidence.report.language import look_up

# Listed so that the catalogues hold them. The choices of the input models are found by themselves.
WORDS = (
    tr("compliant"), tr("not compliant"), tr("open"), tr("not applicable"),
    tr("none"), tr("current"), tr("rejected"), tr("stale"), tr("unverified"),
    tr("verified"), tr("unknown key"), tr("invalid"), tr("not checked"), tr("unsigned"),
    tr("added"), tr("removed"), tr("changed"),
    tr("text"), tr("criterion"), tr("parents"), tr("means"), tr("evidence"), tr("citation"),
    tr("outside"), tr("test patterns"), tr("statement"), tr("entries"),
    tr("and"), tr("or"), tr("true"), tr("false"), tr("given"),
)  # fmt: skip


def word(text: str) -> str:
    """A key such as `not_applicable`, with spaces and in the report's language."""
    return look_up(str(text).replace("_", " "))
