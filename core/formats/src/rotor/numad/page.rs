//! The cells of one sheet, by their row and column counted from 0.

use std::fmt::Display;

use bladewright_api::{Error, Result};

use crate::fields::Field;
use crate::syntax::words::decimal;
use crate::text::Text;
use crate::workbook::{Worksheet, cell_name};

/// The most rows of a list.
const MAX_ROWS: usize = 1000;

pub struct Page<'a> {
    /// Any sheet of the same workbook.
    pub text: &'a Text,
    part: &'static str,
    sheet: &'a Worksheet,
}

impl<'a> Page<'a> {
    pub fn find(text: &'a Text, name: &'static str) -> Option<Self> {
        let sheet = text.worksheets().iter().find(|sheet| sheet.name.eq_ignore_ascii_case(name))?;
        Some(Self { text, part: name, sheet })
    }

    pub fn word(&self, row: usize, column: usize) -> &'a str {
        self.sheet.cell(row, column)
    }

    /// The rows from `first` on that have content in a column.
    pub fn rows(&self, first: usize, column: usize) -> Result<Vec<usize>> {
        let rows: Vec<usize> = (first..self.sheet.rows.len())
            .filter(|&row| !self.word(row, column).is_empty())
            .collect();
        match rows.get(MAX_ROWS) {
            Some(&row) => Err(self.error(
                row,
                column,
                format!("the list is longer than the limit of {MAX_ROWS} rows"),
            )),
            None => Ok(rows),
        }
    }

    /// The number in a cell that may be empty.
    pub fn optional(&self, row: usize, column: usize, what: &str) -> Result<Option<f64>> {
        let word = self.word(row, column);
        let wrong = || self.error(row, column, format!("{what} must be a number, not `{word}`"));
        let value = || decimal(word).filter(|x| x.abs() < 1e12).ok_or_else(wrong);
        (!word.is_empty()).then(value).transpose()
    }

    pub fn number(&self, row: usize, column: usize, what: &str) -> Result<f64> {
        self.optional(row, column, what)?
            .ok_or_else(|| self.error(row, column, format!("{what} is missing")))
    }

    pub fn positive(&self, row: usize, column: usize, what: &str) -> Result<f64> {
        let value = Some(self.number(row, column, what)?).filter(|value| *value > 0.0);
        value.ok_or_else(|| self.error(row, column, format!("{what} must be positive")))
    }

    /// The numbers of a cell such as `[0, 0.5, 1]`.
    pub fn list(&self, row: usize, column: usize, what: &str) -> Result<Vec<f64>> {
        let word = self.word(row, column);
        let items = word.split(['[', ']', ',', ';', ' ']).filter(|item| !item.is_empty());
        let values: Option<Vec<f64>> =
            items.map(|item| decimal(item).filter(|x| x.abs() < 1e12)).collect();
        let wrong = || {
            self.error(row, column, format!("{what} must be a list such as `[0, 1]`, not `{word}`"))
        };
        values.filter(|values| (1..=MAX_ROWS).contains(&values.len())).ok_or_else(wrong)
    }

    /// Whether a cell has the first of two words, of which it must have one.
    pub fn flag(
        &self,
        row: usize,
        column: usize,
        [yes, no]: [&str; 2],
        what: &str,
    ) -> Result<bool> {
        let word = self.word(row, column).to_uppercase().replace("TRUE", "T").replace("FALSE", "F");
        match word == yes || word == no {
            true => Ok(word == yes),
            false => Err(self.error(row, column, format!("{what} must be `{yes}` or `{no}`"))),
        }
    }

    pub fn field(&self, name: &str, value: impl ToString) -> Field {
        Field { part: self.part, name: name.into(), value: value.to_string() }
    }

    /// The cells with numbers that are not `in_layout`. The first row has only the layout's version.
    pub fn other_numbers(&self, in_layout: impl Fn(usize, usize) -> bool) -> Option<Field> {
        let rows = self.sheet.rows.iter().enumerate().skip(1);
        let cells = rows.flat_map(|(row, cells)| (0..cells.len()).map(move |column| (row, column)));
        let mut others = cells.filter(|&(row, column)| {
            !in_layout(row, column) && decimal(self.word(row, column)).is_some()
        });
        let first = others.next()?;
        let [from, to] = [first, others.next_back().unwrap_or(first)]
            .map(|(row, column)| cell_name(row, column));
        Some(self.field(
            "other_numbers",
            if from == to { from } else { format!("cells from {from} to {to}") },
        ))
    }

    pub fn error(&self, row: usize, column: usize, cause: impl Display) -> Error {
        let (file, sheet) = (self.text.path.display(), &self.sheet.name);
        Error::input(format!("{file}#{sheet}:{}: {cause}", cell_name(row, column)))
    }
}
