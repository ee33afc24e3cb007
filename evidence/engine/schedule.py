"""Works out the parameters and analyses of a package, each after those that it needs.

No dependencies are declared. A step that meets a value which is not there yet is undone and run
again after that value's owner, so a reference counts wherever it stands.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from evidence.core.parallel import Spread
from evidence.engine.fields import Analysis
from evidence.engine.kinds import KINDS, Kind, load_kind
from evidence.engine.parameters import Parameter, enter_parameter
from evidence.engine.replay import run_or_replay
from evidence.engine.sheet import Sheet
from evidence.engine.workspace import NotYet, Workspace
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.ledger.words import joined
from evidence.reading.package.sections import Package
from evidence.reading.yaml_file import Data, Keyed
from evidence.storage.cache import Cache


@dataclass(frozen=True)
class Chapter:
    """An analysis that has been worked out."""

    name: str
    title: str
    given: Analysis


def calculate(
    package: Package, problems: Problems, cache: Cache, spread: Spread
) -> tuple[Workspace, list[Chapter]]:
    """Runs every parameter and analysis. What is refused goes to `problems`, and the rest runs."""
    workspace = Workspace(
        package.folder, frozenset(package.parameters), set(), cache=cache, spread=spread
    )
    steps: dict[str, Callable[[], None]] = {}
    last: dict[str, Callable[[], None]] = {}
    chapters: dict[str, Chapter] = {}
    for name, data in package.parameters.items():
        at = package.parameters.at(name)
        with problems.gather():
            parameter = Parameter.read(data, at)
            steps[name] = partial(enter_parameter, name, parameter, Sheet(workspace, "", at))
    for name, data in package.analyses.items():
        at = package.analyses.at(name)
        workspace.kinds[name] = ""  # until its kind is known
        with problems.gather():
            kind = load_kind(_kind_of(name, data, at))
            given = kind.model.read(data, at)
            workspace.kinds[name] = given.kind
            sheet = Sheet(workspace, name, at)
            steps[name] = partial(
                run_or_replay, name, data, at, partial(kind.run, given, sheet), workspace
            )
            workspace.runs[name] = partial(_run_in, kind, given, sheet)
            if kind.afterwards:
                last[name] = partial(kind.afterwards, given, sheet)
            title = given.title or joined([kind.title, name.replace("_", " ")], ": ")
            chapters[name] = Chapter(name, title, given)
    workspace.waiting.update(steps)
    workspace.refused.update((package.parameters.keys() | package.analyses.keys()) - steps.keys())
    order = []
    for name in steps:
        order += _work_out(name, steps, workspace, problems)
    for name in order:
        if name in last:
            with problems.gather():
                last[name]()
    workspace.bulk.clear()
    return workspace, [chapters[name] for name in order if name in chapters]


def _run_in(kind: Kind, given: Analysis, sheet: Sheet, workspace: Workspace) -> None:
    kind.run(given, replace(sheet, workspace=workspace))


def _kind_of(name: str, data: Data, at: Source) -> str:
    if not isinstance(data, Keyed) or not isinstance(kind := data.get("kind"), str):
        raise refusal(at, f"'{name}' has no 'kind'; add one of {', '.join(KINDS)}")
    if kind not in KINDS:
        raise refusal(data.at("kind"), f"'{kind}' is not a kind; {suggestion(kind, KINDS)}")
    return kind


def _work_out(
    first: str, steps: dict[str, Callable[[], None]], workspace: Workspace, problems: Problems
) -> list[str]:
    """Runs `first` and whatever it waits for, and gives their names in the order finished."""
    finished: list[str] = []
    stack = [first]
    started: dict[str, None] = {}  # in the order started
    while stack:
        name = stack[-1]
        if name not in workspace.waiting:
            started.pop(stack.pop(), None)
            continue
        started[name] = None
        mark = workspace.ledger.mark()
        try:
            try:
                steps[name]()
            except NotYet as wait:
                _refuse_loop(wait, started)
                workspace.ledger.roll_back(mark)
                stack += reversed(wait.owners)
                continue
            finished.append(name)
        except InputError as error:
            workspace.ledger.roll_back(mark)
            workspace.refused.add(name)
            problems.extend(error.problems)
        workspace.waiting.remove(name)
    return finished


def _refuse_loop(wait: NotYet, started: dict[str, None]) -> None:
    for owner in wait.owners:
        if owner in started:
            path = list(started)
            loop = " -> ".join([*path[path.index(owner) :], owner])
            raise refusal(
                wait.at,
                f"the references are circular, {loop}; give one of these inputs its own value",
            )
