//! What earlier releases wrote and promised still holds. `tests/releases/README.md` has the rules.

mod names;
#[path = "../../../../tests/releases/format-1/program.rs"]
mod program;
mod stored;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
// A linked plugin registers itself only if its crate is named.
#[cfg(feature = "built-in")]
use {
    bladewright_aero as _, bladewright_failure as _, bladewright_optimizers as _,
    bladewright_polars as _, bladewright_structures as _, bladewright_thin_walled as _,
};

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// What the program prints in a folder, where it must succeed.
#[track_caller]
fn output(folder: &Path, arguments: &str) -> String {
    let mut program = Command::new(env!("CARGO_BIN_EXE_bladewright"));
    let ran = program.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    assert!(ran.status.success(), "{arguments}: {}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

#[track_caller]
fn result(folder: &Path, arguments: &str) -> Value {
    serde_json::from_str(&output(folder, &format!("{arguments} --json"))).unwrap()
}

fn json_file(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

#[test]
fn a_program_written_for_the_first_release_runs() {
    let folder = tempfile::tempdir().unwrap();
    let gain = program::run(&repository("tests/studies/cases/small-rotor.toml"), folder.path());
    assert!(gain.unwrap() > 1.0);
}
