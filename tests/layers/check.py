"""Checks the structure of the workspace: python3 tests/layers/check.py [ROOT]

It fails on a cycle among a crate's top-level modules, on a type with too many `impl` blocks, on an
engine that has grown too large, and on a plugin that depends on more than a third party could.
"""

import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cycles import cycles
from rust_modules import Modules, Name, absolute, definition, read_crate

MOST_IMPL_BLOCKS = 6
ENGINE = "core/engine"
ENGINE_LINE_LIMIT = 7000
PLUGIN_DEPENDENCIES = ("bladewright-api", "bladewright-abi")


def manifest(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "Cargo.toml").read_text(encoding="utf-8"))


def module_cycles(root: Path, crate: Path, modules: Modules) -> Iterator[str]:
    for cycle in cycles(modules):
        names = " -> ".join([cycle[0].user, *(edge.used for edge in cycle)])
        places = "".join(
            f"\n  {edge.file.relative_to(root)}:{edge.line}: {edge.user} uses {edge.used}"
            for edge in cycle
        )
        yield (
            f"{crate.relative_to(root)}: modules form a cycle, {names}. "
            f"Move what they share into a module below them.{places}"
        )


def scattered_types(root: Path, crate: Path, modules: Modules) -> Iterator[str]:
    blocks: dict[Name, list[str]] = defaultdict(list)
    for module in modules.values():
        for path, line in module.inherent_impls:
            written = absolute(modules, module.name, path) or (*module.name, *path)
            place = f"\n  {module.file.relative_to(root)}:{line}"
            blocks[definition(modules, written) or written].append(place)
    for name, places in blocks.items():
        if len(places) > MOST_IMPL_BLOCKS:
            yield (
                f"{crate.relative_to(root)}: {'::'.join(name)} has {len(places)} inherent impl "
                f"blocks, and may have {MOST_IMPL_BLOCKS}. "
                f"Turn methods into functions with explicit inputs.{''.join(places)}"
            )


def oversized_engine(root: Path) -> Iterator[str]:
    lines = sum(len(file.read_bytes().splitlines()) for file in (root / ENGINE).rglob("*.rs"))
    if lines >= ENGINE_LINE_LIMIT:
        yield (
            f"{ENGINE}: {lines:,} lines of Rust, and it must have fewer than "
            f"{ENGINE_LINE_LIMIT:,}. Move code into the crates below it."
        )


def private_dependencies(root: Path, plugin: Path, ours: set[str]) -> Iterator[str]:
    inherited = manifest(root)["workspace"].get("dependencies", {})
    own = manifest(plugin)
    for table in [own, *own.get("target", {}).values()]:
        for key, entry in table.get("dependencies", {}).items():
            if isinstance(entry, dict) and entry.get("workspace"):
                entry = inherited.get(key, {})
            details = entry if isinstance(entry, dict) else {}
            package = details.get("package", key)
            if (package in ours or "path" in details) and package not in PLUGIN_DEPENDENCIES:
                yield (
                    f"{plugin.relative_to(root)}: depends on {package}. Of our crates, a plugin "
                    f"may depend only on {' and '.join(PLUGIN_DEPENDENCIES)}."
                )


def problems(root: Path) -> Iterator[str]:
    """A message for each broken rule in the workspace at `root`."""
    members = manifest(root)["workspace"]["members"]
    crates = [path.parent for name in members for path in sorted(root.glob(f"{name}/Cargo.toml"))]
    ours = {manifest(crate)["package"]["name"] for crate in crates}
    for crate in crates:
        for root_file in (crate / "src/lib.rs", crate / "src/main.rs"):
            if root_file.is_file():
                modules = read_crate(root_file)
                yield from module_cycles(root, crate, modules)
                yield from scattered_types(root, crate, modules)
        if crate.is_relative_to(root / "plugins"):
            yield from private_dependencies(root, crate, ours)
    yield from oversized_engine(root)


def main(arguments: list[str]) -> int:
    root = Path(arguments[0]) if arguments else Path(__file__).resolve().parents[2]
    if len(arguments) > 1 or not (root / "Cargo.toml").is_file():
        print("usage: check.py [ROOT], where ROOT holds a workspace's Cargo.toml", file=sys.stderr)
        return 2
    found = list(problems(root))
    print("\n\n".join(found) or "The structure keeps every rule.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
