"""The two ways in which a fuse pin can fail in its duty (Lee et al., table 1).

Each limit state is below zero when the pin fails. They are written in forces, which keep their
meaning where a wall in the far tail of the scatter has no area left.
"""

from dataclasses import dataclass

from evidence.ledger.words import tr


@dataclass(frozen=True)
class Condition:
    """`{diameter}` stands for the diameter at which the pin shears."""

    name: str
    title: str
    when: str
    stress: str
    limit_state: str
    spare_diameter: str  # by how much the diameter could change before the pin fails


IN_SERVICE = Condition(
    name="normal",
    title=tr("Shears in service"),
    when=tr("in service"),
    stress="abs(normal_load) / area",
    limit_state="shear_strength * area - abs(normal_load)",  # it fails if it shears
    spare_diameter="{diameter}"
    " - sqrt(bore**2 + 4 * abs(normal_load) / (shear_planes * pi * abs(shear_strength)))",
)
IN_A_CRASH = Condition(
    name="crash",
    title=tr("Holds in a crash"),
    when=tr("in a crash"),
    stress="abs(crash_load) / area",
    limit_state="abs(crash_load) - shear_strength * area",  # it fails if it holds
    spare_diameter="sqrt(bore**2 + 4 * abs(crash_load) / (shear_planes * pi * abs(shear_strength)))"
    " - {diameter}",
)
CONDITIONS = (IN_SERVICE, IN_A_CRASH)
