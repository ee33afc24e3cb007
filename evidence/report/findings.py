"""The titles of findings."""

from evidence.report.language import look_up


def english_title(code: str) -> str:
    words = [word.upper() if word in ("rpn", "cv") else word for word in code.split("-")]
    return " ".join([words[0][0].upper() + words[0][1:], *words[1:]])


def finding_title(code: str) -> str:
    return look_up(english_title(code))
