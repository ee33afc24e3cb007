"""Evidence documents inside the HTML report, which is one file and fetches nothing."""

import base64
import posixpath

from markupsafe import Markup

from evidence.ledger.source import Source
from evidence.reading.folder import Folder, file_name
from evidence.report.outline import anchor

MOST_BYTES = 5_000_000  # of one document
MOST_BYTES_IN_ALL = 25_000_000


class DocumentLinks:
    """A link saves a copy of its document. Past the limits, it leads to the list of files."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._room = MOST_BYTES_IN_ALL

    def link(self, written: str) -> Markup:
        """`written` is the document as a requirement names it."""
        name = file_name(written)
        listed = Markup('<a class="ref" href="#{}">{}</a>').format(anchor("file", name), written)
        size = self._folder.files[name].size
        if size > min(MOST_BYTES, self._room):
            return listed
        self._room -= size
        content = base64.b64encode(self._folder.read(name, Source(name))).decode()
        # As plain bytes, so that a browser saves an HTML or SVG document and does not run it.
        return Markup(
            '<!--screen--><a class="ref" download="{}" '
            'href="data:application/octet-stream;base64,{}">{}</a><!--/screen-->'
            '<span class="print-only">{}</span>'
        ).format(posixpath.basename(name), content, written, listed)
