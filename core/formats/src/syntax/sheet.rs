//! Reads a table with named columns, from a spreadsheet or typed by hand.

use bladewright_api::{Error, Result};

use super::cells::{Delimiter, SEMICOLON};
pub use super::header::missing_columns;
use super::header::{Header, Row};
pub use super::heading::Unit;
use super::heading::{Heading, SPEEDS, bare_unit, is_unit};
use super::words::{decimal, is_comment};
use crate::number::{DecimalMark, is_number};
use crate::text::Text;

/// A table of at least one row.
pub struct Sheet<'a> {
    text: &'a Text,
    line: usize,
    delimiter: Delimiter,
    headings: Vec<Heading>,
    rows: Vec<Row>,
}

impl<'a> Sheet<'a> {
    /// The table whose header has a name from each of the lists, if there is one.
    pub fn find(text: &'a Text, required: &[&[&str]]) -> Option<Result<Self>> {
        let mut sheet = Self::new(Header::find(text, required)?);
        sheet.take_units();
        if text.sheet_name().is_some() {
            sheet.drop_annotations(&required.concat());
        }
        Some(sheet.checked())
    }

    /// Reads a table without a known header, and gives its columns `names`. It starts at the first
    /// row of `N` numbers. A unit of speed in the line above applies to the first column.
    pub fn unnamed<const N: usize>(text: &'a Text, names: [&str; N]) -> Option<Result<Self>> {
        let mut sheet = Self::new(Header::above_numbers(text, N)?).without_margin().named(&names);
        let above =
            text.lines().take(sheet.line).filter(|(_, content)| !is_comment(content)).last();
        let above = above.map(|(_, content)| content.to_lowercase()).unwrap_or_default();
        if let Some((unit, _)) = SPEEDS.iter().find(|known| above.contains(known.0)) {
            sheet.headings[0].unit = (*unit).into();
        }
        Some(sheet.checked())
    }

    /// A table whose rows start with `count` numbers and are equally long, and which has no heading
    /// from the `known` lists and no units. Its columns can then be told by their values, and
    /// [`named`](Self::named).
    pub fn numbered(text: &'a Text, count: usize, known: &[&[&str]]) -> Option<Self> {
        let header = Header::above_numbers(text, count)?;
        let has_units = text.lines().take(header.line).last().is_some_and(|(_, line)| {
            let mut words = line.split(|c: char| !c.is_alphabetic());
            words.any(|word| ["rad", "radians", "mm", "cm", "ft"].contains(&&*word.to_lowercase()))
        });
        let start = |own: &Header| {
            own.rows().find(|row| row.1.iter().any(|cell| is_number(cell))).map(|row| row.0)
        };
        let mut named = known.iter().filter_map(|names| Header::find(text, &[names]));
        if has_units || named.any(|own| start(&own) == start(&header)) {
            return None;
        }
        let sheet = Self::new(header).without_margin();
        let width = sheet.rows.first()?.1.len();
        sheet.rows.iter().all(|row| row.1.len() == width).then(|| sheet.named(&vec!["?"; width]))
    }

    /// The table with these headings.
    pub fn named(self, names: &[&str]) -> Self {
        Self { headings: names.iter().map(|name| Heading::new(name)).collect(), ..self }
    }

    /// Reads a heading whose end looks like a unit, such as `C_m`, as `name`.
    pub fn rejoin(&mut self, name: &str) {
        self.headings.iter_mut().for_each(|heading| heading.rejoin(name));
    }

    fn new(header: Header<'a>) -> Self {
        let rows = header.rows().collect();
        let Header { text, line, delimiter, headings } = header;
        Self { text, line, delimiter, headings, rows }
    }

    /// Removes the empty columns to the left of the table, and the empty cells that end a row.
    fn without_margin(mut self) -> Self {
        let indent = |row: &Row| row.1.iter().take_while(|cell| cell.is_empty()).count();
        let margin = self.rows.iter().map(indent).min().unwrap_or(0);
        for (_, cells) in &mut self.rows {
            cells.drain(..margin);
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
        }
        self
    }

    /// Moves a row of units into the headings.
    fn take_units(&mut self) {
        if self.rows.first().is_some_and(|row| row.1.iter().all(|cell| !is_number(cell))) {
            for (heading, unit) in self.headings.iter_mut().zip(self.rows.remove(0).1) {
                if heading.unit.is_empty() {
                    heading.unit = bare_unit(&unit);
                }
            }
        }
    }

    /// Leaves out what a worksheet has beside the table, and the remarks below it. `names` are those
    /// of the columns that every row of the table has.
    fn drop_annotations(&mut self, names: &[&str]) {
        let width = self.width();
        let own: Vec<usize> = (0..width).filter(|&i| self.headings[i].is(names)).collect();
        self.rows.iter_mut().for_each(|row| row.1.resize(width, String::new()));
        self.rows.retain(|row| own.iter().any(|&i| !row.1[i].is_empty()));
        let last = self.rows.iter().rposition(|row| own.iter().any(|&i| is_number(&row.1[i])));
        // Only an empty row sets remarks apart from a row of failed formulas.
        let is_apart = |last: &usize| {
            self.rows.get(last + 1).is_some_and(|next| next.0 > self.rows[*last].0 + 1)
        };
        if let Some(last) = last.filter(is_apart) {
            self.rows.truncate(last + 1);
        }
    }

    fn checked(self) -> Result<Self> {
        if self.rows.is_empty() {
            return Err(self.text.error(self.line, "the header has no rows below it"));
        }
        let is_overfull = |row: &&Row| row.1.iter().skip(self.width()).any(|cell| !cell.is_empty());
        let advice = match self.delimiter {
            Delimiter::Mark(b',') => "decimal commas need semicolons between cells",
            Delimiter::Mark(_) => "give each column a heading, and each row a cell under each",
            _ => return Ok(self),
        };
        match self.rows.iter().find(is_overfull) {
            Some((line, _)) => Err(self
                .text
                .error(*line, format!("the row has more cells than the header; {advice}"))),
            None => Ok(self),
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// The lines above the header. In a table without one, they reach down to the first row.
    pub fn preamble(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let header = self.line;
        let is_above = move |&(line, content): &(usize, &str)| {
            line < header || content.split([';', ',', '\t', '=', ':', ' ']).any(is_number)
        };
        self.text.lines().take(header).filter(is_above)
    }

    /// A number that a row above the header gives, as in `hub radius [m],1.5` or `tilt: 5 deg`.
    pub fn preamble_value(&self, names: &[&str], unit: Unit) -> Result<Option<f64>> {
        for (line, content) in self.preamble() {
            let content = content.trim_start_matches(['#', ' ', '\t']).replace('"', "");
            let Some((key, value)) = content.split_once([';', ',', '\t', '=', ':']) else {
                continue;
            };
            let mut heading = Heading::new(key.trim());
            if heading.is(names) {
                const SEPARATORS: [char; 4] = [';', ',', '\t', ' '];
                let mut value = value.trim_matches(SEPARATORS);
                if let Some((number, unit)) = value.rsplit_once(SEPARATORS)
                    && heading.unit.is_empty()
                    && is_unit(&bare_unit(unit))
                {
                    (value, heading.unit) = (number.trim_matches(SEPARATORS), bare_unit(unit));
                }
                let factor = heading.factor(unit).map_err(|cause| self.text.error(line, cause))?;
                let value = decimal(value);
                let wrong = || self.text.error(line, format!("`{key}` needs one number"));
                return Ok(Some(factor * value.ok_or_else(wrong)?));
            }
        }
        Ok(None)
    }

    /// The column whose heading fits best. Two that fit equally well must have the same cells.
    fn index(&self, names: &[&str]) -> Result<Option<usize>> {
        let Some(best) = self.headings.iter().filter_map(|heading| heading.rank(names)).min()
        else {
            return Ok(None);
        };
        let mut found = (0..self.width()).filter(|&i| self.headings[i].rank(names) == Some(best));
        let first = found.next();
        let differs = |a: usize, b: usize| self.words_at(a).ne(self.words_at(b));
        match first.and_then(|a| Some([a, found.find(|&b| differs(a, b))?])) {
            Some(both) => {
                let [a, b] = both.map(|i| &self.headings[i].written);
                Err(self.text.error(
                    self.line,
                    format!("the columns `{a}` and `{b}` mean the same; keep one"),
                ))
            }
            None => Ok(first),
        }
    }

    /// Whether a column's heading names a unit of length.
    pub fn is_length(&self, names: &[&str]) -> bool {
        let heading = self.index(names).ok().flatten().map(|i| &self.headings[i]);
        heading.is_some_and(|own| !own.unit.is_empty() && own.factor(Unit::Length).is_ok())
    }

    /// The cells of a column, if there is one.
    pub fn words(&self, names: &[&str]) -> Result<Option<Vec<&str>>> {
        Ok(self.index(names)?.map(|i| self.words_at(i).collect()))
    }

    /// The cells of the column at a place, counted from 0.
    pub fn words_at(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.1.get(column).map_or("", String::as_str))
    }

    /// The numbers of a column, if there is one.
    pub fn numbers(&self, names: &[&str], unit: Unit) -> Result<Option<Vec<f64>>> {
        self.index(names)?.map(|i| self.converted(i, unit)).transpose()
    }

    /// The column at a place as it is written, if it exists and has only numbers.
    pub fn numbers_at(&self, column: usize) -> Option<Vec<f64>> {
        (column < self.width()).then(|| self.converted(column, Unit::Any).ok())?
    }

    fn converted(&self, i: usize, unit: Unit) -> Result<Vec<f64>> {
        let words: Vec<&str> = self.words_at(i).collect();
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
            let in_doubt = word.contains(',') || self.delimiter == SEMICOLON;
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
        words.iter().enumerate().map(value).collect()
    }

    /// The headings of the columns that none of the lists of names selects.
    pub fn unused_headings(&self, used: &[&[&str]]) -> Vec<&str> {
        let used: Vec<usize> = used.iter().filter_map(|names| self.index(names).ok()?).collect();
        let others = (0..self.width()).filter(|i| !used.contains(i));
        others.map(|i| self.headings[i].written.as_str()).filter(|name| !name.is_empty()).collect()
    }

    /// An error in a row, counted from 0.
    pub fn error(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.rows[row].0, cause)
    }
}
