//! Rotors in the files of OpenFAST, HAWC2, QBlade and NuMAD, and planforms in tables.

pub(crate) mod blade;
pub(crate) mod hawc2;
mod min_pitch;
mod model_files;
mod named_airfoil;
mod numad;
mod openfast;
pub(crate) mod planform;
mod qblade;
mod unnamed_planform;

use std::path::Path;

use bladewright_api::{Error, Result};
use bladewright_turbine::{ElasticSection, Turbine};

use self::model_files::ModelFiles;
use crate::text::Text;

/// Reads a turbine from a file and the other files of its model. Returns `None` if the file is in
/// none of these formats.
///
/// Missing data is not an error yet, because a study may add it. Until then the number of blades is
/// 0, the hub radius is NaN, or a curve is empty. [`require_complete`] refuses such a turbine.
pub fn read(text: &Text) -> Option<Result<Turbine>> {
    let mut files = ModelFiles::default();
    let mut turbine =
        Turbine { name: model_files::stem(text), hub_radius: f64::NAN, ..Turbine::default() };
    let outcome = numad::read(text, &mut turbine, &mut files)
        .or_else(|| qblade::read(text, &mut turbine, &mut files))
        .or_else(|| openfast::read(text, &mut turbine, &mut files))
        .or_else(|| hawc2::read(text, &mut turbine, &mut files))
        .or_else(|| planform::read(text, &mut turbine, &mut files))?;
    if turbine.hub_radius.is_nan() && turbine.blade.chord.is_empty() {
        turbine.hub_radius = 0.0;
        files.note(
            "the files describe a beam alone, so its root is taken to lie on the rotor's axis",
        );
    }
    turbine.notes = files.into_notes();
    Some(outcome.map(|()| turbine))
}

/// Whether a sheet of a workbook is the one to read a blade from.
pub(crate) fn is_blade_sheet(text: &Text) -> bool {
    match numad::recognises(text) {
        true => text.sheet_name().is_some_and(|name| name.eq_ignore_ascii_case(numad::GEOMETRY)),
        false => planform::recognises(text),
    }
}

/// Fails if the turbine still lacks data that its files did not give.
pub fn require_complete(turbine: &Turbine) -> Result<()> {
    let blade = &turbine.blade;
    let is_rotor = !blade.chord.is_empty();
    let wanted = [
        ("`blades`", is_rotor && turbine.blades == 0),
        ("`hub_radius`", turbine.hub_radius.is_nan()),
        ("the blade's `length`", blade.length.is_empty()),
        ("the blade's `twist`", is_rotor && blade.twist.is_empty()),
    ];
    let missing: Vec<&str> = wanted.iter().filter(|item| item.1).map(|item| item.0).collect();
    if missing.is_empty() {
        return Ok(());
    }
    // The twist may be there, under a heading that is not known.
    let unused = turbine.notes.iter().find(|note| note.starts_with(planform::UNUSED_COLUMNS));
    let hint = unused.filter(|_| blade.twist.is_empty()).map(|note| format!("\n{note}"));
    Err(Error::input(format!(
        "the files do not give {}; add that in a study's `[turbine]` table, with `base` set to this file{}",
        missing.join(" or "),
        hint.unwrap_or_default()
    )))
}

/// Reads an ElastoDyn or BeamDyn blade or a HAWC2 `st` file, in the section frame of a turbine's
/// blade: its twist, chord and pitch axis must be set first.
pub fn read_elastic(path: &Path, turbine: &Turbine) -> Result<Vec<ElasticSection>> {
    let text = Text::read(path)?;
    let read = openfast::read_elastic(&text, &turbine.blade)
        .or_else(|| hawc2::read_elastic(&text, &turbine.blade))
        .or_else(|| {
            let mut copy = turbine.clone();
            qblade::read_elastic(&text, &mut copy).map(|read| read.map(|()| copy.blade.elastic))
        });
    read.unwrap_or_else(|| {
        Err(text
            .error(1, "is not an ElastoDyn or BeamDyn blade, a HAWC2 st file or a QBlade str file"))
    })
}

/// Like [`read_elastic`], but gives the turbine the point masses and damping of a QBlade `str` file.
pub(crate) fn read_structure(path: &Path, turbine: &mut Turbine) -> Result<Vec<ElasticSection>> {
    match qblade::read_elastic(&Text::read(path)?, turbine) {
        Some(outcome) => outcome.map(|()| turbine.blade.elastic.clone()),
        None => read_elastic(path, turbine),
    }
}
