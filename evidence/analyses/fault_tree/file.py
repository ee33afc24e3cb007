"""The gates, events and common causes that the Open-PSA files of a tree define."""

from evidence.analyses.fault_tree.inputs import CommonCause, Event, FaultTree, GivenGate
from evidence.analyses.fault_tree.laws import LawEvent
from evidence.analyses.fault_tree.tree import Tree
from evidence.ledger.source import Problems, refusal
from evidence.reading.folder import Folder, file_name
from evidence.reading.yaml_file import Keyed, Written

MOST_PARTS = 10_000  # gates and events
MOST_BYTES = 50_000_000  # of all the files


def check_size(count: int, given: FaultTree) -> None:
    """Refuses a tree with too many gates and events."""
    if count > MOST_PARTS:
        raise refusal(given.at(), f"the tree has over {MOST_PARTS:,} gates and events; split it")


def read_files(given: FaultTree, folder: Folder, tree: Tree) -> dict[str, GivenGate]:
    """Gives their gates, and adds to the tree all else that the package does not replace."""
    from evidence.reading.exchange.open_psa.read import read_open_psa

    in_file = read_open_psa(_contents(given, folder))
    check_size(len(in_file.gates) + len(in_file.events), given)
    problems = Problems()
    gates = {}
    for name, data in in_file.gates.items():
        at = in_file.gates.at(name)
        with problems.gather():
            gates[name] = GivenGate.read(data, at)
            if name in given.gates:
                raise refusal(given.gates[name].at(), f"'{name}' is also at {at}; keep one")
    for name, data in in_file.events.items():
        assert isinstance(data, Keyed)
        if name not in given.events:
            model = LawEvent if "law" in data else Event
            with problems.gather():
                tree.events[name] = model.read(data, in_file.events.at(name))
        elif exposure := _longest_time(data):
            tree.replaced_exposures[name] = exposure
    for name, data in in_file.groups.items():
        at = in_file.groups.at(name)
        with problems.gather():
            tree.causes[name] = CommonCause.read(data, at)
            if name in given.common_causes:
                raise refusal(given.common_causes[name].at(), f"'{name}' is also at {at}; keep one")
    problems.refuse_if_any()
    tree.of_file = set(in_file.groups)
    tree.rates_as_probabilities = [
        name for name in in_file.rates_as_probabilities if name not in given.events
    ]
    return gates


def _contents(given: FaultTree, folder: Folder) -> dict[str, bytes]:
    contents: dict[str, bytes] = {}
    for file in given.file:
        if file_name(file) in contents:
            raise refusal(file.source, f"'{file}' is listed twice; delete one")
        contents[file_name(file)] = folder.read(file, file.source, MOST_BYTES)
        if sum(map(len, contents.values())) > MOST_BYTES:
            limit = f"{MOST_BYTES // 10**6} MB"
            raise refusal(file.source, f"the files have more than {limit} together; split the tree")
    return contents


def _longest_time(event: Keyed) -> Written | None:
    """For how long the file lets the failure lie hidden. The reader gives each time in hours."""
    names = ["exposure", "interval", "first_test"]
    if "interval" not in event:
        names.append("time")
    times = [time for name in names if isinstance(time := event.get(name), Written)]
    return max(times, key=lambda time: float(time.removesuffix(" h")), default=None)
