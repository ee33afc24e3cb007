"""The load capacity of spur and helical gears."""
