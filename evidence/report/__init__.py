"""The report as HTML and PDF. Nothing is calculated here."""
