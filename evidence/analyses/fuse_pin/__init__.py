"""x"""

from evidence.analyses.fuse_pin.inputs import FusePin
from evidence.analyses.fuse_pin.run import run

__all__ = ["FusePin", "run"]
