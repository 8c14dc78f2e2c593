"""Finds cycles among a crate's top-level modules."""

from collections import deque
from pathlib import Path
from typing import NamedTuple

from rust_modules import Module, Modules, Name, absolute, definition, sources


class Edge(NamedTuple):
    """One place where the top-level module `user` names something in the module `used`."""

    user: str
    used: str
    file: Path
    line: int


Graph = dict[str, dict[str, Edge]]


def top_module(modules: Modules, module: Module, path: Name) -> str | None:
    """The top-level module that a path leads into, directly or through a re-export of the root."""
    target = absolute(modules, module.name, path)
    if target is None:
        # `use crate::*` brings the root's names into scope, unless the module has its own.
        globs = [absolute(modules, module.name, glob) for glob in module.glob_imports]
        if () not in globs or path[0] in module.defined or path[0] in module.imports:
            return None
        target = path
    if not target or target[0] in modules[()].defined:
        return None
    if target[:1] in modules and (len(target) > 1 or path[0] in {"crate", "super"}):
        return target[0]
    for source in sources(modules, (), target[0]):
        if target[0] in modules[()].imports or definition(modules, source):
            return source[0]
    return None


def dependencies(modules: Modules) -> Graph:
    """For each top-level module, the others that it uses, with the first place of each use."""
    graph: Graph = {name[0]: {} for name in sorted(modules) if name}
    for module in modules.values():
        for path, line in module.mentions if module.name else ():
            user, used = module.name[0], top_module(modules, module, path)
            if used is not None and used in graph and used != user:
                graph[user].setdefault(used, Edge(user, used, module.file, line))
    return graph


def shortest_cycle(graph: Graph, first: Edge) -> list[Edge]:
    """The shortest cycle that starts with an edge, or an empty list if there is none."""
    routes = deque([[first]])
    reached = {first.used}
    while routes:
        route = routes.popleft()
        if route[-1].used == first.user:
            return route
        for used, edge in graph[route[-1].used].items():
            if used not in reached:
                reached.add(used)
                routes.append([*route, edge])
    return []


def cycles(modules: Modules) -> list[list[Edge]]:
    """Short cycles which together hold every edge that lies on any cycle."""
    graph = dependencies(modules)
    candidates = [shortest_cycle(graph, edge) for used in graph.values() for edge in used.values()]
    found: list[list[Edge]] = []
    shown: set[Edge] = set()
    for cycle in sorted(candidates, key=len):
        if not shown.issuperset(cycle):
            shown.update(cycle)
            found.append(cycle)
    return found
