//! Reads a mesh file as rows of numbers, each with its line number for errors.

use std::fmt::Display;

use bladewright_api::{Error, Result};

use crate::syntax::words::{decimal, split};
use crate::text::Text;

/// A line that is neither blank nor a comment.
pub struct Row<'a> {
    text: &'a Text,
    line: usize,
    /// The whole line.
    pub content: &'a str,
    /// Its words, up to any comment.
    pub words: Vec<&'a str>,
}

impl Row<'_> {
    pub fn error(&self, cause: impl Display) -> Error {
        self.text.error(self.line, cause)
    }

    pub fn number(&self, column: usize, what: &str) -> Result<f64> {
        let word =
            self.words.get(column).ok_or_else(|| self.error(format!("{what} is missing")))?;
        decimal(word)
            .ok_or_else(|| self.error(format!("{what} is `{word}`, which is not a number")))
    }

    pub fn numbers<const N: usize>(&self, first: usize, what: [&str; N]) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        for (i, what) in what.into_iter().enumerate() {
            values[i] = self.number(first + i, what)?;
        }
        Ok(values)
    }

    /// A count or an identifier. MATLAB and NumPy save those as `1.000e+00`.
    pub fn whole(&self, column: usize, what: &str) -> Result<usize> {
        let value = self.number(column, what)?;
        if value.fract() != 0.0 || !(0.0..1e15).contains(&value) {
            let word = self.words[column];
            return Err(self.error(format!("{what} is `{word}`, where a whole number is expected")));
        }
        Ok(value as usize)
    }

    /// The whole numbers from a column to the end of the row.
    pub fn wholes(&self, first: usize, what: &str) -> Result<Vec<usize>> {
        (first..self.words.len()).map(|column| self.whole(column, what)).collect()
    }
}

/// The rows of a file, in order.
pub struct Rows<'a> {
    text: &'a Text,
    lines: std::iter::Enumerate<std::str::Lines<'a>>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { text, lines: text.content.lines().enumerate() }
    }

    /// The rows below any title or header. A row of data has a number in its first two words.
    pub fn below_titles(text: &'a Text) -> Self {
        let is_title = |row: &Row| row.words.iter().take(2).all(|word| decimal(word).is_none());
        let last = Self::new(text).take_while(is_title).last();
        let mut rows = Self::new(text);
        rows.lines.by_ref().take(last.map_or(0, |row| row.line)).for_each(drop);
        rows
    }

    /// The next row, which must be there.
    pub fn take_row(&mut self, what: &str) -> Result<Row<'a>> {
        let text = self.text;
        let ended = || text.error(text.lines().count(), format!("the file ends before {what}"));
        self.next().ok_or_else(ended)
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        self.lines.find_map(|(index, content)| {
            let words = split(content.split(['#', '!', '%']).next()?);
            (!words.is_empty()).then_some(Row { text: self.text, line: index + 1, content, words })
        })
    }
}
