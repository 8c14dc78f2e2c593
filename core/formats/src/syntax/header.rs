//! Finds where a table starts in a text, and how its cells are separated.

use super::cells::{COMMA, Delimiter, SEMICOLON, TAB};
use super::heading::{Heading, bare_unit, is_unit};
use super::words::is_comment;
use crate::number::is_number;
use crate::text::Text;

/// The number of lines in which the header is looked for.
const MAX_PREAMBLE: usize = 200;
/// The number of rows that decide between delimiters.
const SAMPLED_ROWS: usize = 200;
/// The most headings that an error lists.
const LISTED: usize = 12;

/// A row's line and its cells.
pub type Row = (usize, Vec<String>);

/// The head of a table.
pub struct Header<'a> {
    pub text: &'a Text,
    /// The line above the rows, or 0.
    pub line: usize,
    pub delimiter: Delimiter,
    pub headings: Vec<Heading>,
}

impl<'a> Header<'a> {
    /// The first header that has a name from each of the lists.
    pub fn find(text: &'a Text, required: &[&[&str]]) -> Option<Self> {
        text.lines().take(MAX_PREAMBLE).find_map(|(line, content)| {
            // A title or a comment can hold the same words, but has no numbers right below it.
            let with = |delimiter| {
                let header = Self::new(text, line, content, delimiter);
                let is_complete = required.iter().all(|names| header.has(names));
                (is_complete && header.has_numbers_below()).then_some(header)
            };
            if text.sheet_name().is_some() {
                return with(TAB);
            }
            let marked = [SEMICOLON, TAB, COMMA].into_iter().find_map(with);
            if marked.as_ref().is_some_and(|own| own.delimiter != TAB || own.is_grid()) {
                return marked;
            }
            let lined_up = [Delimiter::Gaps, Delimiter::Phrases]
                .into_iter()
                .filter_map(with)
                .find(Self::is_regular);
            lined_up.or(marked).or_else(|| with(Delimiter::Spaces))
        })
    }

    /// The head of the first row that starts with `count` numbers. Its headings are the cells of the
    /// line above that row, whatever they say. If that line is no header, there are none.
    pub fn above_numbers(text: &'a Text, count: usize) -> Option<Self> {
        let lines = text.lines().take(MAX_PREAMBLE).filter(|(_, content)| !is_comment(content));
        let numeric = |cells: &[String]| cells.iter().filter(|cell| is_number(cell)).count();
        let delimiters: &[Delimiter] = match text.sheet_name() {
            Some(_) => &[TAB],
            None => &[SEMICOLON, TAB, COMMA, Delimiter::Gaps],
        };
        let (first, delimiter, width) = lines.clone().find_map(|(line, content)| {
            delimiters.iter().find_map(|&delimiter| {
                let cells = delimiter.cells(content);
                let start =
                    cells.iter().take_while(|cell| cell.is_empty() && delimiter == TAB).count();
                let is_row =
                    cells.get(start..start + count).is_some_and(|own| numeric(own) == count);
                is_row.then_some((line, delimiter, cells.len()))
            })
        })?;
        let mut header = Self { text, line: first - 1, delimiter, headings: Vec::new() };
        let above = text
            .lines()
            .take(first - 1)
            .filter(|(_, content)| content.contains(char::is_alphanumeric));
        let mut above = above.filter(|(_, content)| !is_units(&delimiter.cells(content)));
        let Some((line, content)) = above.by_ref().last() else { return Some(header) };
        let cells = delimiter.cells(content);
        if cells.len() == width && numeric(&cells) > 0 && !is_comment(content) {
            // This is a damaged row and not a title. It is included, so that it gives an error.
            header.line = line - 1;
            return Some(header);
        }
        let named = [delimiter, Delimiter::Phrases].map(|own| Self::new(text, line, content, own));
        let fitting = named.into_iter().find(|own| own.headings.len() == width);
        header.headings = fitting.map(|own| own.headings).unwrap_or_default();
        Some(header)
    }

    fn new(text: &'a Text, line: usize, content: &str, delimiter: Delimiter) -> Self {
        let cells = delimiter.headings(content.trim_start_matches(['#', '!', '%', ' ']));
        Self { text, line, delimiter, headings: cells.iter().map(|c| Heading::new(c)).collect() }
    }

    pub fn has(&self, names: &[&str]) -> bool {
        self.headings.iter().any(|heading| heading.is(names))
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> + use<'a> {
        let is_rule = |line: &str| line.chars().all(|c| c.is_whitespace() || "-=".contains(c));
        let lines = self.text.lines().skip(self.line);
        let delimiter = self.delimiter;
        let lines = lines.filter(move |(_, content)| !is_comment(content) && !is_rule(content));
        lines.map(move |(line, content)| (line, delimiter.cells(content)))
    }

    /// Whether each row has one cell for each heading.
    fn is_regular(&self) -> bool {
        let mut rows = self.rows().take(SAMPLED_ROWS).filter(|(_, cells)| !is_units(cells));
        rows.all(|(_, cells)| cells.len() == self.headings.len())
    }

    /// Whether each tab starts a cell. Tabs that only line columns up leave holes under headings. A
    /// first column without a heading is an index, which only a program writes.
    fn is_grid(&self) -> bool {
        let is_named = |column: usize| !self.headings[column].written.is_empty();
        let has_hole = |(_, cells): Row| {
            !is_units(&cells)
                && cells.iter().enumerate().any(|(i, own)| own.is_empty() && is_named(i))
        };
        self.is_regular() && !(is_named(0) && self.rows().take(SAMPLED_ROWS).any(has_hole))
    }

    fn has_numbers_below(&self) -> bool {
        self.rows().find(|(_, cells)| !is_units(cells)).is_none_or(|(_, cells)| {
            let count = cells.iter().filter(|cell| is_number(cell)).count();
            count >= if matches!(self.delimiter, Delimiter::Mark(_)) { 1 } else { 2 }
        })
    }
}

fn is_units(cells: &[String]) -> bool {
    let is_known = |unit: String| unit.is_empty() || is_unit(&unit);
    cells.iter().all(|cell| cell.starts_with(['(', '[']) || is_known(bare_unit(cell)))
}

/// For a text that is plainly a table, the line of its header and which of the required columns it
/// lacks. The first name in each list stands for its column.
pub fn missing_columns(text: &Text, required: &[&[&str]]) -> Option<(usize, String)> {
    let named = required.iter().filter_map(|names| Header::find(text, &[names]));
    let header = named.max_by_key(|own| own.line).or_else(|| Header::above_numbers(text, 2))?;
    let rows: Vec<Row> = header.rows().take(SAMPLED_ROWS).collect();
    let numeric = rows.iter().filter(|row| row.1.iter().filter(|cell| is_number(cell)).count() > 1);
    if 2 * numeric.count() <= rows.len() {
        return None;
    }
    let missing: Vec<&str> =
        required.iter().filter(|names| !header.has(names)).map(|names| names[0]).collect();
    let seen = header.headings.iter().map(|own| own.written.as_str()).filter(|own| !own.is_empty());
    let seen: Vec<&str> = seen.collect();
    let cause = match seen.len() {
        0 => format!(
            "the table has no headings, and its numbers leave their meaning in doubt; add a line above them that names each column, `{}` among them",
            missing.join("`, `")
        ),
        count => format!(
            "the table has no column `{}`; its headings are `{}`{}",
            missing.join("` and no column `"),
            seen[..count.min(LISTED)].join("`, `"),
            if count > LISTED { " and more" } else { "" }
        ),
    };
    Some((header.line.max(1), cause))
}
