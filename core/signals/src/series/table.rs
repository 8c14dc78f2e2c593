//! Reads a time series from a text table: CSV as spreadsheets save it, and OpenFAST's `.out`.

use std::borrow::Cow;

use bladewright_api::Result;
use bladewright_formats::text::Text;

use super::{Channel, Series, bare_unit};
use bladewright_formats::number::{DecimalMark, is_number};

/// The number of lines in which the header is looked for.
const MAX_PREAMBLE: usize = 200;
/// The delimiters that are tried, in order. A space stands for any run of white space.
const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];
const TIME_NAMES: [&str; 8] =
    ["time", "t", "seconds", "elapsed time", "zeit", "tid", "temps", "tiempo"];
/// The spellings of each unit of time, and its length in seconds.
const TIME_UNITS: [(&[&str], f64); 5] = [
    (&["", "s", "sec", "secs", "second", "seconds"], 1.0),
    (&["ms", "msec"], 1e-3),
    (&["us", "µs", "μs"], 1e-6),
    (&["min", "minutes"], 60.0),
    (&["h", "hr", "hours"], 3600.0),
];

type Cells<'a> = Vec<Cow<'a, str>>;

/// The line that names the columns.
struct Header {
    line: usize,
    commented: bool,
    delimiter: char,
    /// A channel for each column, with its name and unit but no values yet.
    columns: Vec<Channel>,
    /// The index of the column that holds the time.
    time_column: usize,
}

pub fn has_header(text: &Text) -> bool {
    find_header(text).is_ok()
}

pub fn parse(text: &Text) -> Result<Series> {
    let mut header = find_header(text)?;
    let (first, delimiter) = (header.line, header.delimiter);
    let names = text.lines().nth(first - 1).map(|line| cells(line.1, delimiter));
    let mut rows = (text.lines().skip(first))
        .filter(|(_, line)| !is_comment(line))
        .map(|(number, line)| (number, cells(line, delimiter)))
        .filter(|(_, row)| !is_filler(row) && Some(row) != names.as_ref())
        .peekable();
    if let Some((line, units)) = rows.next_if(|(_, row)| is_units(row)) {
        for (column, unit) in header.columns.iter_mut().zip(&units).filter(|x| !x.1.is_empty()) {
            let (name, above, unit) = (&column.name, &column.unit, bare_unit(unit));
            if !above.is_empty() && *above != unit {
                let cause =
                    format!("`{name}` has the unit `{above}` in the header, and `{unit}` here");
                return Err(text.error(line, cause));
            }
            column.unit = unit;
        }
    }
    let Header { mut columns, time_column, .. } = header;
    let unit = columns[time_column].unit.to_lowercase();
    let Some(seconds) = seconds_in(&unit) else {
        return Err(text.error(first, format!("the unit of time is `{unit}`; use s, ms, min or h")));
    };
    let mark = decimal_mark(text, rows.clone())?;

    // Each column's first cell that is not a number, with its line. It is an error unless the whole
    // column is without numbers, in which case the column is skipped.
    let mut first_bad_cells: Vec<Option<(usize, String)>> = vec![None; columns.len()];
    for (line, row) in rows {
        if row.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
            let (found, named) = (row.len(), columns.len());
            return Err(text.error(line, format!("{found} values stand under {named} names")));
        }
        for (index, column) in columns.iter_mut().enumerate() {
            let cell = row.get(index).map_or("", |cell| cell);
            match mark.read(cell) {
                Some(value) => column.values.push(value),
                None => _ = first_bad_cells[index].get_or_insert_with(|| (line, cell.into())),
            }
            if let Some((line, cell)) = &first_bad_cells[index]
                && (index == time_column || !column.values.is_empty())
            {
                return Err(
                    text.error(*line, not_a_number_message(column, cell, index == time_column))
                );
            }
        }
        if let [.., before, now] = columns[time_column].values[..]
            && now <= before
        {
            let cause = format!("the time goes from {before} to {now}, and must rise in every row");
            return Err(text.error(line, cause));
        }
    }
    let time: Vec<f64> = columns.remove(time_column).values.iter().map(|t| t * seconds).collect();
    if time.len() < 2 {
        return Err(text.error(first, "a series needs at least two rows under its header"));
    }
    // A column without a name is an index, or the gap after a trailing delimiter.
    columns.retain(|column| !column.name.is_empty());
    let (channels, skipped): (Vec<_>, Vec<_>) =
        columns.into_iter().partition(|column| !column.values.is_empty());
    if channels.is_empty() {
        return Err(text.error(first, "there is no named column of numbers beside the time"));
    }
    Ok(Series { time, channels, skipped: skipped.into_iter().map(|column| column.name).collect() })
}

fn not_a_number_message(column: &Channel, cell: &str, is_time: bool) -> String {
    let name = &column.name;
    match cell {
        "" => format!("`{name}` has no value; fill the gap or remove the row"),
        _ if is_number(cell) => {
            format!("`{name}` is `{cell}`, but other rows have another decimal mark")
        }
        _ if is_time => format!("`{name}` is `{cell}`, where a number of seconds is expected"),
        _ => format!("`{name}` is `{cell}`, which is no finite number"),
    }
}

/// Finds the header: the last line above the numbers that names a time column and at least one
/// other.
fn find_header(text: &Text) -> Result<Header> {
    let mut found: Option<Header> = None;
    for (line, content) in text.lines().take(MAX_PREAMBLE) {
        if let Some(header) = &found {
            let row = cells(content, header.delimiter);
            if row.get(header.time_column).is_some_and(|cell| is_number(cell))
                && !is_comment(content)
            {
                break;
            }
        }
        // NumPy writes the header as a comment. Any other comment must not displace a header.
        let commented = is_comment(content);
        if commented && found.as_ref().is_some_and(|header| !header.commented) {
            continue;
        }
        let content = content.trim_start_matches(['#', '%']);
        let header = |delimiter| {
            let row = cells(content, delimiter);
            let columns: Vec<Channel> = row.iter().map(|cell| heading(cell)).collect();
            let is_time = |c: &Channel| TIME_NAMES.contains(&c.name.to_lowercase().as_str());
            let in_seconds = |c: &Channel| !c.name.is_empty() && c.unit == "s";
            let time_column = (columns.iter().position(is_time))
                .or_else(|| columns.first().is_some_and(in_seconds).then_some(0))?;
            let named = columns.iter().filter(|column| !column.name.is_empty()).count();
            (named > 1).then_some(Header { line, commented, delimiter, columns, time_column })
        };
        found = DELIMITERS.into_iter().find_map(header).or(found);
    }
    found.ok_or_else(|| {
        text.error(1, "no header names a column `time` and a channel, as in `time [s], load [kN]`")
    })
}

/// The name and unit in `load [kN]`, `load (kN)`, `load_[kN]` or `time_s`.
fn heading(cell: &str) -> Channel {
    let cell = &cell.replace('（', "(").replace('）', ")");
    let opening = match cell.chars().last() {
        Some(']') => cell.rfind('['),
        Some(')') => cell.find('('),
        _ => None,
    };
    let suffixed = |&(name, unit): &(&str, &str)| {
        let name = name.trim_end_matches([' ', ',']).to_lowercase();
        TIME_NAMES.contains(&name.as_str()) && !unit.is_empty() && seconds_in(unit).is_some()
    };
    let (name, unit) = (opening.map(|at| cell.split_at(at)))
        .or_else(|| cell.rsplit_once(['_', '/', ' ']).filter(suffixed))
        .unwrap_or((cell, ""));
    let name = name.trim_end_matches([' ', '_', ',']).into();
    Channel { name, unit: bare_unit(unit), values: Vec::new() }
}

fn seconds_in(unit: &str) -> Option<f64> {
    TIME_UNITS.iter().find(|known| known.0.contains(&unit)).map(|known| known.1)
}

/// The file's decimal mark, from the first cell that is a number with only one of the two marks. It
/// is an error if the only commas are ambiguous, as in `1,234`.
fn decimal_mark<'a>(
    text: &Text,
    rows: impl Iterator<Item = (usize, Cells<'a>)>,
) -> Result<DecimalMark> {
    let mut ambiguity = None;
    for (line, row) in rows {
        if let Some(mark) = row.iter().find_map(|cell| DecimalMark::implied_by(cell)) {
            return Ok(mark);
        }
        if let Some(cell) = row.iter().find(|cell| cell.contains(',') && is_number(cell)) {
            let cause = format!("the comma in `{cell}` may mark decimals or thousands");
            ambiguity.get_or_insert_with(|| text.error(line, cause + "; save with decimal points"));
        }
    }
    ambiguity.map_or(Ok(DecimalMark::Point), Err)
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    // A spreadsheet writes its errors as `#N/A` or `#REF!`.
    let is_error = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!"].iter().any(|e| line.starts_with(e));
    (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_error
}

/// Whether the row is empty, a horizontal line of dashes or a Markdown code fence.
fn is_filler(row: &Cells) -> bool {
    let is_rule = |cell: &str| cell.chars().all(|c| matches!(c, '-' | '='));
    row.iter().all(|cell| is_rule(cell) || cell.starts_with("```"))
}

fn is_units(row: &Cells) -> bool {
    !row.iter().any(|cell| is_number(cell))
}

fn cells(line: &str, delimiter: char) -> Cells<'_> {
    if delimiter == ' ' {
        let mut cells = Cells::new();
        for word in line.split_whitespace() {
            let is_unit = |word: &str| word.starts_with(['(', '[']);
            match cells.last_mut() {
                Some(name) if is_unit(word) && !name.ends_with([')', ']']) => *name += word,
                _ => cells.push(word.trim_matches('"').into()),
            }
        }
        cells
    } else if line.contains('"') {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).delimiter(delimiter as u8).buffer_capacity(line.len());
        let record = builder.from_reader(line.as_bytes()).into_records().next();
        let record = record.and_then(|record| record.ok()).unwrap_or_default();
        record.iter().map(|cell| cell.trim().trim_matches('"').trim().to_owned().into()).collect()
    } else {
        line.split(delimiter).map(|cell| cell.trim().into()).collect()
    }
}
