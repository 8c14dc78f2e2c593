//! QBlade models in text files. Each file names those below it:
//!
//! ```text
//! .sim ─ .trb ┬ .bld ─ .plr ─ .afl
//!             ├ main .str ─ the .str files of blade, tower and substructure
//!             └ the controller's parameters
//! ```

mod blade;
mod controller;
mod damping;
mod polars;
mod sections;
mod simulation;
mod structure;
mod turbine;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Turbine};

use super::model_files::{self, ModelFiles, refers_to};
use crate::airfoil::qblade::is_polar;
use crate::fields::{Field, FieldTable};
use crate::syntax::keywords::{Keywords, has_keyword, heading_line};
use crate::text::Text;

static FIELDS: LazyLock<FieldTable> =
    LazyLock::new(|| FieldTable::parse(include_str!("../../../fields/qblade.txt")));

// The parts of the table of fields.
const SIMULATION: &str = "QBlade simulation";
const TURBINE: &str = "QBlade turbine";
const BLADE: &str = "QBlade blade";
const POLAR: &str = "QBlade polar";
const MAIN_STRUCTURE: &str = "QBlade main structure";
const BLADE_STRUCTURE: &str = "QBlade blade structure";

/// The most entries of one folder that are looked at for a file's owner.
const MAX_ENTRIES: usize = 2000;

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    let read = if has_keyword(text, &["TURBFILE"]) {
        simulation::read
    } else if has_keyword(text, &["BLADEFILE"]) {
        from_turbine
    } else if blade::is_blade(text) {
        from_blade
    } else if has_keyword(text, &["NUMBLD", "BLDFILE_1"]) {
        from_main_structure
    } else if is_beam(text) {
        from_beam
    } else if is_polar(text) {
        return Some(Err(text.error(1, "a plr file holds only polars; open the trb or bld file")));
    } else {
        return None;
    };
    let mut model = Model { turbine, files, fields: Vec::new() };
    let outcome = read(&mut model, text.clone());
    model.report();
    Some(outcome)
}

/// Gives a turbine the sections, point masses and damping of a blade's `.str` file. Returns `None`
/// if the file is of another kind.
pub fn read_elastic(text: &Text, turbine: &mut Turbine) -> Option<Result<()>> {
    is_beam(text).then(|| {
        let mut files = ModelFiles::default();
        let mut model = Model { turbine, files: &mut files, fields: Vec::new() };
        structure::read_beam(&mut model, text.clone())?;
        model.report();
        turbine.notes.extend(files.into_notes());
        Ok(())
    })
}

fn is_beam(text: &Text) -> bool {
    has_keyword(text, &["RAYLEIGHDMP", "RAYLEIGHDMP_ANISO", "STIFFTUNER", "MASSTUNER", "BEAMTYPE"])
        || heading_line(text, "LENFRACT").is_some()
}

fn from_turbine(model: &mut Model, text: Text) -> Result<()> {
    let simulation = model.owner(&text, "sim", "TURBFILE", "the fluid");
    turbine::read(model, text)?;
    simulation.map_or(Ok(()), |text| simulation::read_fluid(model, &keywords(SIMULATION, text)))
}

fn from_blade(model: &mut Model, text: Text) -> Result<()> {
    if let Some(turbine) = model.owner(&text, "trb", "BLADEFILE", "the turbine") {
        return from_turbine(model, turbine);
    }
    for key in ["turbine.cone", "turbine.tilt"] {
        model.assume(key, "0 deg", "a QBlade blade without its turbine's file has none");
    }
    blade::read(model, text)
}

fn from_main_structure(model: &mut Model, text: Text) -> Result<()> {
    match model.owner(&text, "trb", "STRUCTURALFILE", "the turbine") {
        Some(turbine) => from_turbine(model, turbine),
        None => turbine::read_main_structure(model, text, false),
    }
}

fn from_beam(model: &mut Model, text: Text) -> Result<()> {
    match model.owner(&text, "str", "BLDFILE_1", "the rotor") {
        Some(main) => from_main_structure(model, main),
        None => structure::read_beam(model, text),
    }
}

fn keywords(part: &'static str, text: Text) -> Keywords {
    Keywords::new(text, |word| FIELDS.treatment(part, word).is_some())
}

/// The turbine that is being read, and the fields that its files have had so far.
struct Model<'a> {
    turbine: &'a mut Turbine,
    files: &'a mut ModelFiles,
    fields: Vec<Field>,
}

impl Model<'_> {
    /// Finds a file's keywords, and keeps them for the report.
    fn parse(&mut self, part: &'static str, text: Text) -> Keywords {
        let file = keywords(part, text);
        for entry in &file.entries {
            // A blank name says that the model has no such file.
            if !entry.value.is_empty() {
                self.field(part, &entry.key, &entry.value);
            } else if !entry.key.contains("FILE") && !entry.key.ends_with("NAME") {
                self.field(part, &entry.key, "given");
            }
        }
        file
    }

    fn field(&mut self, part: &'static str, name: &str, value: &str) {
        self.fields.push(Field { part, name: name.into(), value: value.into() });
    }

    /// Takes fields out of the report, because in this model they are used or change nothing.
    fn accept(&mut self, is_accepted: impl Fn(&Field) -> bool) {
        self.fields.retain(|field| !is_accepted(field));
    }

    fn report(mut self) {
        // The polars of one blade repeat each other's fields.
        let mut seen = std::collections::HashSet::new();
        self.fields.retain(|own| seen.insert((own.part, own.name.clone(), own.value.clone())));
        FIELDS.report(&self.fields).into_iter().for_each(|warning| self.files.note(warning));
    }

    fn assume(&mut self, key: &str, value: impl ToString, reason: &str) {
        self.turbine.assumptions.push(Assumption::new(key, value, reason));
    }

    /// Opens the file that a keyword names.
    fn open(&mut self, owner: &Keywords, key: &str) -> Result<Text> {
        let entry = owner.required(key)?;
        self.files.open(&owner.text, entry.line, &entry.value)
    }

    /// The one file with this extension, in the same folder or the one above, whose `key` leads to
    /// `text`. `what` describes its content in the note for the user.
    fn owner(&mut self, text: &Text, extension: &str, key: &str, what: &str) -> Option<Text> {
        let own = text.path.canonicalize().ok()?;
        let leads_here = |other: &Text| {
            let file = Keywords::new(other.clone(), |word| word == key);
            let named = file.get(key).filter(|entry| refers_to(&entry.value, text));
            let path = named.and_then(|entry| model_files::locate(other, &entry.value));
            path.is_some_and(|path| path.canonicalize().is_ok_and(|path| path == own))
        };
        let paths = own.ancestors().skip(1).take(2).flat_map(|at| with_extension(at, extension));
        let mut found: Vec<Text> =
            paths.filter_map(|path| Text::read(&path).ok()).filter(leads_here).collect();
        let names: Vec<String> = found.iter().map(model_files::name).collect();
        match &names[..] {
            [] => {}
            [only] => self.files.note(format!("{what}: taken from {only}, which names this model")),
            _ => self
                .files
                .note(format!("{what}: not read, as it could be any of {}", names.join(", "))),
        }
        found.pop().filter(|_| found.is_empty())
    }
}

fn with_extension(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let listing = std::fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES);
    let fits = |path: &PathBuf| {
        path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)) && path.is_file()
    };
    let mut paths: Vec<PathBuf> = listing.map(|entry| entry.path()).filter(fits).collect();
    paths.sort();
    paths
}
