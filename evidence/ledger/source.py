"""Places in the input files, and what can be wrong at them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True, slots=True)
class Source:
    """A file of the package, a line in it, or a cell of one of its sheets."""

    file: str
    line: int = 0
    sheet: str = ""
    column: str = ""

    def __str__(self) -> str:
        if self.sheet and self.line:
            return f"{self.file}:{self.sheet}!{self.column}{self.line}"
        if self.sheet:
            return f"{self.file}:{self.sheet}"
        if self.line:
            return f"{self.file}:{self.line}"
        return self.file


@dataclass(frozen=True)
class Problem:
    """One reason to refuse the input: where, what is wrong, and what would be right."""

    source: Source
    message: str

    def __str__(self) -> str:
        return f"{self.source}: {self.message}"


class InputError(Exception):
    """The input is refused. Its text is one line for each of its `problems`."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(
            dict.fromkeys(problems), key=lambda p: (p.source.file, p.source.sheet, p.source.line)
        )
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(source: Source, message: str) -> InputError:
    """An error with one problem."""
    return InputError([Problem(source, message)])


class Problems(list[Problem]):
    """Gathers problems, so that the user hears of them all at once."""

    stopped = False  # also by an error whose problems were told elsewhere

    def add(self, source: Source, message: str) -> None:
        """Notes a problem, and lets the work go on."""
        self.append(Problem(source, message))

    @contextmanager
    def gather(self) -> Iterator[None]:
        """Notes the problems of an `InputError` in the block, and goes on after the block."""
        try:
            yield
        except InputError as error:
            self.extend(error.problems)
            self.stopped = True

    def refuse_if_any(self) -> None:
        """Raises all the problems as one `InputError`."""
        if self or self.stopped:
            raise InputError(self)


def nearest(name: str, known: Iterable[str], count: int = 3) -> list[str]:
    """The known names that look most like `name`, whatever their letter case."""
    spellings = {option.casefold(): option for option in known}
    return [spellings[match] for match in get_close_matches(name.casefold(), spellings, count)]


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest names, or else the choices."""
    options = list(dict.fromkeys(known))
    if close := nearest(name, options):
        return "did you mean " + " or ".join(f"'{option}'" for option in close) + "?"
    if not options:
        return "there is none to choose from"
    choices = ", ".join(f"'{option}'" for option in options[:20])
    if len(options) > 20:
        choices += f" and {len(options) - 20} more"
    return f"the choices are {choices}"
