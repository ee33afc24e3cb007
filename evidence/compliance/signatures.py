"""What the signature of a review covers, and whether it holds."""

import json

from evidence.reading.package.reviews import Review
from evidence.storage import ssh

NAMESPACE = "review@evidence"


def signed_text(review: Review, document: str) -> bytes:
    """The review's fields as JSON with sorted keys, so that the layout of the file does not count.

    `document` is the number of the report. Empty parts of the fingerprint are left out, so that a
    part which a later version adds changes no signature.
    """
    fingerprint = {part: content for part, content in review.fingerprint if content}
    fields = {
        "document": document,
        "id": review.id,
        "by": review.by,
        "when": review.when,
        "decision": review.decision,
        "note": review.note or "",
        "overrules": review.overrules,
        "fingerprint": fingerprint,
    }
    return json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()


def check_signature(review: Review, document: str, signers: ssh.Signers | None) -> ssh.Checked:
    """Whether the person whom the review names has signed it."""
    if not review.signature:
        return ssh.Checked(ssh.Trust.UNSIGNED)
    message = signed_text(review, document)
    return ssh.check(message, review.signature, NAMESPACE, review.by, signers, review.moment)
