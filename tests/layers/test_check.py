"""The structure check fails on made-up workspaces that break a rule, and passes their neighbours."""

import subprocess
import sys
from pathlib import Path

import pytest
from check import problems

WORKSPACE = """
[workspace]
members = ["core/*", "plugins/*"]
[workspace.dependencies]
alias = { path = "core/engine", package = "bladewright-engine" }
"""
# `rotor` uses `blade`, so any use of `rotor` by `blade` closes a cycle.
ROTOR = "use crate::blade::Blade;\npub struct Rotor;\n#[macro_export]\nmacro_rules! spin {}\n"
ROOT = "mod blade;\nmod rotor;\npub struct Site;\n"


def write_crate(root: Path, folder: str, files: dict[str, str], manifest: str = "") -> None:
    (root / "Cargo.toml").write_text(WORKSPACE)
    crate = root / folder
    for name, text in files.items():
        (crate / "src" / name).parent.mkdir(parents=True, exist_ok=True)
        (crate / "src" / name).write_text(text)
    (crate / "Cargo.toml").write_text(f'[package]\nname = "bladewright-{crate.name}"\n{manifest}')


def check(root: Path, files: dict[str, str]) -> list[str]:
    write_crate(root, "core/engine", files)
    return list(problems(root))


@pytest.mark.parametrize("root_file", ["lib.rs", "main.rs"])
@pytest.mark.parametrize(
    ("exports", "blade"),
    [
        ("", "use crate::rotor::Rotor;"),
        ("", "use super::rotor;"),
        ("", "fn f() { crate::rotor::Rotor::new(); }"),
        ("", "fn f(x: Vec<super::rotor::Rotor>) {}"),
        ("", "use crate::{Site, blade::{self, a::{B, C,},}, rotor::{self as r}};"),
        ("", "use {std::fmt, crate::rotor::*};"),
        ("", "mod inner { use super::super::rotor::Rotor; }"),
        ("", "macro_rules! m { () => { $crate::rotor::Rotor } }"),
        ("", "crate::spin!();"),
        ("", "use crate::*; fn f(x: rotor::Rotor) {}"),
        ("pub use rotor::Rotor;", "use crate::Rotor;"),
        ("use crate::rotor::{Rotor as Disc};", "fn f(x: super::Disc) {}"),
        ("pub use self::rotor::*;", "use crate::Rotor;"),
        ("pub use rotor::Rotor;", "use super::*; fn f(x: Rotor) {}"),
        ("", "#[cfg(test)] mod tests { fn f() {} } use crate::rotor;"),
        ("", "#[cfg(test)] use std::{fmt, io}; use crate::rotor;"),
        ("", "struct S { #[cfg(test)] a: u8, b: crate::rotor::Rotor }"),
        ("", "#[cfg(not(test))] use crate::rotor;"),
        ("", "fn f<'a>(x: &'a u8) { ('\"', '\\'', \"//\", crate::rotor::Rotor, \"\"); }"),
    ],
)
def test_a_cycle_fails(tmp_path: Path, root_file: str, exports: str, blade: str) -> None:
    files = {root_file: ROOT + exports, "rotor.rs": ROTOR, "blade.rs": f"/*\n*/\n{blade}"}
    [message] = check(tmp_path, files)
    assert "blade -> rotor -> blade" in message
    assert "core/engine/src/blade.rs:3: blade uses rotor" in message
    assert "core/engine/src/rotor.rs:1: rotor uses blade" in message


@pytest.mark.parametrize(
    "blade",
    [
        "/// See [`crate::rotor`].\npub struct Blade;",
        "/* /* nested */ crate::rotor::Rotor */",
        'const A: &str = "\\" crate::rotor::Rotor";',
        'const A: &str = r#"" crate::rotor::Rotor ""#;',
        "#[cfg(test)]\nuse crate::rotor::Rotor;",
        "#[cfg(test)]\n#[allow(unused)]\nmod tests { fn f() {} use crate::rotor::Rotor; }",
        "#[cfg(test)]\nimpl<A, B> S<A, B> { fn f(x: crate::Rotor) {} }",
        "#[cfg(all(test, unix))]\nfn f() { crate::rotor::Rotor; }",
        "#[cfg(test)]\nmod tests;",
        "use crate::Site;",
        "use other::rotor::Rotor;",
        "mod rotor {} mod inner { use super::rotor; }",
        "use crate::*; struct Rotor; fn f(rotor: Rotor) { rotor.turn() }",
    ],
)
def test_what_only_looks_like_a_cycle_passes(tmp_path: Path, blade: str) -> None:
    files = {
        "lib.rs": ROOT + "pub use rotor::*;",
        "rotor.rs": ROTOR,
        "blade/mod.rs": blade,
        "blade/tests.rs": "use crate::rotor::Rotor;",
    }
    assert check(tmp_path, files) == []


def test_a_long_cycle_through_folders_names_each_edge(tmp_path: Path) -> None:
    files = {
        "lib.rs": "mod a; mod b; mod c { use crate::a; }",
        "a/mod.rs": "mod deep;",
        "a/deep.rs": "use crate::{\n    Site,\n    b::B,\n};",
        "b.rs": "mod deep;",
        "b/deep.rs": "use super::super::c::C;",
    }
    [message] = check(tmp_path, files)
    assert "a -> b -> c -> a" in message
    assert message.splitlines()[1:] == [
        "  core/engine/src/a/deep.rs:3: a uses b",
        "  core/engine/src/b/deep.rs:1: b uses c",
        "  core/engine/src/lib.rs:1: c uses a",
    ]


@pytest.mark.parametrize(
    ("seventh", "fails"),
    [
        ("use crate::rotor::Rotor; impl Rotor<f64> {}", True),
        ("use crate::Disc; impl<T: Fn() -> u8> Disc<T> where T: for<'a> Copy {}", True),
        ("impl crate::rotor::Rotor<f32> {}", True),
        ("use crate::rotor::*; #[allow(unused)] impl Rotor<u8> {}", True),
        ("use crate::rotor::Rotor; impl<T> Clone for Rotor<T> {}", False),
        ("use crate::rotor::Rotor; #[cfg(test)] impl Rotor<u8> {}", False),
        ("struct Rotor; impl Rotor {}", False),
    ],
)
def test_a_type_may_have_six_impl_blocks(tmp_path: Path, seventh: str, fails: bool) -> None:
    files = {
        "lib.rs": "mod rotor; mod other; pub use rotor::Rotor as Disc;",
        "rotor.rs": "pub struct Rotor<T>(T);\n" + "impl<T> Rotor<T> {}\n" * 6,
        "other.rs": seventh,
    }
    found = check(tmp_path, files)
    assert len(found) == fails
    assert all("rotor::Rotor has 7" in text and "other.rs:1" in text for text in found)


@pytest.mark.parametrize(("lines", "status"), [(6999, 0), (7000, 1)])
def test_the_command_fails_on_a_large_engine(tmp_path: Path, lines: int, status: int) -> None:
    write_crate(tmp_path, "core/engine", {"lib.rs": "\n" * (lines - 10), "a/b.rs": "\n" * 10})
    command = [sys.executable, str(Path(__file__).with_name("check.py")), str(tmp_path)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == status
    assert ("7,000 lines" in run.stdout) == bool(status)


@pytest.mark.parametrize(
    ("manifest", "fails"),
    [
        ("[dependencies]\nbladewright-engine.workspace = true", True),
        ("[dependencies]\nalias.workspace = true", True),
        ('[dependencies]\nx = { package = "bladewright-engine", version = "1" }', True),
        ("[target.'cfg(unix)'.dependencies]\nbladewright-engine = '1'", True),
        ("[dev-dependencies]\nbladewright-engine.workspace = true", False),
        ('[dependencies]\nbladewright-api.path = "../../core/api"\nserde = "1"', False),
    ],
)
def test_a_plugin_knows_only_api_and_abi(tmp_path: Path, manifest: str, fails: bool) -> None:
    write_crate(tmp_path, "plugins/aero", {"lib.rs": ""}, manifest)
    found = check(tmp_path, {"lib.rs": ""})
    assert len(found) == fails
    assert all("plugins/aero: depends on bladewright-engine" in text for text in found)
