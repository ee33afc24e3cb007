"""What a package says about a fuse pin."""

from typing import Annotated

from evidence.engine.fields import Number
from evidence.ledger.words import tr
from evidence.methods.sampling.inputs import Probabilistic


class FusePin(Probabilistic):
    """Each dimension, the strength and each load may be an `=expression` of the variables."""

    diameter: Annotated[str, Number(tr("Outer diameter"), "D", "mm", above=0)]
    undercut: Annotated[
        str | None, Number(tr("Diameter at the undercut"), "D_u", "mm", above=0)
    ] = None
    bore: Annotated[str, Number(tr("Bore"), "d", "mm", at_least=0)] = "0 mm"
    shear_planes: Annotated[str, Number(tr("Shear planes"), "m", at_least=1, at_most=2, whole=True)]
    shear_strength: Annotated[str, Number(tr("Ultimate shear strength"), "F_us", "MPa", above=0)]
    normal_load: Annotated[str, Number(tr("Largest load in service"), "L_n", "kN", above=0)]
    crash_load: Annotated[str, Number(tr("Load in a crash"), "L_c", "kN", above=0)]
    target: Annotated[
        str | None,
        Number(
            tr("Target for both conditions together"),
            "P_t",
            at_least=1e-14,
            below=1,
            unsafe="lower",
        ),
    ] = None

    @property
    def section(self) -> str:
        """The diameter at which it shears."""
        return "undercut" if self.undercut else "diameter"
