"""`evidence schema`."""

from argparse import Namespace

from evidence.commands.common import DONE, print_json
from evidence.engine.schema import package_schema


def run(_options: Namespace) -> int:
    """Prints the JSON Schema of `package.yaml`, for editors."""
    print_json(package_schema())
    return DONE
