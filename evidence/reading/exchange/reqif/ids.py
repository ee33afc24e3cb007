"""The ids of requirements. DOORS numbers each module from 1, so an id may need its module."""

import re
from collections import Counter, defaultdict

from evidence.ledger.source import refusal, suggestion
from evidence.reading.exchange.reqif.content import Module, Object
from evidence.reading.exchange.reqif.roles import Roles
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.text import key


def own_id(item: Object, roles: Roles) -> str:
    """The id as the file has it."""
    return roles.value(item, "id") or item.identifier


def ids_of(objects: list[Object], given: ReqifSource, roles: Roles) -> dict[Object, str]:
    """Each id with its prefix. Modules that share an id get a prefix each."""
    modules = list(dict.fromkeys(item.module for item in objects))
    prefixes = _given_prefixes(modules, given)
    users: dict[str, set[Module]] = defaultdict(set)
    for item in objects:
        users[prefixes.get(item.module, "") + own_id(item, roles)].add(item.module)
    sharing = {module for group in users.values() if len(group) > 1 for module in group}
    prefixes = _own_prefixes([module for module in modules if module in sharing]) | prefixes
    return {
        item: given.prefix + prefixes.get(item.module, "") + own_id(item, roles) for item in objects
    }


def _given_prefixes(modules: list[Module], given: ReqifSource) -> dict[Module, str]:
    prefixes: dict[Module, str] = {}
    for name, prefix in given.prefixes.items():
        named = [
            module for module in modules if key(name) in (key(module.name), key(module.member))
        ]
        if not named:
            hint = suggestion(name, [module.name for module in modules])
            raise refusal(given.at("prefixes"), f"{given.file} has no module '{name}'; {hint}")
        prefixes |= dict.fromkeys(named, prefix)
    return prefixes


def _own_prefixes(modules: list[Module]) -> dict[Module, str]:
    """The first that tells a module from the others: its prefix, its name, its document's name."""
    choices = {
        module: [module.prefix, _as_prefix(module.name), _as_prefix(module.member)]
        for module in modules
    }
    uses = Counter(prefix for options in choices.values() for prefix in set(options))
    prefixes = {}
    for module, options in choices.items():
        unique = (prefix for prefix in options if prefix and uses[prefix] == 1)
        prefixes[module] = next(unique, "")
    return prefixes


def _as_prefix(name: str) -> str:
    return re.sub(r"[\s,;]+", "-", name) + "-"
