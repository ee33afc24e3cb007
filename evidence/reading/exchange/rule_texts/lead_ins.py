"""Whether the words of a parent ask for more than its lettered paragraphs do.

They ask for no more if they are only a heading, or the start of one sentence that each paragraph
finishes, such as `The structure must support:`. Anything else counts, definitions too: the worst
that can follow is one statement too many.
"""

import re

from evidence.reading.exchange.rule_texts.nesting import Path, announces
from evidence.reading.exchange.rule_texts.paragraphs import (
    CHILDREN,
    MODAL,
    Paragraphs,
    without_labels,
)

_SENTENCE_END = re.compile(r"(?<=[.;]) (?=[A-Z‘“])")
_VERB = re.compile(r"\b(is|are|be|has|have|does|do|no|not)\b", re.IGNORECASE)
_CONDITION = re.compile(r"(For|If|In|When|Where|With|During|After|Before)\b")
# After these a list gives examples or exceptions, and the duty itself stands before it.
_OPENS_NO_DUTIES = r"includ\w+|such as|example|at least|addition\w*|unless|except\w*|provided"
_ENDS_SO = re.compile(rf"\b({_OPENS_NO_DUTIES}|if|when|where|limited to)\W*$")
_SAYS_MORE = re.compile(rf"\d|\b({_OPENS_NO_DUTIES}|if|when\w*|where\w*|until|also|but|and|or)\b")
_MOST_WORDS_OF_HEADING = 8
_MOST_WORDS_AFTER_MODAL = 6


def asks_more_than_children(paragraphs: Paragraphs, path: Path) -> bool:
    """Whether the own text of a paragraph with children may hold a duty that none of them holds."""
    lead_in, *rest = paragraphs.own_lines(path)
    if lead_in == CHILDREN:
        return bool(rest)
    if rest != [CHILDREN]:
        return True
    sentences = _SENTENCE_END.split(without_labels(lead_in))
    if sentences == [""]:
        return False
    finishes_parent = bool(path) and any(map(announces, paragraphs.own_lines(path[:-1])))
    if _is_heading(sentences[0]) and not finishes_parent:
        sentences.pop(0)
    return len(sentences) > 1 or not all(map(_is_finished_by_children, sentences))


def _is_heading(sentence: str) -> bool:
    is_short = len(sentence.split()) <= _MOST_WORDS_OF_HEADING
    says_more = MODAL.search(sentence) or _VERB.search(sentence) or re.search(r"\d", sentence)
    return is_short and not says_more and not _ENDS_SO.search(sentence)


def _is_finished_by_children(sentence: str) -> bool:
    if sentence.endswith(".") or _ENDS_SO.search(sentence):
        return False
    modals = list(MODAL.finditer(sentence))
    if not modals:
        return bool(_CONDITION.match(sentence)) or _is_heading(sentence)
    duty = sentence[modals[0].end() :]
    duty = re.sub(r"(^|\bdesigned),? and (installed|constructed)\b", "designed", duty)
    is_short = len(duty.split()) <= _MOST_WORDS_AFTER_MODAL
    return len(modals) == 1 and is_short and not _SAYS_MORE.search(duty)
