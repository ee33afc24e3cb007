"""x"""

from evidence.analyses.safety_target.advice import on_criterion
from evidence.analyses.safety_target.inputs import SafetyTarget
from evidence.analyses.safety_target.run import run

__all__ = ["SafetyTarget", "on_criterion", "run"]
