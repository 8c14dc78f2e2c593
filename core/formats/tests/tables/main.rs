//! Tables as people have them, in text files and in workbooks.

mod headings;
mod numad;
mod workbooks;

use std::path::Path;

use bladewright_api::Result;
use bladewright_formats::inline::InlineTurbine;
use bladewright_formats::text::Text;
use bladewright_turbine::Turbine;

/// Saves a file as `table`, and reads it.
fn with_file<T>(content: impl AsRef<[u8]>, read: impl Fn(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("table"), content).unwrap();
    read(&folder.path().join("table"))
}

/// The turbine of a study that gives only this file and the number of blades.
fn turbine(content: impl AsRef<[u8]>) -> Result<Turbine> {
    let keys: InlineTurbine = toml::from_str("base = 'table'\nblades = 3").unwrap();
    with_file(content, |path| keys.build(&Text::new(path.with_file_name("study.toml"), "")))
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, expected: &str) {
    let message = outcome.err().unwrap_or_else(|| panic!("accepted, for `{expected}`")).message;
    assert!(message.contains(expected), "{message}");
}
