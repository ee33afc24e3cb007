"""`evidence schema`."""

from argparse import Namespace

from evidence.analyses.schema import package_schema
from evidence.commands import DONE, print_json


def run(_options: Namespace) -> int:
    print_json(package_schema())
    return DONE
