//! AeroDyn's airfoil files.

use bladewright_api::Result;
use bladewright_api::polar::Sweep;

use super::sweep;
use crate::syntax::deck::Deck;
use crate::syntax::words::{is_comment, numbers, rows};
use crate::text::Text;

/// Where an AeroDyn 15 table has its values, counted from 0.
#[derive(Clone, Copy)]
pub struct Columns {
    /// The angle, lift and drag.
    pub required: [usize; 3],
    /// The moment, which is zero in a table too narrow to have it.
    pub moment: Option<usize>,
}

impl Columns {
    pub const USUAL: Self = Self { required: [0, 1, 2], moment: Some(3) };

    fn pick(self, row: &[f64]) -> [f64; 4] {
        let [angle, lift, drag] = self.required.map(|column| row[column]);
        let moment = self.moment.and_then(|column| row.get(column));
        [angle.to_radians(), lift, drag, moment.copied().unwrap_or(0.0)]
    }
}

/// The polars of an AeroDyn 15 airfoil file, or `None` if the text is in another format.
pub fn version_15(text: &Text, columns: Columns) -> Option<Result<Vec<Sweep>>> {
    let deck = Deck::new(text);
    let tables = deck.get("NumTabs")?;
    let width = 1 + columns.required.into_iter().max().unwrap_or(0);
    let read = || {
        let mut line = tables.line;
        let table = |_| {
            let reynolds = deck.after(line, "Re")?;
            let length = deck.after(reynolds.line, "NumAlf")?;
            let found = rows(text, length.line, length.count()?, width, "polar")?;
            line = found.last().map_or(length.line, |row| row.line);
            let values = found.iter().map(|row| columns.pick(&row.values));
            Ok(sweep(1e6 * reynolds.number()?, values.collect()))
        };
        (0..tables.count()?).map(table).collect()
    };
    Some(read())
}

/// The polars of an AeroDyn 13 airfoil file, or `None` if the text is in another format. These
/// files have no keys, so a line is recognised by its position and the words of its comment.
pub fn version_13(text: &Text) -> Option<Result<Vec<Sweep>>> {
    let (start, count) = text.lines().take(30).find_map(|(line, content)| {
        let lower = content.to_lowercase();
        let labelled = lower.contains("number of") && lower.contains("table");
        Some((line, *numbers(content).first().filter(|_| labelled)?))
    })?;
    Some(tables_13(text, start, count))
}

fn tables_13(text: &Text, start: usize, count: f64) -> Result<Vec<Sweep>> {
    let mut tables: Vec<(f64, Vec<[f64; 4]>)> = Vec::new();
    let (mut ended, mut width) = (true, 0);
    for (line, content) in text.lines().skip(start).filter(|(_, content)| !is_comment(content)) {
        let (values, lower) = (numbers(content), content.trim().to_lowercase());
        let is_complete = tables.len() as f64 >= count;
        match tables.last_mut() {
            _ if lower.starts_with("eot") => ended = true,
            Some((_, found)) if !ended && values.len() >= width => {
                found.push(Columns::USUAL.pick(&values));
                width = values.len().min(4);
            }
            Some((_, found)) if !ended && found.is_empty() => {}
            Some(_) if !ended => {
                return Err(text.error(line, format!("a row of {width} numbers is expected")));
            }
            _ if is_complete => break,
            _ => {
                let millions = values.first().filter(|_| lower.contains("reynolds"));
                tables.push((1e6 * millions.unwrap_or(&0.0), Vec::new()));
                (ended, width) = (false, 3);
            }
        }
    }
    tables.retain(|(_, found)| !found.is_empty());
    if tables.is_empty() || tables.len() as f64 != count {
        let cause = format!("{count} tables are announced, but {} follow", tables.len());
        return Err(text.error(start, cause + "; each needs its own header and a closing `EOT`"));
    }
    Ok(tables.into_iter().map(|(reynolds, found)| sweep(reynolds, found)).collect())
}
