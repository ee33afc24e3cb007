"""The ids of requirements. DOORS numbers each module from 1, so an id may need its module."""

import re
from collections import Counter, defaultdict

from evidence.ledger.source import refusal, suggestion
from evidence.reading.exchange.reqif.content import Module, Object
from evidence.reading.exchange.reqif.roles import Roles
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.text import key


def own_id(own: Object, roles: Roles) -> str:
    """The id as the file has it."""
    return roles.value(own, "id") or own.identifier


def ids_of(objects: list[Object], given: ReqifSource, roles: Roles) -> dict[Object, str]:
    """Each id with its prefix. Modules that share an id get a prefix each."""
    modules = list(dict.fromkeys(own.module for own in objects))
    prefixes = _given_prefixes(modules, given)
    users: dict[str, set[Module]] = defaultdict(set)
    for own in objects:
        users[prefixes.get(own.module, "") + own_id(own, roles)].add(own.module)
    sharing = {module for found in users.values() if len(found) > 1 for module in found}
    prefixes = _own_prefixes([module for module in modules if module in sharing]) | prefixes
    return {
        own: given.prefix + prefixes.get(own.module, "") + own_id(own, roles) for own in objects
    }


def _given_prefixes(modules: list[Module], given: ReqifSource) -> dict[Module, str]:
    prefixes: dict[Module, str] = {}
    for name, prefix in given.prefixes.items():
        found = [
            module for module in modules if key(name) in (key(module.name), key(module.member))
        ]
        if not found:
            hint = suggestion(name, [module.name for module in modules])
            raise refusal(given.at("prefixes"), f"{given.file} has no module '{name}'; {hint}")
        prefixes |= dict.fromkeys(found, prefix)
    return prefixes


def _own_prefixes(modules: list[Module]) -> dict[Module, str]:
    """The first that tells a module from the others: its prefix, its name, its document's name."""
    choices = {
        module: [module.prefix, _as_prefix(module.name), _as_prefix(module.member)]
        for module in modules
    }
    uses = Counter(prefix for own in choices.values() for prefix in set(own))
    return {
        module: next((prefix for prefix in own if prefix and uses[prefix] == 1), "")
        for module, own in choices.items()
    }


def _as_prefix(name: str) -> str:
    return re.sub(r"[\s,;]+", "-", name) + "-"
