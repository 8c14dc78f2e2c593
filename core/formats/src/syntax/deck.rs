//! OpenFAST's input syntax: each line holds a value, its key and a comment.

use bladewright_api::{Error, Result};

use super::words::{Row, count, decimal, is_comment, numbers, rows};
use crate::text::Text;

/// An OpenFAST input file, whose entries are looked up by key.
#[derive(Clone, Copy)]
pub struct Deck<'a> {
    pub text: &'a Text,
}

/// One line of a deck, with its key and its value. The value has no quotes.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    text: &'a Text,
    pub key: &'a str,
    pub line: usize,
    pub value: &'a str,
}

/// A table in a deck: rows of numbers under a line of column names.
pub struct Table<'a> {
    text: &'a Text,
    line: usize,
    pub names: Vec<&'a str>,
    pub rows: Vec<Row>,
}

/// A line's first value and what follows it.
fn split(line: &str) -> (&str, &str) {
    let line = line.trim();
    let quoted = line.trim_start_matches('@');
    if let Some(quote) = quoted.chars().next().filter(|c| ['"', '\''].contains(c))
        && let Some((inside, rest)) = quoted[1..].split_once(quote)
    {
        let included = line.len() > quoted.len();
        return (if included { &line[..line.len() - rest.len()] } else { inside }, rest);
    }
    line.split_once(char::is_whitespace).unwrap_or((line, ""))
}

/// Whether two keys are the same but for case and brackets: `BldFile(1)` is also `BldFile1`.
fn same(a: &str, b: &str) -> bool {
    let plain =
        |key| str::bytes(key).filter(|c| !b"()".contains(c)).map(|c| c.to_ascii_lowercase());
    plain(a).eq(plain(b))
}

/// The truth of a Fortran logical such as `True`, `f` or `.FALSE.`.
pub fn logical(word: &str) -> Option<bool> {
    let is = |spellings: [&str; 2]| {
        spellings.iter().any(|own| own.eq_ignore_ascii_case(word.trim_matches(['.', ','])))
    };
    is(["true", "t"]).then_some(true).or(is(["false", "f"]).then_some(false))
}

/// Whether a line starts with a value: a quoted text, numbers, a logical or "default".
fn starts_with_value(line: &str) -> bool {
    let word = split(line).0.trim_matches(',');
    line.trim_start().starts_with(['"', '\'', '@'])
        || (word.is_empty() && !line.trim().is_empty())
        || word.split(',').all(|part| decimal(part).is_some())
        || logical(word).is_some()
        || word.eq_ignore_ascii_case("default")
}

/// The key that a text starts with.
fn leading_key(text: &str) -> Option<&str> {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_()".contains(c);
    let key = text.trim_start().split(|c| !is_in_key(c)).next()?;
    key.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(key)
}

impl<'a> Deck<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { text }
    }

    /// The line under the file's heading. It is free text, whose second word may look like a key.
    fn title_line(self) -> Option<usize> {
        let top = self.text.lines().take(8).filter(|(_, content)| !is_comment(content)).take(3);
        let mut top = top.skip_while(|(_, content)| !content.starts_with("--"));
        top.nth(1).map(|(line, _)| line)
    }

    fn find(self, after: usize, wanted: &str) -> Option<Entry<'a>> {
        self.text.lines().skip(after).find_map(|(line, content)| {
            let (value, rest) = split(content);
            let key = rest.split_whitespace().next()?;
            let entry = Entry { text: self.text, key, line, value };
            let is_title = || !starts_with_value(content) && Some(line) == self.title_line();
            (same(key, wanted) && !is_comment(content) && !is_title()).then_some(entry)
        })
    }

    pub fn get(self, key: &str) -> Option<Entry<'a>> {
        self.find(0, key)
    }

    /// Every entry before the list of output channels. A value may be a list. One that is a bare
    /// word looks like a title or a table's heading, and counts only before a key that `is_known`.
    pub fn entries(self, is_known: impl Fn(&str) -> bool) -> Vec<Entry<'a>> {
        let is_end = |content| leading_key(content).is_some_and(|key| same(key, "OutList"));
        let lines = self.text.lines().take_while(|(_, content)| !is_end(content));
        let lines = lines.filter(|(_, content)| !is_comment(content));
        let title = self.title_line();
        let entry = |(line, content): (usize, &'a str)| {
            let (first, after_first) = split(content);
            let mut rest = after_first;
            while starts_with_value(rest) {
                rest = split(rest).1;
            }
            let (content, key) = (content.trim(), leading_key(rest)?);
            let list = content[..content.len() - rest.len()].trim();
            let value = if rest.len() == after_first.len() { first } else { list };
            let is_plain = Some(line) != title && starts_with_value(content);
            let is_heading = content.starts_with("--") || content.starts_with('=');
            let counts = is_plain || (!is_heading && is_known(key) && !is_known(first));
            counts.then_some(Entry { text: self.text, key, line, value })
        };
        lines.filter_map(entry).collect()
    }

    /// Every entry of a file whose lines are `values ! key`, as ROSCO's are.
    pub fn entries_with_marked_keys(self) -> Vec<Entry<'a>> {
        let entry = |(line, content): (usize, &'a str)| {
            let (value, rest) = content.split_once('!').filter(|_| !is_comment(content))?;
            Some(Entry { text: self.text, key: leading_key(rest)?, line, value: value.trim() })
        };
        self.text.lines().filter_map(entry).collect()
    }

    /// A logical that may be absent or "default".
    pub fn flag(self, key: &str) -> Result<Option<bool>> {
        let given = self.get(key).filter(|entry| !entry.value.eq_ignore_ascii_case("default"));
        let truth = |entry: Entry| {
            let cause = || format!("`{key}` must be True or False, not `{}`", entry.value);
            logical(entry.value).ok_or_else(|| self.text.error(entry.line, cause()))
        };
        given.map(truth).transpose()
    }

    /// The first entry with this key after the given line.
    pub fn after(self, line: usize, key: &str) -> Result<Entry<'a>> {
        let missing = || self.error_at_end(format!("the file ends without the line of `{key}`"));
        self.find(line, key).ok_or_else(missing)
    }

    pub fn entry(self, key: &str) -> Result<Entry<'a>> {
        self.after(0, key)
    }

    pub fn number(self, key: &str) -> Result<f64> {
        self.entry(key)?.number()
    }

    /// A number that may be absent or "default".
    pub fn optional(self, key: &str) -> Result<Option<f64>> {
        let given = self.get(key).filter(|entry| !entry.value.eq_ignore_ascii_case("default"));
        given.map(Entry::number).transpose()
    }

    /// The values of `count` lines, of which only the first has the key.
    pub fn list(self, key: &str, count: usize) -> Result<Vec<Entry<'a>>> {
        let first = self.entry(key)?;
        let lines = self.text.lines().skip(first.line - 1).filter(|(_, line)| !is_comment(line));
        let entry = |(line, content)| Entry { line, value: split(content).0, ..first };
        let list: Vec<_> = lines.take(count).map(entry).collect();
        if list.len() < count {
            return Err(self.error_at_end(format!("the file ends within the list of `{key}`")));
        }
        Ok(list)
    }

    /// The table whose first column is named `first`, with `count` rows of at least `width`
    /// numbers. A line of units may follow the names.
    pub fn table(self, first: &str, count: usize, width: usize) -> Result<Table<'a>> {
        let names = |content: &'a str| content.split([' ', '\t', ',']).filter(|w| !w.is_empty());
        let is_header = |content| names(content).next().is_some_and(|name| same(name, first));
        let Some((line, header)) = self.text.lines().find(|(_, content)| is_header(content)) else {
            return Err(self.error_at_end(format!("the file ends without the table of `{first}`")));
        };
        let below = self.text.lines().skip(line).find(|(_, content)| !is_comment(content));
        let units = below.filter(|(_, content)| content.trim().starts_with(['(', '[']));
        let rows = rows(self.text, units.map_or(line, |units| units.0), count, width, "table")?;
        Ok(Table { text: self.text, line, names: names(header).collect(), rows })
    }

    fn error_at_end(self, cause: String) -> Error {
        self.text.error(self.text.lines().count(), cause)
    }
}

impl Entry<'_> {
    pub fn number(self) -> Result<f64> {
        let cause = || format!("`{}` must be a number, not `{}`", self.key, self.value);
        decimal(self.value.trim_end_matches(',')).ok_or_else(|| self.text.error(self.line, cause()))
    }

    /// A list of one or more numbers.
    pub fn numbers(self) -> Result<Vec<f64>> {
        let found = numbers(self.value);
        if found.len() < super::words::split(self.value).len().max(1) {
            let cause = format!("`{}` must be a list of numbers", self.key);
            return Err(self.text.error(self.line, cause));
        }
        Ok(found)
    }

    pub fn count(self) -> Result<usize> {
        count(self.text, self.line, self.number()?, self.key)
    }
}

impl Table<'_> {
    /// The numbers in the column of this name.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        let index = self.names.iter().position(|own| same(own, name));
        let missing = || self.text.error(self.line, format!("the table has no column `{name}`"));
        let index = index.ok_or_else(missing)?;
        let value = |row: &Row| {
            let short = || self.text.error(row.line, format!("the row has no number for `{name}`"));
            row.values.get(index).copied().ok_or_else(short)
        };
        self.rows.iter().map(value).collect()
    }
}
