"""`evidence review`. New reviews are added to the end of the file, and the rest stays as it is."""

import datetime
import re
import textwrap
from argparse import Namespace
from typing import Any

import yaml

from evidence.build import assess_folder, open_package
from evidence.commands.common import DONE
from evidence.compliance.assessment import Assessment
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.reading.folder import PACKAGE, Folder
from evidence.reading.package.reasons import is_reason
from evidence.reading.package.reviews import REVIEWS, parse_reviews
from evidence.reading.text import decode, key, tidy
from evidence.reading.yaml_file import load_yaml
from evidence.storage.outputs import replace_files, writing_to

_HEAD = (
    "# Written by `evidence review`. A person's last review of a requirement counts.\nformat: 1\n"
)


def run(options: Namespace) -> int:
    """Records one person's decision on each id, with all that the requirement rests on now."""
    by = _name(options.by)
    note = tidy(options.note)
    overruled = list(map(_name, options.overrule))
    if not by:
        raise refusal(Source("--by"), "the name is empty; say who reviewed")
    if overruled and not is_reason(note):
        raise refusal(Source("--overrule"), "it needs a --note; say why the rejection is wrong")
    folder = open_package(options.package, options.allow)
    assessment = assess_folder(folder, scheduler=options.scheduler)
    ids = list(dict.fromkeys(map(tidy, options.ids)))
    now = datetime.datetime.now(datetime.UTC)
    problems = Problems()
    for id in ids:
        with problems.gather():
            _check(id, by, overruled, now, assessment)
    problems.refuse_if_any()

    decision = "reject" if options.reject else "accept"
    entries = []
    for id in ids:
        entry: dict[str, Any] = {
            "id": id,
            "by": by,
            "when": now.strftime("%Y-%m-%dT%H:%M:%SZ"),
            "decision": decision,
            "note": note,
            "overrules": list(overruled),  # a copy, or YAML would write an alias
            "fingerprint": _fingerprint(id, assessment),
        }
        entries.append(_without_empty(entry))
    _append(entries, folder.afresh())
    for id in ids:
        print(f"{id}: {decision}ed by {by}")
        for name in _objectors(id, assessment):
            if key(name) not in map(key, [by, *overruled]):
                print(f"{id}: the rejection by {name} still stands; see --overrule")
    return DONE


def _without_empty(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: content for name, content in fields.items() if content}


def _name(written: str) -> str:
    return " ".join(tidy(written).split())


def _objectors(id: str, assessment: Assessment) -> list[str]:
    """The people whose rejection of the id stands."""
    standings = assessment.standings.get(id, ())
    return [standing.review.by for standing in standings if standing.objects]


def _check(
    id: str, by: str, overruled: list[str], now: datetime.datetime, assessment: Assessment
) -> None:
    """An id that no longer exists can still have its rejection answered."""
    objectors = _objectors(id, assessment)
    if id not in assessment.verdicts and not objectors:
        hint = suggestion(id, assessment.verdicts)
        raise refusal(Source(PACKAGE), f"there is no requirement '{id}'; {hint}")
    for name in overruled:
        if key(name) not in map(key, objectors):
            message = f"no rejection of {id} by '{name}' stands; {suggestion(name, objectors)}"
            raise refusal(Source("--overrule"), message)
    for review in (standing.review for standing in assessment.standings.get(id, ())):
        if key(review.by) in map(key, [by, *overruled]) and review.moment > now:
            message = "this review is dated after now, so a new one would not count; correct it"
            raise refusal(review.at("when"), message)


def _fingerprint(id: str, assessment: Assessment) -> dict[str, Any]:
    """An id that no longer exists keeps its last fingerprint."""
    if id in assessment.verdicts:
        return _without_empty(assessment.grounds.fingerprint(id))
    last = assessment.standings[id][-1].review
    return _without_empty(last.fingerprint.model_dump())


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        """Puts double quotes round any text that is not plain, so that it stays on one line."""
        quote = None
        if not re.fullmatch(r"[\w.:+*/^ -]*", text):
            quote = '"'
        return self.represent_scalar("tag:yaml.org,2002:str", str(text), quote)


_Dumper.add_multi_representer(str, _Dumper.represent_text)
_Dumper.add_representer(str, _Dumper.represent_text)


def _append(entries: list[dict[str, Any]], folder: Folder) -> None:
    """Adds the entries as text, and reads the result back before the file is replaced."""
    added = yaml.dump(entries, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)
    with writing_to(folder.root):
        text = ""
        if folder.has(REVIEWS):
            text = decode(folder.read(REVIEWS, Source(REVIEWS)), REVIEWS)
        count = _count(text)
        if not count:
            comments = "".join(re.findall(r"(?m)^#.*\n", text.removeprefix(_HEAD) + "\n"))
            text = _HEAD + comments + "reviews:"
        text = text.rstrip("\n") + "\n" + textwrap.indent(added, _indent_of_list(text))
        try:
            is_whole = _count(text) == count + len(entries)
        except InputError:
            is_whole = False
        if not is_whole:
            raise refusal(Source(REVIEWS), "write its reviews as a list, each after '- '")
        replace_files(folder.root, {REVIEWS: text.encode()})


def _indent_of_list(text: str) -> str:
    first_dash = re.search(r"(?m)^( *)- ", text)
    return first_dash[1] if first_dash else ""


def _count(text: str) -> int:
    problems = Problems()
    return len(parse_reviews(load_yaml(text, REVIEWS, problems), problems))
