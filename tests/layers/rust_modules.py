"""Reads a crate's tree of modules: what each defines, imports, mentions and implements."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from rust_tokens import Token, after_group, text_at, tokenize, without_tests

# The segments of a Rust path. A module's name is its path from the root, without `crate`.
Name = tuple[str, ...]
DEFINING_KEYWORDS = {"const", "enum", "fn", "static", "struct", "trait", "type", "union"}


class Mention(NamedTuple):
    """A path as the source writes it, and its line."""

    path: Name
    line: int


@dataclass
class Module:
    """One module, which is a file or an inline `mod` block."""

    name: Name
    file: Path
    defined: set[str] = field(default_factory=set)
    imports: dict[str, Name] = field(default_factory=dict)
    glob_imports: list[Name] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    inherent_impls: list[Mention] = field(default_factory=list)
    exported_macros: set[str] = field(default_factory=set)


Modules = dict[Name, Module]


def read_crate(root_file: Path) -> Modules:
    """Every module that `lib.rs` or `main.rs` declares, directly or through other modules."""
    modules: Modules = {}
    read_module(modules, Module((), root_file), read_tokens(root_file), root_file.parent)
    # `#[macro_export]` re-exports a macro from the root, wherever it is written.
    for module in modules.values():
        for macro in module.exported_macros if module.name else ():
            modules[()].imports.setdefault(macro, ("crate", *module.name, macro))
    return modules


def read_tokens(file: Path) -> list[Token]:
    return without_tests(tokenize(file.read_text(encoding="utf-8")))


def read_module(modules: Modules, module: Module, tokens: list[Token], folder: Path) -> None:
    """Adds a module and its descendants to `modules`. Its children's files are in `folder`."""
    modules[module.name] = module
    index = depth = 0
    exporting = False
    while index < len(tokens):
        text, line = tokens[index]
        before, after = text_at(tokens, index - 1), text_at(tokens, index + 1)
        depth += (text == "{") - (text == "}")
        if text == "mod" and after.isidentifier():
            index = read_child(modules, module, tokens, index, folder)
            continue
        if text == "use" and after != "<":
            index = read_use_tree(module, tokens, index + 1, ())
            continue
        if text == "impl" and before in {"", ";", "{", "}", "]"}:
            if path := inherent_impl_type(tokens, index + 1):
                module.inherent_impls.append(Mention(path, line))
        elif text in DEFINING_KEYWORDS and depth == 0:
            module.defined.add(after)
        elif text == "macro_export":
            exporting = True
        elif text == "macro_rules" and exporting:
            module.exported_macros.add(text_at(tokens, index + 2))
            exporting = False
        elif text.isidentifier() and before not in {"::", "."} and after != ":":
            module.mentions.append(Mention(path_at(tokens, index), line))
        index += 1


def read_child(
    modules: Modules, parent: Module, tokens: list[Token], index: int, folder: Path
) -> int:
    """Reads the module that the `mod` at `index` declares, and returns the index after it."""
    child = tokens[index + 1].text
    name = (*parent.name, child)
    if text_at(tokens, index + 2) == "{":
        end = after_group(tokens, index + 2)
        read_module(modules, Module(name, parent.file), tokens[index + 3 : end - 1], folder / child)
        return end
    # A module that `#[path]` takes from another crate is checked with that crate.
    for file in (folder / f"{child}.rs", folder / child / "mod.rs"):
        if file.is_file():
            read_module(modules, Module(name, file), read_tokens(file), folder / child)
    return index + 2


def path_at(tokens: list[Token], index: int) -> Name:
    """The words that `::` joins from `index` on."""
    path = [tokens[index].text]
    while text_at(tokens, index + 1) == "::" and text_at(tokens, index + 2).isidentifier():
        index += 2
        path.append(tokens[index].text)
    return tuple(path)


def read_use_tree(module: Module, tokens: list[Token], index: int, prefix: Name) -> int:
    """Records each leaf of the `use` tree at `index`, and returns the index after the tree."""
    path = prefix
    while text_at(tokens, index) not in {"", ";", ",", "{", "}", "*", "as"}:
        if tokens[index].text not in {"::", "$"} and not (path and tokens[index].text == "self"):
            path = (*path, tokens[index].text)
        index += 1
    if text_at(tokens, index) == "{":
        while text_at(tokens, index) in {"{", ","} and text_at(tokens, index + 1) != "}":
            index = read_use_tree(module, tokens, index + 1, path)
        return index + (1 if text_at(tokens, index) == "}" else 2)
    if path:
        module.mentions.append(Mention(path, tokens[index - 1].line))
    if text_at(tokens, index) == "*":
        module.glob_imports.append(path)
        return index + 1
    if text_at(tokens, index) == "as":
        module.imports[text_at(tokens, index + 1)] = path
        return index + 2
    if path:
        module.imports[path[-1]] = path
    return index


def inherent_impl_type(tokens: list[Token], index: int) -> Name:
    """The type that follows `impl`, or an empty path if the block implements a trait."""
    path: Name = ()
    depth = 0
    while (text := text_at(tokens, index)) and not (depth == 0 and text in {"{", "where"}):
        depth += (text == "<") - (text == ">")
        if depth == 0 and text == "for":
            return ()
        if depth == 0 and not path and text.isidentifier() and text != "dyn":
            path = path_at(tokens, index)
        index += 1
    return path


def absolute(modules: Modules, module: Name, path: Name) -> Name | None:
    """The path from the root, for one that starts with `crate`, `self`, `super` or a child."""
    if path[:1] == ("crate",):
        return path[1:]
    if path[:1] == ("self",):
        path = path[1:]
    elif path[:1] != ("super",) and (*module, *path[:1]) not in modules:
        return None
    while path[:1] == ("super",):
        module, path = module[:-1], path[1:]
    return (*module, *path)


def sources(modules: Modules, module: Name, word: str) -> Iterator[Name]:
    """The paths within the crate from which a module's `use` declarations may bring `word`."""
    imports, globs = modules[module].imports, modules[module].glob_imports
    for path in [imports[word]] if word in imports else [(*glob, word) for glob in globs]:
        if source := absolute(modules, module, path):
            yield source


def definition(modules: Modules, path: Name, seen: frozenset[Name] = frozenset()) -> Name | None:
    """Where the item at an absolute path is defined, after following every re-export."""
    if path in modules:
        return path
    parent = None if path in seen else definition(modules, path[:-1], seen | {path})
    if parent is None or parent not in modules:
        return None
    word = path[-1]
    if word in modules[parent].defined or (*parent, word) in modules:
        return (*parent, word)
    for source in sources(modules, parent, word):
        if found := definition(modules, source, seen | {path}):
            return found
    # A type that a macro defines is known only by the path that imports it.
    return next(sources(modules, parent, word), None) if word in modules[parent].imports else None
