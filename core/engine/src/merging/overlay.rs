//! Draws the charts of several results on top of each other.

use bladewright_report::{Chart, Column, Content, Figure, Outcome, Table};
use indexmap::{IndexMap, IndexSet};

use super::Parts;

/// A longer table is a time series, which only its own result shows.
const MOST_ROWS: usize = 5_000;

fn numbers<'a>(table: &'a Table, column: &str) -> Option<&'a [Option<f64>]> {
    table.get(column)?.numbers()
}

/// The chart as it is overlaid. Convergence is drawn over evaluations, as iterations differ in cost,
/// and on a linear scale, on which a run that is always feasible has a curve too.
fn overlaid(chart: &Chart) -> Chart {
    match chart.table.as_str() {
        "history" => {
            Chart { log_x: true, y: chart.y.clone(), ..Chart::new("history", "evaluations", &[]) }
        }
        _ => chart.clone(),
    }
}

/// The name of each row's curve, in a chart with one per load case, mode or layer.
fn curves<'a>(table: &'a Table, chart: &Chart) -> &'a [String] {
    match chart.split_by.as_ref().and_then(|column| table.get(column)) {
        Some(Column::Labels(names)) => names,
        _ => &[],
    }
}

/// The rows of one curve of a chart; all if it is not split.
fn rows(table: &Table, chart: &Chart, curve: Option<&String>) -> Vec<usize> {
    let (count, names) = (numbers(table, &chart.x).map_or(0, <[_]>::len), curves(table, chart));
    (0..count).filter(|&row| names.get(row) == curve).collect()
}

impl Parts {
    /// Adds one chart for each plotted column of the parts, with a curve per part. The tables
    /// behind them name the part in `column`.
    pub fn overlay(&self, column: &str, whole: &mut Outcome) {
        let mut by_table: IndexMap<&str, IndexMap<&str, (&Figure, Chart)>> = IndexMap::new();
        for figure in self.finished().flat_map(|(_, part)| &part.run.outcome.figures) {
            if let Content::Chart(chart) = &figure.content
                && !chart.to_scale
            {
                let charts = by_table.entry(&chart.table).or_default();
                charts.entry(&figure.title).or_insert((figure, overlaid(chart)));
            }
        }
        for (name, mut charts) in by_table {
            let lead = charts[0].1.clone();
            charts.retain(|_, (_, chart)| chart.split_by == lead.split_by);
            let columns = charts.values().flat_map(|(_, c)| [&c.x].into_iter().chain(&c.y));
            let curve = self.most_telling(&lead);
            let is_drawable = curve.is_some() == lead.split_by.is_some();
            if !is_drawable || !self.stack(&lead, curve, &columns.collect(), column, whole) {
                continue;
            }
            for (figure, chart) in charts.values() {
                for y in &chart.y {
                    let own = (chart.y.len() > 1).then(|| y.replace('_', " "));
                    let details = [own, curve.cloned()].into_iter().flatten();
                    let title = match details.reduce(|a, b| format!("{a}, {b}")) {
                        Some(details) => format!("{}: {details}", figure.title),
                        None => figure.title.clone(),
                    };
                    let chart = Chart { table: name.into(), y: vec![y.clone()], ..chart.clone() };
                    whole.show(&figure.topic, &title, chart.split_by(column));
                }
            }
        }
    }

    /// Of a split chart's curves, the one in which the parts differ most, or else the first.
    fn most_telling(&self, chart: &Chart) -> Option<&String> {
        let tables = self.finished().filter_map(|part| part.1.run.outcome.tables.get(&chart.table));
        let tables: Vec<&Table> = tables.collect();
        let spread = |curve: &String| {
            let mean = |table: &&Table| {
                let (values, rows) =
                    (numbers(table, chart.y.first()?)?, rows(table, chart, Some(curve)));
                let sum: f64 = rows.iter().filter_map(|&row| *values.get(row)?).sum();
                Some(sum / rows.len() as f64)
            };
            let means = || tables.iter().filter_map(mean);
            means().fold(f64::NAN, f64::max) - means().fold(f64::NAN, f64::min)
        };
        let names: IndexSet<&String> = curves(tables.first()?, chart).iter().collect();
        names.into_iter().reduce(|best, name| if spread(name) > spread(best) { name } else { best })
    }

    /// Stacks the parts' rows of one curve of a chart, and says whether there were any.
    fn stack(
        &self,
        chart: &Chart,
        curve: Option<&String>,
        columns: &IndexSet<&String>,
        label: &str,
        whole: &mut Outcome,
    ) -> bool {
        for part in &self.all {
            let Some(outcome) = part.outcome() else { continue };
            let Some(table) = outcome.tables.get(&chart.table) else { continue };
            let rows = rows(table, chart, curve);
            if !(1..=MOST_ROWS).contains(&rows.len()) {
                continue;
            }
            let mut stacked = whole.table(&chart.table);
            stacked.labels(label, vec![part.name.trim_start_matches("case "); rows.len()]);
            for column in columns {
                let unit = outcome.units.get(&format!("{}.{column}", chart.table));
                let values = numbers(table, column).unwrap_or_default();
                let value = |&row: &usize| values.get(row).copied().flatten().unwrap_or(f64::NAN);
                stacked.numbers(column, unit.map_or("", |unit| unit), rows.iter().map(value));
            }
        }
        whole.tables.contains_key(&chart.table)
    }
}
