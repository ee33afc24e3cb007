"""The two equations of an involute gear that have no closed form. Angles are in radians."""

import math


def inverse_involute(value: float) -> float:
    """The angle whose `tan(a) - a` is `value`, by Newton's method from above."""
    if not value > 0:
        return math.nan
    angle = min((3 * value) ** (1 / 3), math.atan(value + math.pi / 2))
    for _ in range(50):
        angle -= (math.tan(angle) - angle - value) / math.tan(angle) ** 2
    return angle


def fillet_angle(g: float, h: float, virtual_teeth: float) -> float:
    """Solves `theta = 2 G / z_n * tan(theta) - H` from pi / 6 (ISO 6336-3, method B)."""
    angle = math.pi / 6
    for _ in range(200):
        before = angle
        angle = 2 * g / virtual_teeth * math.tan(before) - h
        if abs(angle - before) < 1e-14:
            return angle
    return math.nan
