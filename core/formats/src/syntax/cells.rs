//! Cuts a line of a table into cells.

use crate::number::is_number;

/// Words that continue a heading, and never start one.
const CONTINUATIONS: [&str; 7] =
    ["length", "position", "coefficient", "coeff", "of", "attack", "name"];

/// What separates the cells of a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    /// Each occurrence of this character.
    Mark(u8),
    /// Tabs or several spaces, which line the columns up. A heading may have single spaces.
    Gaps,
    /// Any white space, except within a heading such as `chord length`.
    Phrases,
    /// Any white space.
    Spaces,
}

pub const TAB: Delimiter = Delimiter::Mark(b'\t');
pub const SEMICOLON: Delimiter = Delimiter::Mark(b';');
pub const COMMA: Delimiter = Delimiter::Mark(b',');

impl Delimiter {
    /// The cells of a header.
    pub fn headings(self, line: &str) -> Vec<String> {
        match self {
            Self::Gaps => join(between_gaps(line), is_unit_of),
            Self::Phrases => join(line.split_whitespace(), |before, word| {
                let [before_lower, lower] = [before, word].map(str::to_lowercase);
                let is_angle = lower == "angle" && ["twist", "pitch"].contains(&&*before_lower);
                is_unit_of(before, word) || is_angle || CONTINUATIONS.contains(&&*lower)
            }),
            _ => self.cells(line),
        }
    }

    /// The cells of a row.
    pub fn cells(self, line: &str) -> Vec<String> {
        match self {
            Self::Mark(mark) if line.contains('"') => {
                let mut builder = csv::ReaderBuilder::new();
                let mut reader =
                    builder.has_headers(false).delimiter(mark).from_reader(line.as_bytes());
                let record = reader.records().next().and_then(|record| record.ok());
                record.iter().flatten().map(|cell| cell.trim().trim_matches('"').into()).collect()
            }
            Self::Mark(mark) => {
                line.split(char::from(mark)).map(|cell| cell.trim().into()).collect()
            }
            // A name such as `NACA 4412` is one cell, but a wide number may leave a single space.
            Self::Gaps => between_gaps(line)
                .flat_map(|part| join(part.split_whitespace(), |before, _| !is_number(before)))
                .collect(),
            Self::Phrases | Self::Spaces => join(line.split_whitespace(), is_unit_of),
        }
    }
}

fn between_gaps(line: &str) -> impl Iterator<Item = &str> {
    line.split('\t')
        .flat_map(|part| part.split("  "))
        .map(str::trim)
        .filter(|part| !part.is_empty())
}

fn is_unit_of(name: &str, word: &str) -> bool {
    word.starts_with(['(', '[']) && !name.starts_with(['(', '['])
}

/// Makes a cell of each word, unless it `continues` the cell before it.
fn join<'a>(
    words: impl Iterator<Item = &'a str>,
    continues: impl Fn(&str, &str) -> bool,
) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in words {
        match cells.last_mut() {
            Some(cell) if continues(cell, word) => cell.extend([" ", word]),
            _ => cells.push(word.into()),
        }
    }
    cells
}
