"""What a font shows, written as plain text: raised and struck words, and the font Symbol."""

from string import ascii_letters

STRUCK = "[struck out: "
RAISED = "^"
LOWERED = "_"
_SMALL = {
    RAISED: str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"),
    LOWERED: str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
# What the font Symbol shows for Latin letters and for signs.
_SYMBOL = str.maketrans(
    ascii_letters + "£³¹»´¥Ö®¬¸@å¶",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ≤≥≠≈×∞√→←÷≅∑∂",
)
# Windows also stores the characters of that font at U+F020 to U+F0FF.
_PRIVATE = {0xF000 + code: code for code in range(0x20, 0x100)}


def in_symbol_font(text: str) -> str:
    """What the font Symbol shows for `text`: m is μ."""
    return text.translate(_PRIVATE).translate(_SYMBOL)


def shifted(text: str, sign: str) -> str:
    """`RAISED` or `LOWERED` text: in small characters where they exist, and else as `^(text)`."""
    if all(ord(char) in _SMALL[sign] for char in text.strip()):
        return text.translate(_SMALL[sign])
    return f"{sign}({text.strip()})"


def struck_out(text: str) -> str:
    """Struck text, set apart so that it cannot be read as part of a number beside it."""
    return f" {STRUCK}{text.strip()}] "
