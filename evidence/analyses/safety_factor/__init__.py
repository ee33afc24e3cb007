"""x"""

from evidence.analyses.safety_factor.inputs import SafetyFactor
from evidence.analyses.safety_factor.run import run

__all__ = ["SafetyFactor", "run"]
