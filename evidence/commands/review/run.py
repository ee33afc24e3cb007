"""Chooses what the command is asked to record, and writes it."""

import datetime
from argparse import Namespace

from evidence.build import open_package, signers_at
from evidence.commands.common import DONE
from evidence.commands.review.comments import answer, comment
from evidence.commands.review.decisions import decide
from evidence.commands.review.imports import import_file
from evidence.commands.review.records import Additions, write
from evidence.ledger.source import Source, refusal
from evidence.programme import assess_folder
from evidence.reading.package.review_file import read_review_file
from evidence.reading.text import tidy


def run(options: Namespace) -> int:
    """Records decisions, a comment or an answer, or merges the files that reviewers saved."""
    _check_options(options)
    saved = [read_review_file(path) for path in options.imports]
    folder = open_package(options.package, options.allow)
    assessment = assess_folder(
        folder, scheduler=options.scheduler, signers=signers_at(options.signers)
    )
    additions = Additions(assessment, datetime.datetime.now(datetime.UTC), options.key)
    by = " ".join(tidy(options.by or "").split())
    ids = list(dict.fromkeys(map(tidy, options.ids)))
    if saved:
        for file in saved:
            import_file(file, by, additions)
    elif options.answer is not None:
        answer(ids, by, tidy(options.answer), additions)
    elif options.comment is not None:
        comment(ids, by, tidy(options.comment), additions)
    else:
        decide(ids, by, options, additions)
    write(additions, folder.afresh())
    for line in additions.told:
        print(line)
    return DONE


def _check_options(options: Namespace) -> None:
    """Refuses an option that would be passed over."""
    of_decisions = {
        "--reject": options.reject,
        "--note": options.note,
        "--overrule": options.overrule,
    }
    if options.imports:
        _forbid(of_decisions | {"ID": options.ids}, "--import")
        if options.key and len(options.imports) > 1:
            raise refusal(Source("--key"), "a key signs for one person; import one file at a time")
        return
    if not options.ids:
        raise refusal(Source("ID"), "name what you reviewed, or give --import FILE")
    if not tidy(options.by or ""):
        raise refusal(Source("--by"), "the name is empty; say who reviewed")
    for name, text in (("--answer", options.answer), ("--comment", options.comment)):
        if text is not None:
            _forbid(of_decisions | {"--key": options.key}, name)
            if not tidy(text):
                raise refusal(Source(name), "the text is empty; write it in quotes")


def _forbid(given: dict[str, object], by: str) -> None:
    for name, value in given.items():
        if value:
            raise refusal(Source(name), f"it does not go with {by}; leave it out")
