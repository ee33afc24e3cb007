"""The results that would rise if a mode were rated higher than it is."""

from dataclasses import dataclass, replace

from evidence.analyses.fmea.audit import raised_by, report
from evidence.analyses.fmea.measures import Measure, rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import product
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet


@dataclass(frozen=True)
class Ranking:
    """How the modes were ranked, and where the results stand."""

    measure: Measure
    scales: dict[str, Scale]
    sheet: Sheet

    def raised(self, mode: Mode, higher: dict[str, float]) -> list[str]:
        """What would rise if the mode had these numbers in place of its own."""
        now = rated(mode, self.measure, self.scales["occurrence"])
        changed = replace(mode, numbers=mode.numbers | higher)
        then = rated(changed, self.measure, self.scales["occurrence"])
        results = []
        for is_after in (False, True):
            score = product(then.stage(is_after))
            if score != product(now.stage(is_after)):
                results += raised_by(score, is_after, self.measure, self.sheet)
        if "severity" in higher:
            results += self._raised_by_severity(mode.numbers["severity"], higher["severity"])
        return results

    def doubt(self, mode: Mode, rating: str, higher: float, message: str) -> None:
        """Blocks the results that the higher rating would raise."""
        raised = self.raised(mode, {rating: higher})
        report("rating-understated", mode, rating, message, raised, self.sheet)

    def _raised_by_severity(self, severity: float, higher: float) -> list[str]:
        threshold = self.sheet["severity_threshold"]
        threshold = self.scales["severity"].of_number(threshold) or threshold
        results = []
        if higher > self.sheet["max_severity"]:
            results.append("max_severity")
        if severity < threshold <= higher:
            results.append("high_severity_modes")
        return results
