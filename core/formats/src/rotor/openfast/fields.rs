//! Collects the fields of a model's files, and reports those that are not used.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::fields::{Field, FieldTable, Treatment};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::{Deck, Entry, Table, logical};
use crate::text::Text;

static TABLE: LazyLock<FieldTable> =
    LazyLock::new(|| FieldTable::parse(include_str!("../../../fields/openfast.txt")));

/// A kind of file.
#[derive(Clone, Copy)]
pub enum Part {
    Fst,
    ElastoDyn,
    ElastoDynBlade,
    BeamDyn,
    BeamDynBlade,
    AeroDyn,
    AeroDynBlade,
    Airfoil,
    ServoDyn,
    Rosco,
    InflowWind,
}

impl Part {
    fn heading(self) -> &'static str {
        match self {
            Self::Fst => "the .fst file",
            Self::ElastoDyn => "ElastoDyn",
            Self::ElastoDynBlade => "ElastoDyn's blade",
            Self::BeamDyn => "BeamDyn",
            Self::BeamDynBlade => "BeamDyn's blade",
            Self::AeroDyn => "AeroDyn",
            Self::AeroDynBlade => "AeroDyn's blade",
            Self::Airfoil => "AeroDyn's airfoils",
            Self::ServoDyn => "ServoDyn",
            Self::Rosco => "ROSCO",
            Self::InflowWind => "InflowWind",
        }
    }
}

/// The fields of a model, each with the first value that was met.
#[derive(Default)]
pub struct Fields {
    found: Vec<Field>,
    names: HashSet<(&'static str, String)>,
}

impl Fields {
    pub fn add(&mut self, part: Part, text: &Text) {
        let is_known = |key: &str| TABLE.treatment(part.heading(), key).is_some();
        self.add_entries(part, &Deck::new(text).entries(is_known));
    }

    pub fn add_entries(&mut self, part: Part, entries: &[Entry]) {
        for entry in entries {
            let value = logical(entry.value).map_or(entry.value.into(), |truth| truth.to_string());
            self.push(part, entry.key, value);
        }
    }

    /// Adds a table's columns, each with its value of the largest magnitude.
    pub fn add_columns(&mut self, part: Part, table: &Table) {
        for name in &table.names {
            // Words beyond the last column are a comment.
            let Ok(values) = table.column(name) else { break };
            let largest = values.into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs()));
            self.push(part, name, largest.unwrap_or(0.0).to_string());
        }
    }

    fn push(&mut self, part: Part, name: &str, value: String) {
        if self.names.insert((part.heading(), name.into())) {
            self.found.push(Field { part: part.heading(), name: name.into(), value });
        }
    }

    /// Leaves fields out of the report, because the model's own switches turn them off.
    pub fn dismiss(&mut self, part: Part, names: &[&str]) {
        let is_named =
            |field: &Field| names.iter().any(|own| own.eq_ignore_ascii_case(&field.name));
        self.found.retain(|field| field.part != part.heading() || !is_named(field));
    }

    /// The same for every field of a part that the table reports.
    pub fn dismiss_all(&mut self, part: Part) {
        let is_reported =
            |field: &Field| TABLE.treatment(field.part, &field.name) == Some(Treatment::Reported);
        self.found.retain(|field| field.part != part.heading() || !is_reported(field));
    }

    pub fn report(&self, files: &mut ModelFiles) {
        TABLE.report(&self.found).into_iter().for_each(|warning| files.note(warning));
    }
}
