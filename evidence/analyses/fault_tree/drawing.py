"""Divides a tree into sheets that each fit a page, joined by transfers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from evidence.analyses.fault_tree.structure import Tree
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.figures import Axis, Fault
from evidence.ledger.words import tr

ACROSS = 7  # boxes on a sheet
DOWN = 5  # boxes on a sheet
MOST_SHEETS = 40
_Part = tuple[str, int]  # a gate, and the first of its inputs that is shown


def draw_tree(tree: Tree, chances: Mapping[str, float], sheet: Sheet) -> None:
    sheets = _Sheets(tree, chances, {(tree.top, 0): 1})
    waiting = [(tree.top, 0)]
    for number, part in enumerate(waiting, 1):
        if number > MOST_SHEETS:
            message = tr(
                "Only the first {count} sheets of the tree are drawn. Its table of gates is whole.",
                count=MOST_SHEETS,
            )
            sheet.finding("partly-drawn", "gates", message)
            return
        root = sheets.fault(part, sheets.choose(part, number), waiting)
        caption = tr("Sheet {number}: {event}", number=number, event=tree.words(part[0]))
        sheet.figure(f"sheets.{number}", caption, Axis(""), Axis(""), [root], inputs=["gates"])


@dataclass
class _Sheets:
    tree: Tree
    chances: Mapping[str, float]
    homes: dict[_Part, int] = field(default_factory=dict)  # the sheet on which each is developed

    def below(self, part: _Part) -> list[_Part]:
        """A gate with more inputs than fit goes on in a last one."""
        name, first = part
        inputs = [(own, 0) for own in self.tree.gates[name].inputs[first:]]
        return (
            inputs if len(inputs) <= ACROSS else [*inputs[: ACROSS - 1], (name, first + ACROSS - 1)]
        )

    def choose(self, root: _Part, number: int) -> set[tuple[_Part, _Part | None]]:
        """The gates to develop on this sheet, each with the gate above it, level by level."""
        chosen: set[tuple[_Part, _Part | None]] = {(root, None)}
        width = len(self.below(root))
        waiting = [(root, 2)]
        for above, level in waiting:
            for part in self.below(above) if level < DOWN else ():
                is_new = part[0] in self.tree.gates and part not in self.homes
                if is_new and (wider := width + len(self.below(part)) - 1) <= ACROSS:
                    width = wider
                    self.homes[part] = number
                    chosen.add((part, above))
                    waiting.append((part, level + 1))
        return chosen

    def fault(
        self,
        part: _Part,
        chosen: set[tuple[_Part, _Part | None]],
        waiting: list[_Part],
        above: _Part | None = None,
    ) -> Fault:
        (name, first) = part
        tree = self.tree
        words = (
            tr("Further inputs of: {event}", event=tree.words(name)) if first else tree.words(name)
        )
        chance = significant(self.chances[name]) if name in self.chances and not first else ""
        if name in tree.events:
            return Fault(words, "event" if tree.events[name].state is None else "house", chance)
        if (part, above) in chosen:
            chosen.remove((part, above))
            gate = tree.gates[name]
            inputs = tuple(self.fault(own, chosen, waiting, part) for own in self.below(part))
            mark = f"{gate.least}/{len(gate.inputs)}" if gate.least else ""
            return Fault(words, "more" if first else gate.kind, chance, mark, inputs)
        if part not in self.homes:
            waiting.append(part)
            self.homes[part] = len(waiting)
        return Fault(words, "transfer", chance, str(self.homes[part]))
