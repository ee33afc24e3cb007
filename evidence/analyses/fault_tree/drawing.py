"""Divides a tree into sheets that each fit a page, joined by transfers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from evidence.analyses.fault_tree.tree import Tree
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.figures import Axis, Fault
from evidence.ledger.words import tr

ACROSS = 7  # boxes in the width of a sheet
DOWN = 5  # boxes in its height
MOST_SHEETS = 40


class _Box(NamedTuple):
    """A gate or an event. A gate with more inputs than fit goes on in a further box."""

    name: str
    first: int = 0  # the first of the gate's inputs that this box shows


_Developed = set[tuple[_Box, _Box | None]]  # the gates drawn in full, each with the one above it


def draw_tree(tree: Tree, chances: Mapping[str, float], sheet: Sheet) -> None:
    """Enters one figure for each sheet. `chances` are the probabilities printed in the boxes."""
    top = _Box(tree.top)
    sheets = _Sheets(tree, chances, roots=[top], homes={top: 1})
    for number, root in enumerate(sheets.roots, 1):  # the list grows with each transfer
        if number > MOST_SHEETS:
            message = tr(
                "Only the first {count} sheets of the tree are drawn. Its table of gates is whole.",
                count=MOST_SHEETS,
            )
            sheet.finding("partly-drawn", "gates", message)
            return
        drawing = sheets.draw(root, None, sheets.choose(root, number))
        caption = tr("Sheet {number}: {event}", number=number, event=tree.words(root.name))
        sheet.figure(f"sheets.{number}", caption, Axis(""), Axis(""), [drawing], inputs=["gates"])


@dataclass
class _Sheets:
    tree: Tree
    chances: Mapping[str, float]
    roots: list[_Box]  # the box at the top of each sheet
    homes: dict[_Box, int]  # the sheet on which each gate is drawn in full

    def below(self, box: _Box) -> list[_Box]:
        """The boxes under a gate. If they do not fit, the last stands for the rest."""
        inputs = [_Box(name) for name in self.tree.gates[box.name].inputs[box.first :]]
        if len(inputs) <= ACROSS:
            return inputs
        shown = ACROSS - 1
        return [*inputs[:shown], _Box(box.name, box.first + shown)]

    def choose(self, root: _Box, number: int) -> _Developed:
        """The gates to draw in full on this sheet, level by level for as long as they fit."""
        developed: _Developed = {(root, None)}
        width = len(self.below(root))
        waiting = [(root, 2)]  # each gate, with the level of its inputs
        for above, level in waiting:
            if level >= DOWN:
                continue
            for box in self.below(above):
                if box.name not in self.tree.gates or box in self.homes:
                    continue
                wider = width + len(self.below(box)) - 1
                if wider <= ACROSS:
                    width = wider
                    self.homes[box] = number
                    developed.add((box, above))
                    waiting.append((box, level + 1))
        return developed

    def draw(self, box: _Box, above: _Box | None, developed: _Developed) -> Fault:
        """The box with all that is under it. A gate that is drawn elsewhere becomes a transfer."""
        words = self.tree.words(box.name)
        chance = ""
        if box.first:
            words = tr("Further inputs of: {event}", event=words)
        elif box.name in self.chances:
            chance = significant(self.chances[box.name])
        if box.name in self.tree.events:
            if box.name in self.tree.common:
                return Fault(words, "event", chance, "CC")
            is_house = self.tree.events[box.name].state is not None
            return Fault(words, "house" if is_house else "event", chance)
        if (box, above) not in developed:
            if box not in self.homes:
                self.roots.append(box)
                self.homes[box] = len(self.roots)
            return Fault(words, "transfer", chance, str(self.homes[box]))
        developed.remove((box, above))
        gate = self.tree.gates[box.name]
        inputs = tuple(self.draw(part, box, developed) for part in self.below(box))
        mark = ""
        if gate.least:
            mark = f"{gate.least}/{len(gate.inputs)}"
        return Fault(words, "more" if box.first else gate.kind, chance, mark, inputs)
