//! From the columns of a table to the curves of a chart.

use indexmap::{IndexMap, IndexSet};

use super::axis::can_plot;
use super::text::{typeset, words};
use crate::{Chart, Column, Table, format_number};

/// A longer line is thinned to about this many points, two to a pixel.
const MOST_POINTS: usize = 1000;

/// One curve of a chart.
#[derive(PartialEq)]
pub struct Curve {
    /// Its name in the legend.
    pub name: String,
    /// The unbroken lines between absent values.
    pub lines: Vec<Vec<[f64; 2]>>,
}

/// The distinct names along the horizontal axis, if that column is text.
pub fn categories<'a>(chart: &Chart, table: &'a Table) -> Option<IndexSet<&'a str>> {
    match table.get(&chart.x)? {
        Column::Labels(labels) => Some(labels.iter().map(String::as_str).collect()),
        Column::Numbers(_) => None,
    }
}

/// The curves that have any point. Text along the horizontal axis is placed as in `categories`.
pub fn curves(
    chart: &Chart,
    table: &Table,
    split_unit: &str,
    categories: Option<&IndexSet<&str>>,
) -> Vec<Curve> {
    let x: Vec<Option<f64>> = match table.get(&chart.x) {
        Some(Column::Numbers(numbers)) => {
            numbers.iter().map(|x| x.filter(|&x| can_plot(x, chart.log_x))).collect()
        }
        Some(Column::Labels(labels)) => {
            let place = |label: &String| Some(categories?.get_index_of(label.as_str())? as f64);
            labels.iter().map(place).collect()
        }
        None => return Vec::new(),
    };
    let mut groups: IndexMap<String, Vec<usize>> = IndexMap::new();
    for row in 0..x.len() {
        groups.entry(group_name(chart, table, row, split_unit)).or_default().push(row);
    }
    let mut curves = Vec::new();
    for column in &chart.y {
        let Some(Column::Numbers(y)) = table.get(column) else { continue };
        for (group, rows) in &groups {
            let point =
                |row: usize| Some([x[row]?, y.get(row)?.filter(|&y| can_plot(y, chart.log_y))?]);
            let points: Vec<_> = rows.iter().map(|&row| point(row)).collect();
            let stretch = (2 * points.len()).div_ceil(MOST_POINTS);
            let lines: Vec<_> = points
                .split(Option::is_none)
                .filter(|line| !line.is_empty())
                .map(|line| thinned(line.iter().flatten().copied().collect(), stretch))
                .collect();
            let name = match (group.is_empty(), chart.y.len()) {
                (true, _) => words(column),
                (false, 1) => group.clone(),
                (false, _) => format!("{}, {group}", words(column)),
            };
            curves.extend((!lines.is_empty()).then_some(Curve { name, lines }));
        }
    }
    curves
}

fn group_name(chart: &Chart, table: &Table, row: usize, unit: &str) -> String {
    let name = || match table.get_key_value(chart.split_by.as_ref()?)? {
        (_, Column::Labels(labels)) => labels.get(row).cloned(),
        (column, Column::Numbers(numbers)) => {
            let value = format_number((*numbers.get(row)?)?);
            Some(format!("{} {value} {}", words(column), typeset(unit)).trim_end().into())
        }
    };
    name().unwrap_or_default()
}

/// Thins a line to its ends and the lowest and highest of every `stretch` points, which keeps all
/// peaks.
fn thinned(line: Vec<[f64; 2]>, stretch: usize) -> Vec<[f64; 2]> {
    if stretch <= 2 {
        return line;
    }
    let height = |a: &usize, b: &usize| line[*a][1].total_cmp(&line[*b][1]);
    let mut kept = vec![0, line.len() - 1];
    for start in (0..line.len()).step_by(stretch) {
        let rows = start..line.len().min(start + stretch);
        kept.extend(rows.clone().min_by(height).into_iter().chain(rows.max_by(height)));
    }
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|row| line[row]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_series_keeps_its_gap_its_ends_and_a_spike_of_one_sample() {
        let column = |f: fn(usize) -> Option<f64>| Column::Numbers((0..100_000).map(f).collect());
        let load = |i| (i != 50_000).then_some(if i == 777 { 9.0 } else { (i as f64).sin() });
        let table =
            Table::from([("t".into(), column(|i| Some(i as f64))), ("f".into(), column(load))]);
        let lines = curves(&Chart::new("", "t", &["f"]), &table, "", None).remove(0).lines;
        let ends: Vec<_> = lines.iter().map(|line| [line[0][0], line[line.len() - 1][0]]).collect();
        assert_eq!(ends, [[0.0, 49_999.0], [50_001.0, 99_999.0]]);
        assert!(lines[0].contains(&[777.0, 9.0]));
        assert!(lines.concat().len() < MOST_POINTS + 10);
    }
}
