"""What to say of a typed zero. A sheet that shows two decimals writes 0.00 for 0.004."""

from evidence.ledger.words import tr


def zero_figure(title: str) -> str:
    """For the rate or the probability of a part, a failure mode or an event."""
    return tr(
        "The figure for ‘{title}’ is zero, which may be a rounded or missing figure. Write the "
        "true figure. If it cannot fail, justify this finding.",
        title=title,
    )
