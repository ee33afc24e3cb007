"""The gates and events of the package, its files and the trees that it joins, as one tree."""

from graphlib import CycleError, TopologicalSorter

from evidence.analyses.fault_tree.file import check_size, read_files
from evidence.analyses.fault_tree.inputs import FaultTree, GivenGate, flattened
from evidence.analyses.fault_tree.joining import join_trees
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import Gate
from evidence.engine.sheet import Sheet
from evidence.ledger.source import Problems, refusal, suggestion
from evidence.reading.yaml_file import Written

_MOST_TOLD = 20  # names in one refusal


def read_tree(given: FaultTree, sheet: Sheet) -> Tree:
    """Refuses a tree with an unknown name, a loop, or no clear top event."""
    tree = Tree()
    gates = given.gates
    if given.file:
        gates = read_files(given, sheet.workspace.folder, tree) | given.gates
    tree.events |= given.events
    tree.causes |= given.common_causes
    problems = Problems()
    for name, event in tree.events.items():
        tree.labels[name] = event.label or ""
        tree.places[name] = event.at()
        if name in gates:
            problems.add(event.at(), f"'{name}' is both a gate and an event; rename one")
    references = _add_gates(gates, given, tree, problems)
    problems.refuse_if_any()
    join_trees(tree, sheet)
    check_size(len(tree.places), given)
    _check_members(tree, problems)
    unknown = [name for name in references if name not in tree.places]
    for name in unknown[:_MOST_TOLD]:
        hint = suggestion(name, tree.places)
        problems.add(name.source, f"there is no gate or event '{name}'; {hint}")
    problems.refuse_if_any()
    order = _inputs_first(tree)
    tree.top = _top(tree, given)
    _keep_what_is_under_the_top(tree, order, given)
    return tree


def _check_members(tree: Tree, problems: Problems) -> None:
    basic = {name for name, event in tree.events.items() if event.state is None}
    for cause in tree.causes.values():
        for name in cause.members:
            if name not in basic:
                hint = suggestion(name, sorted(basic))
                problems.add(name.source, f"the member '{name}' is not a basic event; {hint}")


def _add_gates(
    gates: dict[str, GivenGate], given: FaultTree, tree: Tree, problems: Problems
) -> list[Written]:
    """Gives the names that the gates refer to. A gate inside `top` is named like `top (2)`."""
    references = []
    waiting = list(gates.items())
    for name, gate in waiting:  # the list grows by the inner gates
        ((kind, parts),) = gate.forms.items()
        inputs = []
        for number, part in enumerate(parts, 1):
            if isinstance(part, Written):
                inputs.append(str(part))
                references.append(part)
                continue
            inner = f"{name} ({number})"
            inputs.append(inner)
            if inner in gates or inner in tree.events:
                problems.add(part.source, f"'{inner}' names this inner gate; rename the other")
            else:
                waiting.append((inner, GivenGate.read(flattened(part), part.source)))
        tree.gates[name] = Gate(kind, tuple(inputs), gate.atleast or 0)
        tree.labels[name] = gate.label or ""
        tree.places[name] = gate.at()
        check_size(len(waiting) + len(tree.events), given)
    return references


def _inputs_first(tree: Tree) -> list[str]:
    inputs = {name: gate.inputs for name, gate in tree.gates.items()}
    try:
        return list(TopologicalSorter(inputs).static_order())
    except CycleError as error:
        loop = list(reversed(error.args[1]))
        message = f"the gates form a loop, {' -> '.join(loop)}; remove one input"
        raise refusal(tree.places[loop[0]], message) from error


def _inputs_of_any_gate(tree: Tree) -> set[str]:
    return {name for gate in tree.gates.values() for name in gate.inputs}


def _top(tree: Tree, given: FaultTree) -> str:
    """The gate that the package names, or else the one gate that no other gate uses."""
    if given.top:
        if given.top not in tree.gates:
            hint = suggestion(given.top, tree.gates)
            raise refusal(given.at("top"), f"there is no gate '{given.top}'; {hint}")
        return str(given.top)
    used = _inputs_of_any_gate(tree)
    tops = [name for name in tree.gates if name not in used and name not in tree.joins]
    if len(tops) != 1:
        options = f"one of {', '.join(tops[:_MOST_TOLD])}" if tops else "a gate"
        raise refusal(given.at(), f"the top event cannot be told; add 'top' with {options}")
    return tops[0]


def _keep_what_is_under_the_top(tree: Tree, order: list[str], given: FaultTree) -> None:
    under = set(tree.beneath(tree.top))
    tree.unused = [name for name in tree.places if name not in under]
    tree.forgotten = _forgotten(tree, order, given)
    tree.gates = {name: tree.gates[name] for name in order if name in under and name in tree.gates}
    tree.causes = {
        name: own for name, own in tree.causes.items() if under.intersection(own.members)
    }
    tree.groups = [group for group in tree.groups if under.intersection(group.members)]
    for members in [own.members for own in tree.causes.values()] + [
        own.members for own in tree.groups
    ]:
        under.update(members)
    tree.events = {name: event for name, event in tree.events.items() if name in under}


def _forgotten(tree: Tree, order: list[str], given: FaultTree) -> list[str]:
    """Events that no gate uses, and branches of the package's own that are joined to nothing.

    A file may hold several trees, and `top` may name one branch of a larger tree.
    """
    above = {tree.top}
    for name in order:
        if name in tree.gates and above.intersection(tree.gates[name].inputs):
            above.add(name)
    joined = set(tree.beneath(*above))
    used = _inputs_of_any_gate(tree) | tree.borrowed | {tree.top}
    events = [name for name in [*tree.events, *tree.joins] if name not in used]
    return [name for name in given.gates if name not in joined] + events
