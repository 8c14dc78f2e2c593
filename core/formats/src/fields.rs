//! Accounts for every field of a file format: it is used, known to be irrelevant, or reported.
//!
//! Each format has one table in this crate's folder `fields`. The readers report from it, and the
//! manual's page on that format's fields is generated from it. A table is text in this form:
//!
//! ```text
//! # ElastoDyn
//! NumBl TipRad HubRad | used | The rotor's size
//! Echo Out*           | irrelevant | Settings of the program and its output
//! TeetMod             | reported unless 0 | The rotor is taken as rigid on its shaft
//! ```
//!
//! A heading names a part of the format, which is a file or a block. A row lists its fields, in
//! which `*` stands for any text, and letter case does not count. The first row that matches holds.
//! After `unless` come the values at which ignoring the field changes nothing.

use std::fmt::Write;
use std::path::Path;

const INTRODUCTION: &str = "\
Each field is used, or is irrelevant to our results, or is reported: a warning then gives its value and
what ignoring it means. So is a field that is not listed. A `*` stands for any text. This page is made
from the reader's own table, in `core/formats/fields`.";

/// The most values that one warning lists.
const LISTED: usize = 4;
/// The most characters of a value that a warning shows.
const LONGEST_VALUE: usize = 40;

/// What becomes of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    Used,
    /// It could change no result of ours.
    Irrelevant,
    /// It is ignored, and a warning gives its value and what that means.
    Reported,
}

#[derive(Debug)]
struct Row {
    part: &'static str,
    fields: Vec<&'static str>,
    treatment: Treatment,
    neutral_values: Vec<&'static str>,
    meaning: &'static str,
}

/// The fields of one format.
#[derive(Debug)]
pub struct FieldTable(Vec<Row>);

/// One field as a file has it.
#[derive(Clone, Debug)]
pub struct Field {
    /// The heading of the table under which it belongs.
    pub part: &'static str,
    pub name: String,
    /// Its value as written, or a few words on a list or a table.
    pub value: String,
}

impl FieldTable {
    /// Reads a table that is part of the program.
    ///
    /// # Panics
    ///
    /// If a row is malformed, which the test of the manual's page would show.
    pub fn parse(text: &'static str) -> Self {
        let (mut rows, mut part) = (Vec::new(), "");
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            if let Some(heading) = line.strip_prefix("# ") {
                part = heading.trim();
                continue;
            }
            let cells: Vec<&str> = line.splitn(3, '|').map(str::trim).collect();
            let [fields, treatment, meaning] = cells[..] else { panic!("a short row: {line}") };
            let words: Vec<&str> = treatment.split_whitespace().collect();
            let (treatment, neutral_values) = match words[..] {
                ["used"] => (Treatment::Used, Vec::new()),
                ["irrelevant"] => (Treatment::Irrelevant, Vec::new()),
                ["reported"] => (Treatment::Reported, Vec::new()),
                ["reported", "unless", ref values @ ..] => (Treatment::Reported, values.into()),
                _ => panic!("an unknown treatment: {line}"),
            };
            let fields = fields.split_whitespace().collect();
            rows.push(Row { part, fields, treatment, neutral_values, meaning });
        }
        Self(rows)
    }

    /// What becomes of a field; `None` if the table does not know it.
    pub fn treatment(&self, part: &str, name: &str) -> Option<Treatment> {
        self.row(part, name).map(|row| self.0[row].treatment)
    }

    fn row(&self, part: &str, name: &str) -> Option<usize> {
        let lists = |row: &Row| row.fields.iter().any(|pattern| matches(pattern, name));
        self.0.iter().position(|row| row.part == part && lists(row))
    }

    /// The warnings for a model's fields: one for each row that reports some of them, and one for
    /// each part that has fields which the table does not know.
    pub fn report(&self, fields: &[Field]) -> Vec<String> {
        let mut groups: Vec<(Result<usize, &str>, Vec<&Field>)> = Vec::new();
        for field in fields {
            let group = self.row(field.part, &field.name).ok_or(field.part);
            if group.is_ok_and(|row| !self.0[row].reports(&field.value)) {
                continue;
            }
            match groups.iter_mut().find(|known| known.0 == group) {
                Some((_, members)) => members.push(field),
                None => groups.push((group, vec![field])),
            }
        }
        let warning = |(group, members): (Result<usize, &str>, Vec<&Field>)| {
            let meaning = group.map_or("this release does not know it", |row| self.0[row].meaning);
            format!("not used, from {}: {}. {}", members[0].part, list(&members), sentence(meaning))
        };
        groups.into_iter().map(warning).collect()
    }

    /// Fails if the manual's page at `path` differs from the table. With `BLADEWRIGHT_UPDATE` set,
    /// it writes the page instead.
    pub fn check_page(&self, title: &str, path: &Path) -> std::io::Result<()> {
        let page = format!("# {title}\n\n{INTRODUCTION}\n{}", self.to_markdown());
        if std::env::var_os("BLADEWRIGHT_UPDATE").is_some() {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            std::fs::write(path, &page)?;
        }
        if std::fs::read_to_string(path)? == page {
            return Ok(());
        }
        let cause = format!("{} is out of date; test with BLADEWRIGHT_UPDATE=1", path.display());
        Err(std::io::Error::other(cause))
    }

    /// The table in Markdown, with a heading for each part.
    fn to_markdown(&self) -> String {
        let mut text = String::new();
        for part in self.0.chunk_by(|a, b| a.part == b.part) {
            // Writing to a string cannot fail.
            let _ =
                write!(text, "\n## {}\n\n| Fields | Are | Note |\n|---|---|---|\n", part[0].part);
            for row in part {
                let treatment = match (row.treatment, &row.neutral_values[..]) {
                    (Treatment::Used, _) => "Used".into(),
                    (Treatment::Irrelevant, _) => "Irrelevant".into(),
                    (Treatment::Reported, []) => "Reported".into(),
                    (Treatment::Reported, neutral) => {
                        format!("Reported unless {}", neutral.join(" or "))
                    }
                };
                let _ = writeln!(
                    text,
                    "| `{}` | {treatment} | {} |",
                    row.fields.join("`, `"),
                    row.meaning
                );
            }
        }
        text
    }
}

impl Row {
    fn reports(&self, value: &str) -> bool {
        let number = |text: &str| crate::number::number(text.trim());
        let is_same = |neutral: &&str| {
            neutral.eq_ignore_ascii_case(value.trim())
                || number(neutral).is_some_and(|neutral| number(value) == Some(neutral))
        };
        self.treatment == Treatment::Reported && !self.neutral_values.iter().any(is_same)
    }
}

/// Whether a name fits a pattern in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else {
        return pattern.eq_ignore_ascii_case(name);
    };
    name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
        && (start.len()..=name.len()).filter_map(|at| name.get(at..)).any(|end| matches(rest, end))
}

fn list(fields: &[&Field]) -> String {
    let shown = |field: &&Field| {
        let cut = if field.value.chars().count() > LONGEST_VALUE { "…" } else { "" };
        let value: String = field.value.chars().take(LONGEST_VALUE).collect();
        format!("`{}` = {value}{cut}", field.name)
    };
    let mut items: Vec<String> = fields.iter().take(LISTED).map(shown).collect();
    items.extend((fields.len() > LISTED).then(|| format!("and {} more", fields.len() - LISTED)));
    items.join(", ")
}

fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &str = "# Rotor\nTipRad | used | Size\nOut* *File | irrelevant | Output\n\
                         Teet* | reported unless 0 false | The hub is rigid\n# Tower\n* | reported | Rigid";

    fn report(fields: &[(&'static str, &str, &str)]) -> Vec<String> {
        let field = |&(part, name, value): &(_, &str, &str)| Field {
            part,
            name: name.into(),
            value: value.into(),
        };
        FieldTable::parse(TABLE).report(&fields.iter().map(field).collect::<Vec<_>>())
    }

    #[test]
    fn used_irrelevant_and_neutral_fields_pass_in_silence() {
        let fields = [
            ("tiprad", "63"),
            ("OutFmt", "G0"),
            ("SumFile", "x"),
            ("TeetMod", "0.0"),
            ("TeetDOF", "False"),
        ];
        assert_eq!(report(&fields.map(|(name, value)| ("Rotor", name, value))), [""; 0]);
    }

    #[test]
    fn other_fields_are_reported_with_their_values_one_row_at_a_time() {
        let found = report(&[
            ("Rotor", "TeetMod", "1"),
            ("Rotor", "Wing", "2"),
            ("Tower", "TipRad", "3"),
            ("Rotor", "TeetDOF", "True"),
        ]);
        assert_eq!(
            found,
            [
                "not used, from Rotor: `TeetMod` = 1, `TeetDOF` = True. The hub is rigid",
                "not used, from Rotor: `Wing` = 2. This release does not know it",
                "not used, from Tower: `TipRad` = 3. Rigid",
            ]
        );
    }
}
