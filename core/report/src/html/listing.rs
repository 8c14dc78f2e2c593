//! A table of the result, and the responses, as HTML tables.

use super::text::{escape, put, typeset, words};
use crate::number::{ScaledUnit, format_change, magnitude};
use crate::spreadsheet::row_count;
use crate::{Column, Outcome, Quantity, format_number};

/// The most rows of a table that are shown.
const ROWS: usize = 40;
/// The most entries of a list that are shown.
const LIST_ENTRIES: usize = 8;

/// The table of this name, or nothing if it has no row.
pub fn table(outcome: &Outcome, name: &str) -> Option<String> {
    let (file, _, table) = outcome.csv_files().nth(outcome.tables.get_index_of(name)?)?;
    let rows = row_count(table);
    if rows == 0 {
        return None;
    }
    let mut html = String::from(r#"<div class="scroll"><table><thead><tr>"#);
    let mut factors = Vec::new();
    for (heading, column) in table {
        let unit = outcome.column_unit(name, heading);
        let (class, multiple) = match column {
            Column::Labels(_) => ("", ScaledUnit::plain(unit)),
            Column::Numbers(all) => {
                let shown = all.iter().take(ROWS).flatten().copied();
                (r#" class="number""#, ScaledUnit::prefixed(unit, magnitude(shown)))
            }
        };
        let unit = escape(&typeset(&multiple.unit));
        put!(html, "<th{class}>{}<small>{unit}</small></th>", escape(&words(heading)));
        factors.push(multiple.factor);
    }
    html += "</tr></thead><tbody>";
    for row in 0..rows.min(ROWS) {
        html += "\n<tr>";
        for (column, factor) in table.values().zip(&factors) {
            html += &match column {
                Column::Labels(all) => {
                    format!("<td>{}</td>", escape(all.get(row).map_or("", |l| l)))
                }
                Column::Numbers(all) => number(all.get(row).copied().flatten().map(|x| x / factor)),
            };
        }
        html += "</tr>";
    }
    html += "</tbody></table></div>";
    if rows > ROWS {
        put!(html, r#"<p class="note">The first {ROWS} of {rows} rows. All are in "#);
        put!(html, r#"<a href="tables/{file}">tables/{file}</a>.</p>"#);
    }
    Some(html)
}

/// The responses with their meanings, and after an optimisation their changes.
pub fn responses(outcome: &Outcome) -> String {
    let compared = !outcome.initial_responses.is_empty();
    let (mut rows, mut matrices) = (String::new(), String::new());
    for (name, value) in &outcome.responses {
        let unit = outcome.response_unit(name);
        let meaning = escape(outcome.descriptions.get(name).map_or("", |text| text));
        let code = format!("<code>{}</code>", escape(name));
        if let Quantity::Matrix(matrix) = value {
            put!(matrices, r#"<figure class="wide"><figcaption>{code} {}"#, escape(&typeset(unit)));
            put!(
                matrices,
                r#"</figcaption><p class="note">{meaning}</p><div class="scroll"><table>"#
            );
            for row in matrix {
                put!(
                    matrices,
                    "<tr>{}</tr>",
                    row.iter().map(|&x| number(Some(x))).collect::<String>()
                );
            }
            matrices += "</table></div></figure>";
            continue;
        }
        let entries = outcome.entries(name, value);
        let shown = &entries[..entries.len().min(LIST_ENTRIES)];
        let ScaledUnit { factor, unit } =
            ScaledUnit::prefixed(unit, magnitude(shown.iter().map(|e| e.1)));
        let stack = |text: &dyn Fn(Option<f64>, f64) -> Option<String>| {
            let lines =
                shown.iter().map(|&(before, after)| text(before, after).unwrap_or("–".into()));
            format!(r#"<td class="number">{}</td>"#, lines.collect::<Vec<_>>().join("<br>"))
        };
        put!(rows, "\n<tr><td>{code}</td>");
        if compared {
            rows += &stack(&|before, _| Some(format_number(before? / factor)));
        }
        rows += &stack(&|_, after| Some(format_number(after / factor)));
        put!(rows, r#"<td class="unit">{}</td>"#, escape(&typeset(&unit)));
        if compared {
            rows += &stack(&|before, after| Some(format_change(before?, after, &unit)));
        }
        put!(rows, r#"<td class="meaning">{meaning}"#);
        if entries.len() > shown.len() {
            put!(
                rows,
                "<br>The first {LIST_ENTRIES} of {}. All are in result.json.",
                entries.len()
            );
        }
        rows += "</td></tr>";
    }
    if rows.is_empty() {
        return matrices;
    }
    let values = if compared {
        r#"<th class="number">Before</th><th class="number">After</th><th>Unit</th><th class="number">Change</th>"#
    } else {
        r#"<th class="number">Value</th><th>Unit</th>"#
    };
    card(&format!(r#"<th>Response</th>{values}<th class="meaning">Meaning</th>"#), &rows)
        + &matrices
}

/// The models that were used, and where each was loaded from.
pub fn models(outcome: &Outcome) -> String {
    let mut rows = String::new();
    for (role, model) in &outcome.models {
        let short: String = model.sha256.chars().take(12).collect();
        let [role, name, version, origin, digest, short] =
            [&words(role), &model.name, &model.version, &model.origin, &model.sha256, &short]
                .map(|text| escape(text));
        put!(rows, "\n<tr><td>{role}</td><td><code>{name}</code></td><td>{version}</td>");
        put!(
            rows,
            r#"<td class="path">{origin}</td><td><code title="{digest}">{short}</code></td></tr>"#
        );
    }
    card("<th>Role</th><th>Model</th><th>Version</th><th>Origin</th><th>SHA-256</th>", &rows)
}

fn card(headings: &str, rows: &str) -> String {
    format!(
        r#"<figure class="wide scroll"><table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></figure>"#
    )
}

fn number(value: Option<f64>) -> String {
    format!(r#"<td class="number">{}</td>"#, value.map_or("–".into(), format_number))
}
