//! Words and rows of numbers in free format.

use bladewright_api::Result;

use crate::number::number;
use crate::text::Text;

/// A number with a decimal point or a decimal comma.
pub fn decimal(word: &str) -> Option<f64> {
    number(word).or_else(|| number(&word.replacen(',', ".", 1)))
}

/// Whether a line is blank, or a comment in any of the formats.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', ',', ';', '"']);
    // A spreadsheet's formula error also starts with `#`, and its row must not be skipped silently.
    let failed =
        ["#DIV/0", "#N/A", "#NV", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#WERT!"];
    let is_failed = failed.iter().any(|error| line.starts_with(error));
    let is_marked = line.starts_with(['!', '#', '%']) || line.starts_with("```");
    line.trim().is_empty() || (is_marked && !is_failed)
}

/// The words of a line, set apart by spaces, semicolons or commas.
pub fn split(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || c == ';' || c == '"');
    let words: Vec<&str> = words.map(|w| w.trim_matches(',')).filter(|w| !w.is_empty()).collect();
    // If spaces or semicolons separate the numbers, a single comma inside one is its decimal mark.
    let parted = words.len() > 1 || line.contains(';');
    let pieces = |word: &str| if parted && decimal(word).is_some() { 1 } else { usize::MAX };
    words.iter().flat_map(|word| word.splitn(pieces(word), ',')).collect()
}

/// The numbers that a line starts with.
pub fn numbers(line: &str) -> Vec<f64> {
    split(line.split(['!', '#']).next().unwrap_or_default())
        .into_iter()
        .map_while(decimal)
        .collect()
}

/// A line of numbers.
pub struct Row {
    pub line: usize,
    pub values: Vec<f64>,
}

/// Reads `count` rows of at least `width` numbers after the line `after`, skipping comments.
pub fn rows(text: &Text, after: usize, count: usize, width: usize, what: &str) -> Result<Vec<Row>> {
    let lines = text.lines().skip(after);
    let lines =
        lines.filter(|(_, content)| !is_comment(content) && !content.trim().starts_with(';'));
    let mut found: Vec<Row> = Vec::new();
    for (line, content) in lines.take(count) {
        let values = numbers(content);
        if values.len() < width {
            return Err(text.error(
                line,
                format!(
                    "row {} of {count} of the {what} needs {width} numbers, but has {}",
                    found.len() + 1,
                    values.len()
                ),
            ));
        }
        found.push(Row { line, values });
    }
    if found.len() < count {
        let cause =
            format!("the file ends after {} of the {count} rows of the {what}", found.len());
        return Err(text.error(text.lines().count(), cause));
    }
    Ok(found)
}

/// One number of every row.
pub fn column(rows: &[Row], index: usize) -> Vec<f64> {
    rows.iter().map(|row| row.values[index]).collect()
}

/// A column of at least two positions, which must ascend. With `steps`, one may be repeated.
pub fn ascending(text: &Text, rows: &[Row], index: usize, steps: bool) -> Result<Vec<f64>> {
    let values = column(rows, index);
    for (pair, row) in values.windows(2).zip(rows.iter().skip(1)) {
        if pair[1] < pair[0] || (pair[1] == pair[0] && !steps) {
            let cause = format!("positions must ascend, but {} follows {}", pair[1], pair[0]);
            return Err(text.error(row.line, cause));
        }
    }
    if values.first() == values.last() {
        let line = rows.first().map_or(1, |row| row.line);
        return Err(text.error(line, "at least two different positions are needed"));
    }
    Ok(values)
}

/// Converts a number to a count, or to an index that starts at 1.
pub fn count(text: &Text, line: usize, value: f64, what: &str) -> Result<usize> {
    const MOST: f64 = 100_000.0;
    if value.fract() != 0.0 || !(1.0..=MOST).contains(&value) {
        let cause = format!("{what} is {value}, but must be a whole number from 1 to {MOST}");
        return Err(text.error(line, cause));
    }
    Ok(value as usize)
}
