"""`evidence review`. New reviews are added to the end of the file, and the rest stays as it is."""

import datetime
import re
import textwrap
from argparse import Namespace
from typing import Any

import yaml

from evidence.build import assess_folder, open_package
from evidence.commands import DONE
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.reading.folder import PACKAGE, Folder
from evidence.reading.reviews import REVIEWS, parse_reviews
from evidence.reading.text import decode, tidy
from evidence.reading.yaml_file import load_yaml
from evidence.storage.outputs import replace_files, writing_to

_HEAD = (
    "# Written by `evidence review`. A person's last review of a requirement counts.\nformat: 1\n"
)


def run(options: Namespace) -> int:
    by, note, problems = " ".join(tidy(options.by).split()), tidy(options.note), Problems()
    if not by:
        raise refusal(Source("--by"), "the name is empty; say who reviewed")
    folder = open_package(options.package, options.allow)
    assessment = assess_folder(folder, scheduler=options.scheduler)
    ids = list(dict.fromkeys(map(tidy, options.ids)))
    for id in (id for id in ids if id not in assessment.verdicts):
        hint = suggestion(id, assessment.verdicts)
        problems.add(Source(PACKAGE), f"there is no requirement '{id}'; {hint}")
    problems.refuse_if_any()
    common = {
        "by": by,
        "when": datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        "decision": "reject" if options.reject else "accept",
    } | ({"note": note} if note else {})
    fingerprints = {id: assessment.grounds.fingerprint(id).items() for id in ids}
    entries = [
        {"id": id, **common, "fingerprint": {part: own for part, own in parts if own}}
        for id, parts in fingerprints.items()
    ]
    _append(entries, folder.afresh())
    for id in ids:
        print(f"{id}: {common['decision']}ed by {by}")
    return DONE


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        is_plain = re.fullmatch(r"[\w.:+*/^ -]*", text)
        return self.represent_scalar("tag:yaml.org,2002:str", str(text), None if is_plain else '"')


_Dumper.add_multi_representer(str, _Dumper.represent_text)
_Dumper.add_representer(str, _Dumper.represent_text)


def _append(entries: list[dict[str, Any]], folder: Folder) -> None:
    added = yaml.dump(entries, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)
    with writing_to(folder.root):
        text = decode(folder.read(REVIEWS, Source(REVIEWS)), REVIEWS) if folder.has(REVIEWS) else ""
        count = _count(text)
        if not count:
            comments = "".join(re.findall(r"(?m)^#.*\n", text.removeprefix(_HEAD) + "\n"))
            text = _HEAD + comments + "reviews:"
        dash = re.search(r"(?m)^( *)- ", text)
        text = text.rstrip("\n") + "\n" + textwrap.indent(added, dash[1] if dash else "")
        try:
            is_whole = _count(text) == count + len(entries)
        except InputError:
            is_whole = False
        if not is_whole:
            raise refusal(Source(REVIEWS), "write its reviews as a list, each after '- '")
        replace_files(folder.root, {REVIEWS: text.encode()})


def _count(text: str) -> int:
    problems = Problems()
    return len(parse_reviews(load_yaml(text, REVIEWS, problems), problems))
