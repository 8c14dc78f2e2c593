//! The result in a few lines, for the terminal.

use crate::number::{ScaledUnit, format_change, magnitude};
use crate::spreadsheet::row_count;
use crate::{Column, Content, Optimization, Outcome, Quantity, Status, format_number};

/// The entries of a list that are shown; the rest are in `result.json`.
const LIST_ENTRIES: usize = 6;

impl Outcome {
    /// The result as aligned lines of plain text: the status, how an optimisation ended, the
    /// responses in the units of the study file, and the tables that the report lists under
    /// "Summary". Warnings are left out.
    pub fn summary(&self) -> String {
        let mut lines = vec![match self.title.as_str() {
            "" => format!("Status: {}", self.status.words()),
            title => format!("{title}: {}", self.status.words()),
        }];
        if let Some(optimization) = &self.optimization {
            lines.extend(optimization_lines(optimization));
        }
        if !self.responses.is_empty() {
            lines.push(String::new());
            lines.extend(self.response_lines());
        }
        for figure in self.figures.iter().filter(|figure| figure.topic == "Summary") {
            if let Content::Listing(name) = &figure.content {
                lines.extend([String::new(), figure.title.clone()]);
                lines.extend(self.table_lines(name));
            }
        }
        // Control characters in a file's title could otherwise send escape sequences to the
        // terminal.
        lines.iter().map(|line| line.trim_end().replace(char::is_control, " ") + "\n").collect()
    }

    fn table_lines(&self, name: &str) -> Vec<String> {
        let Some(table) = self.tables.get(name) else { return Vec::new() };
        let mut rows = vec![Vec::new(); row_count(table) + 2];
        let (mut flush_left, mut last) = (Vec::new(), "");
        for (i, (heading, column)) in table.iter().enumerate() {
            let (unit, cells) = match column {
                Column::Labels(labels) => {
                    flush_left.push(i);
                    (String::new(), labels.clone())
                }
                Column::Numbers(all) => {
                    let size = magnitude(all.iter().flatten().copied());
                    let ScaledUnit { factor, unit } =
                        ScaledUnit::prefixed(self.column_unit(name, heading), size);
                    let cell =
                        |x: &Option<f64>| x.map_or("-".into(), |x| format_number(x / factor));
                    (unit, all.iter().map(cell).collect())
                }
            };
            // A heading drops the name of the column before it: after `aep`, `aep_change` becomes
            // `change`.
            let short = heading.strip_prefix(&format!("{last}_")).unwrap_or(heading);
            let mut cells = [short.into(), unit].into_iter().chain(cells);
            rows.iter_mut().for_each(|row| row.push(cells.next().unwrap_or_default()));
            last = heading;
        }
        rows.retain(|row: &Vec<String>| row.iter().any(|cell| !cell.is_empty()));
        aligned(&rows, &flush_left)
    }

    fn response_lines(&self) -> Vec<String> {
        let compared = !self.initial_responses.is_empty();
        let mut rows = Vec::new();
        let mut matrices = Vec::new();
        for (name, value) in &self.responses {
            let unit = self.response_unit(name);
            if let Quantity::Matrix(matrix) = value {
                let heading =
                    if unit.is_empty() { name.clone() } else { format!("{name} [{unit}]") };
                let cells = |row: &Vec<f64>| row.iter().copied().map(format_number).collect();
                matrices.push(format!("  {heading}"));
                let lines = aligned(&matrix.iter().map(cells).collect::<Vec<_>>(), &[]);
                matrices.extend(lines.iter().map(|line| format!("  {line}")));
                continue;
            }
            let entries = self.entries(name, value);
            for (index, &(before, after)) in entries.iter().take(LIST_ENTRIES).enumerate() {
                let mut row = vec![if index == 0 { name.clone() } else { String::new() }];
                row.extend(compared.then(|| before.map(format_number).unwrap_or_default()));
                row.extend([format_number(after), unit.into()]);
                row.extend(before.map(|before| format_change(before, after, unit)));
                rows.push(row);
            }
            if entries.len() > LIST_ENTRIES {
                rows.push(vec![format!("  and {} more", entries.len() - LIST_ENTRIES)]);
            }
        }
        if compared && !rows.is_empty() {
            rows.insert(0, ["", "before", "after", "", "change"].map(String::from).into());
        }
        let mut lines = aligned(&rows, &[0, if compared { 3 } else { 2 }]);
        lines.append(&mut matrices);
        lines
    }

    /// The unit of a response, empty for a pure number.
    pub(crate) fn response_unit(&self, name: &str) -> &str {
        self.units.get(name).map_or("", String::as_str)
    }

    /// Each number of a response as a pair: the input blade's value, if there is one, and the final
    /// value.
    pub(crate) fn entries(&self, name: &str, value: &Quantity) -> Vec<(Option<f64>, f64)> {
        let flat = |quantity: &Quantity| match quantity {
            Quantity::Scalar(number) => vec![*number],
            Quantity::List(list) => list.clone(),
            Quantity::Matrix(rows) => rows.concat(),
        };
        let mut before = self.initial_responses.get(name).map(flat).into_iter().flatten();
        flat(value).into_iter().map(|after| (before.next(), after)).collect()
    }
}

impl Status {
    /// The status in plain words.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Converged => "converged",
            Self::Infeasible => "infeasible",
            Self::IterationLimit => "iteration limit",
            Self::Interrupted => "interrupted",
            Self::Failed => "failed",
        }
    }
}

fn optimization_lines(run: &Optimization) -> Vec<String> {
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let effort = [
        count(run.variables, "variable"),
        count(run.iterations, "iteration"),
        count(run.evaluations, "evaluation"),
        count(run.jacobians, "Jacobian"),
    ];
    let objective = format!(
        "objective {} -> {}, largest violation {}",
        format_number(run.objective_initial),
        format_number(run.objective_final),
        format_number(run.max_violation),
    );
    let lines = [run.reason.clone(), effort.join(", "), objective];
    lines.iter().filter(|line| !line.is_empty()).map(|line| format!("  {line}")).collect()
}

/// Lays out rows as indented lines. Columns are aligned right, except those in `flush_left`.
fn aligned(rows: &[Vec<String>], flush_left: &[usize]) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |i| rows.iter().filter_map(|row| row.get(i)).map(|c: &String| c.chars().count()).max();
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    let padded = |(i, cell): (usize, &String)| {
        let gap = " ".repeat(widths[i] - cell.chars().count());
        if flush_left.contains(&i) { format!("  {cell}{gap}") } else { format!("  {gap}{cell}") }
    };
    rows.iter().map(|row| row.iter().enumerate().map(padded).collect()).collect()
}
