//! Words and rows of numbers in free format.

use bladewright_api::Result;

use crate::text::{Text, number};

/// A number with a decimal point or a decimal comma.
pub fn decimal(word: &str) -> Option<f64> {
    number(word).or_else(|| number(&word.replacen(',', ".", 1)))
}

/// Whether a line is blank, or a comment in any of the formats.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', ',', ';', '"']);
    // A spreadsheet's failed formula also starts with `#`, but its row must not be passed over.
    let failed =
        ["#DIV/0", "#N/A", "#NV", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#WERT!"];
    let is_failed = failed.iter().any(|error| line.starts_with(error));
    line.trim().is_empty() || (line.starts_with(['!', '#', '%']) && !is_failed)
}

/// The numbers that a line starts with, set apart by spaces, semicolons or commas.
pub fn numbers(line: &str) -> Vec<f64> {
    let line = line.split(['!', '#']).next().unwrap_or_default();
    let words = line.split(|c: char| c.is_whitespace() || c == ';' || c == '"');
    let words: Vec<&str> = words.map(|w| w.trim_matches(',')).filter(|w| !w.is_empty()).collect();
    // Where something else sets the numbers apart, a lone comma inside one is its decimal mark.
    let whole = |word: &str| words.len() > 1 && decimal(word).is_some();
    let parts =
        words.iter().flat_map(|word| word.splitn(if whole(word) { 1 } else { usize::MAX }, ','));
    parts.map_while(decimal).collect()
}

/// A line of numbers.
pub struct Row {
    pub line: usize,
    pub values: Vec<f64>,
}

/// The `count` rows of at least `width` numbers below a line, passing over comments.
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

/// The rows of two numbers below any titles. A third column of zeros is allowed.
pub fn pairs(text: &Text, what: &str) -> Result<Vec<Row>> {
    let mut found = Vec::new();
    for (line, content) in text.lines().filter(|(_, content)| !is_comment(content)) {
        let values = numbers(content);
        match values[..] {
            [_, _] | [_, _, 0.0] => found.push(Row { line, values }),
            [] if !content.contains(|c: char| c.is_ascii_digit()) => {}
            [] | [_] if found.is_empty() => {}
            _ => return Err(text.error(line, format!("two numbers, {what}, are expected"))),
        }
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

/// A number as a count or an index from 1.
pub fn count(text: &Text, line: usize, value: f64, what: &str) -> Result<usize> {
    const MOST: f64 = 100_000.0;
    if value.fract() != 0.0 || !(1.0..=MOST).contains(&value) {
        let cause = format!("{what} is {value}, but must be a whole number from 1 to {MOST}");
        return Err(text.error(line, cause));
    }
    Ok(value as usize)
}
