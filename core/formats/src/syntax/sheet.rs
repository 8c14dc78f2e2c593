//! Reads a table with named columns, as saved from a spreadsheet or typed by hand.

use bladewright_api::{Error, Result};

pub use super::heading::Unit;
use super::heading::{Heading, SPEEDS, bare_unit};
use super::words::{decimal, is_comment};
use crate::number::{DecimalMark, is_number};
use crate::text::Text;

/// The number of lines in which the header is looked for.
const MAX_PREAMBLE: usize = 200;
/// The delimiters that are tried, in order. A space stands for any run of white space.
const DELIMITERS: [u8; 4] = [b';', b'\t', b',', b' '];

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    if delimiter == b' ' {
        for word in line.split_whitespace() {
            match cells.last_mut() {
                Some(name) if word.starts_with(['(', '[']) && !name.starts_with(['(', '[']) => {
                    name.push_str(word);
                }
                _ => cells.push(word.into()),
            }
        }
    } else if line.contains('"') {
        let mut builder = csv::ReaderBuilder::new();
        let mut reader =
            builder.has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
        let record = reader.records().next().and_then(|record| record.ok()).unwrap_or_default();
        cells.extend(record.iter().map(|cell| cell.trim().trim_matches('"').into()));
    } else {
        cells.extend(line.split(char::from(delimiter)).map(|cell| cell.trim().into()));
    }
    cells
}

/// A table of at least one row.
pub struct Sheet<'a> {
    text: &'a Text,
    line: usize,
    delimiter: u8,
    headings: Vec<Heading>,
    rows: Vec<(usize, Vec<String>)>,
}

impl<'a> Sheet<'a> {
    /// The table whose header has a name from each of the lists, if there is one.
    pub fn find(text: &'a Text, required: &[&[&str]]) -> Option<Result<Self>> {
        let sheet = text.lines().take(MAX_PREAMBLE).find_map(|(line, content)| {
            let content = content.trim_start_matches(['#', '!', '%', ' ']);
            DELIMITERS.into_iter().find_map(|delimiter| {
                let headings: Vec<_> =
                    cells(content, delimiter).iter().map(|c| Heading::new(c)).collect();
                let complete = required.iter().all(|names| headings.iter().any(|h| h.is(names)));
                let sheet = Self { text, line, delimiter, headings, rows: Vec::new() };
                // A title or a comment can hold the same words, but has no numbers right below it.
                complete.then_some(sheet).filter(Self::has_numbers_below)
            })
        })?;
        Some(sheet.with_rows())
    }

    /// Reads a table without a known header, and gives its columns `names`. It starts at the first
    /// row of `N` numbers. A unit of speed in the line above applies to the first column.
    pub fn unnamed<const N: usize>(text: &'a Text, names: [&str; N]) -> Option<Result<Self>> {
        let lines = text.lines().take(MAX_PREAMBLE).filter(|(_, content)| !is_comment(content));
        let numeric = |cells: &[String]| cells.iter().filter(|cell| is_number(cell)).count();
        let (mut line, delimiter) = lines.clone().find_map(|(line, content)| {
            let is_row = |cells: Vec<String>| cells.len() >= N && numeric(&cells[..N]) == N;
            Some((line, DELIMITERS.into_iter().find(|&mark| is_row(cells(content, mark)))?))
        })?;
        let mut headings = names.map(Heading::new);
        if let Some((above, content)) = lines.take_while(|own| own.0 < line).last() {
            let (cells, lower) = (cells(content, delimiter), content.to_lowercase());
            // If the line above has a number too, it is a damaged row and not a title. It is
            // included, so that it gives an error.
            if cells.len() == N && numeric(&cells) > 0 {
                line = above;
            }
            if let Some((unit, _)) = SPEEDS.iter().find(|known| lower.contains(known.0)) {
                headings[0].unit = (*unit).into();
            }
        }
        let (line, headings) = (line - 1, headings.into());
        Some(Self { text, line, delimiter, headings, rows: Vec::new() }.with_rows())
    }

    fn rows_below(&self) -> impl Iterator<Item = (usize, Vec<String>)> + use<'a> {
        let is_rule = |line: &str| line.chars().all(|c| c.is_whitespace() || "-=".contains(c));
        let lines = self.text.lines().skip(self.line);
        let delimiter = self.delimiter;
        let lines = lines.filter(move |(_, content)| !is_comment(content) && !is_rule(content));
        lines.map(move |(line, content)| (line, cells(content, delimiter)))
    }

    fn has_numbers_below(&self) -> bool {
        let is_units = |cells: &[String]| {
            let known = |unit: String| {
                [Unit::None, Unit::Length, Unit::Angle, Unit::Speed]
                    .iter()
                    .any(|kind| kind.factor(&unit).is_some())
            };
            cells.iter().all(|cell| cell.starts_with(['(', '[']) || known(bare_unit(cell)))
        };
        let first = self.rows_below().find(|(_, cells)| !is_units(cells));
        first.is_none_or(|(_, cells)| {
            let count = cells.iter().filter(|cell| is_number(cell)).count();
            count >= if self.delimiter == b' ' { 2 } else { 1 }
        })
    }

    fn with_rows(mut self) -> Result<Self> {
        self.rows = self.rows_below().collect();
        if self.rows.first().is_some_and(|row| row.1.iter().all(|cell| !is_number(cell))) {
            for (heading, unit) in self.headings.iter_mut().zip(self.rows.remove(0).1) {
                if heading.unit.is_empty() {
                    heading.unit = bare_unit(&unit);
                }
            }
        }
        if self.rows.is_empty() {
            return Err(self.text.error(self.line, "the header has no rows below it"));
        }
        let width = self.headings.len();
        let overfull =
            |row: &&(usize, Vec<String>)| row.1.iter().skip(width).any(|c| !c.is_empty());
        if let Some((line, _)) = self.rows.iter().find(overfull).filter(|_| self.delimiter != b' ')
        {
            let cause = "the row has more cells than the header; decimal commas need semicolons between cells";
            return Err(self.text.error(*line, cause));
        }
        Ok(self)
    }

    /// The lines above the header.
    pub fn preamble(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.text.lines().take(self.line.saturating_sub(1))
    }

    /// A number that a row above the header gives, as in `hub radius [m],1.5`.
    pub fn preamble_value(&self, names: &[&str], unit: Unit) -> Result<Option<f64>> {
        for (line, content) in self.preamble() {
            let content = content.trim_start_matches(['#', ' ']).replace('"', "");
            let Some((key, value)) = content.split_once([';', ',', '\t', '=', ':']) else {
                continue;
            };
            let heading = Heading::new(key.trim());
            if heading.is(names) {
                let factor = heading.factor(unit).map_err(|cause| self.text.error(line, cause))?;
                let value = decimal(value.trim_matches([';', ',', '\t', ' ']));
                let wrong = || self.text.error(line, format!("`{key}` needs one number"));
                return Ok(Some(factor * value.ok_or_else(wrong)?));
            }
        }
        Ok(None)
    }

    fn index(&self, names: &[&str]) -> Result<Option<usize>> {
        let mut found = (0..self.headings.len()).filter(|&i| self.headings[i].is(names));
        match (found.next(), found.next()) {
            (Some(a), Some(b)) => {
                let [a, b] = [a, b].map(|i| &self.headings[i].written);
                Err(self.text.error(
                    self.line,
                    format!("the columns `{a}` and `{b}` mean the same; keep one"),
                ))
            }
            (first, _) => Ok(first),
        }
    }

    /// Whether a column's heading names a unit of length.
    pub fn is_length(&self, names: &[&str]) -> bool {
        self.headings
            .iter()
            .any(|h| h.is(names) && !h.unit.is_empty() && h.factor(Unit::Length).is_ok())
    }

    /// The cells of a column, if there is one.
    pub fn words(&self, names: &[&str]) -> Result<Option<Vec<&str>>> {
        let column =
            |i: usize| self.rows.iter().map(move |row| row.1.get(i).map_or("", String::as_str));
        Ok(self.index(names)?.map(|i| column(i).collect()))
    }

    /// The numbers of a column, if there is one.
    pub fn numbers(&self, names: &[&str], unit: Unit) -> Result<Option<Vec<f64>>> {
        let (Some(i), Some(words)) = (self.index(names)?, self.words(names)?) else {
            return Ok(None);
        };
        let name = &self.headings[i].written;
        let factor =
            self.headings[i].factor(unit).map_err(|cause| self.text.error(self.line, cause))?;
        let proven = words.iter().find_map(|word| DecimalMark::implied_by(word));
        let mark = proven.or_else(|| {
            self.rows.iter().flat_map(|row| &row.1).find_map(|cell| DecimalMark::implied_by(cell))
        });
        let value = |(row, word): (usize, &&str)| {
            let [with_point, with_comma] =
                [DecimalMark::Point, DecimalMark::Comma].map(|mark| mark.read(word));
            let own_mark =
                Some(if word.contains(',') { DecimalMark::Comma } else { DecimalMark::Point });
            let in_doubt = word.contains(',') || self.delimiter == b';';
            let is_ambiguous = with_point.zip(with_comma).is_some_and(|(a, b)| a != b);
            let mixed = || format!("`{name}` mixes decimal commas and points, at `{word}`");
            let cause = match mark.map_or(with_point, |mark| mark.read(word)) {
                Some(_) if mark.is_none() && in_doubt && is_ambiguous => format!(
                    "`{word}` in `{name}` may have decimals or grouped thousands; write it without the mark, or with more decimals"
                ),
                Some(_) if proven.is_some() && is_ambiguous && own_mark != mark => mixed(),
                Some(value) => return Ok(factor * value),
                None if word.is_empty() => format!("`{name}` has no value"),
                None if is_number(word) => mixed(),
                None => format!("`{name}` must be a number, not `{word}`"),
            };
            Err(self.error(row, cause))
        };
        words.iter().enumerate().map(value).collect::<Result<_>>().map(Some)
    }

    /// The headings that are in none of the lists of known names.
    pub fn unknown_headings(&self, known: &[&[&str]]) -> Vec<&str> {
        let unknown_headings =
            self.headings.iter().filter(|h| !known.iter().any(|names| h.is(names)));
        unknown_headings.map(|h| h.written.as_str()).filter(|name| !name.is_empty()).collect()
    }

    /// An error in a row, counted from 0.
    pub fn error(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.rows[row].0, cause)
    }
}
