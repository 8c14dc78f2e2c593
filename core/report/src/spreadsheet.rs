//! The tables as CSV files.

use std::collections::HashSet;

use crate::{Column, Outcome, Table};

impl Outcome {
    /// Each table as a file name, such as `rotor.csv`, and the file's content.
    ///
    /// A header reads `power [W]`. Numbers keep every digit, and an absent one is an empty cell.
    /// The tables of the input blade follow, as `initial_NAME.csv`.
    pub fn csv_tables(&self) -> Vec<(String, String)> {
        self.csv_files().map(|(file, name, table)| (file, self.csv(name, table))).collect()
    }

    /// The file name, name and content of every table. File names differ in more than letter case.
    pub(crate) fn csv_files(&self) -> impl Iterator<Item = (String, &str, &Table)> {
        let current = self.tables.iter().map(|entry| ("", entry));
        let initial = self.initial_tables.iter().map(|entry| ("initial_", entry));
        let mut taken = HashSet::new();
        current.chain(initial).map(move |(prefix, (name, table))| {
            let stem = file_stem(&format!("{prefix}{name}"));
            let mut file = format!("{stem}.csv");
            let mut copy = 1;
            while !taken.insert(file.to_lowercase()) {
                copy += 1;
                file = format!("{stem}_{copy}.csv");
            }
            (file, name.as_str(), table)
        })
    }

    fn csv(&self, name: &str, table: &Table) -> String {
        if table.is_empty() {
            return String::new();
        }
        let header = table.keys().map(|column| match self.column_unit(name, column) {
            "" => escape_formulas(column),
            unit => escape_formulas(&format!("{column} [{unit}]")),
        });
        let rows = (0..row_count(table))
            .map(|row| table.values().map(|c| cell(c, row)).collect::<Vec<_>>());
        let mut bytes = Vec::new();
        let mut writer = csv::Writer::from_writer(&mut bytes);
        for record in std::iter::once(header.collect()).chain(rows) {
            writer.write_record(record).expect("records of one length go into memory");
        }
        drop(writer);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The unit of a column, empty for a pure number.
    pub(crate) fn column_unit(&self, table: &str, column: &str) -> &str {
        self.units.get(&format!("{table}.{column}")).map_or("", String::as_str)
    }
}

/// The length of a table's longest column.
pub(crate) fn row_count(table: &Table) -> usize {
    let length = |column: &Column| match column {
        Column::Numbers(numbers) => numbers.len(),
        Column::Labels(labels) => labels.len(),
    };
    table.values().map(length).max().unwrap_or(0)
}

fn cell(column: &Column, row: usize) -> String {
    match column {
        Column::Labels(labels) => {
            labels.get(row).map(|label| escape_formulas(label)).unwrap_or_default()
        }
        Column::Numbers(numbers) => match numbers.get(row).copied().flatten() {
            Some(x) if x == 0.0 || (1e-4..1e15).contains(&x.abs()) => x.to_string(),
            Some(x) if x.is_finite() => format!("{x:e}"),
            _ => String::new(),
        },
    }
}

/// Puts an apostrophe before whatever a spreadsheet would run as a formula. Where commas are
/// decimal marks, a spreadsheet starts a new cell at a semicolon or tab, quoted or not.
fn escape_formulas(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for cell in text.split_inclusive([';', '\t', '\r', '\n']) {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if start.starts_with(['=', '+', '-', '@']) {
            safe.push('\'');
        }
        safe.push_str(cell);
    }
    safe
}

/// Turns a table's name into a file name that is valid on every platform and names no folder or
/// device.
fn file_stem(name: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    let stem: String = name.chars().take(100).map(safe).collect();
    let lower = stem.to_lowercase();
    let windows_device = match lower.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "con" | "prn" | "aux" | "nul" => stem.len() == 3,
        "com" | "lpt" => stem.len() == 4,
        _ => false,
    };
    if windows_device || stem.is_empty() || stem.starts_with('-') {
        format!("table_{stem}")
    } else {
        stem
    }
}
