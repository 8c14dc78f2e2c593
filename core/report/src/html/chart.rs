//! A chart as SVG, with its legend below it.

use super::axis::{Axis, can_plot, extent};
use super::curve::{Curve, categories, curves};
use super::frame::{Frame, legend_entry};
use super::palette;
use super::text::{escape, put, typeset, words};
use crate::number::ScaledUnit;
use crate::{Chart, Outcome, format_number};

/// The most entries in a legend. With more curves than this, only every nth is listed.
const LEGEND_ENTRIES: usize = 24;

/// The chart, or nothing if it has no point to show.
pub fn render(outcome: &Outcome, title: &str, chart: &Chart) -> Option<String> {
    let table = outcome.tables.get(&chart.table)?;
    let unit =
        |column: Option<&String>| column.map_or("", |c| outcome.column_unit(&chart.table, c));
    let names = categories(chart, table);
    let curves_of = |table| curves(chart, table, unit(chart.split_by.as_ref()), names.as_ref());
    let after = curves_of(table);
    if after.is_empty() {
        return None;
    }
    let mut before = outcome.initial_tables.get(&chart.table).map(curves_of).unwrap_or_default();
    before.retain(|curve| !after.contains(curve));
    let limit = chart.limit.filter(|&limit| can_plot(limit, chart.log_y));

    let points = || after.iter().chain(&before).flat_map(|curve| &curve.lines).flatten();
    let x_range = extent(points().map(|point| point[0]));
    let y_range = extent(points().map(|point| point[1]).chain(limit));
    let (x_name, x_unit) = (words(&chart.x), unit(Some(&chart.x)));
    let (y_name, y_unit) = (shared_name(&chart.y), unit(chart.y.first()));
    let frame = if chart.to_scale && names.is_none() {
        Frame::to_scale([(&x_name, x_unit, x_range), (&y_name, y_unit, y_range)])
    } else {
        // A count, such as the iteration, gets no ticks between whole numbers.
        let whole = x_unit.is_empty() && points().all(|point| point[0].fract() == 0.0);
        let intervals = if whole { (x_range[1] - x_range[0]).min(9.0) } else { 9.0 };
        let x = match &names {
            Some(names) => Axis::named(&x_name, &Vec::from_iter(names.iter().copied())),
            None if chart.log_x => Axis::logarithmic(&x_name, x_unit, x_range),
            None => Axis::linear(&x_name, x_unit, x_range, intervals),
        };
        let y = if chart.log_y {
            Axis::logarithmic(&y_name, y_unit, y_range)
        } else {
            Axis::rounded(&y_name, y_unit, y_range, 7.0)
        };
        Frame::new(x, y)
    };

    let dots = chart.dots || names.is_some();
    let (mut marks, mut legend) = (String::new(), String::new());
    let grey = format!(r#"class="before" color="{}""#, palette::GREY);
    for curve in &before {
        marks += &draw(&frame, curve, &grey, dots, " (before)");
    }
    let named = after.len() > 1 || chart.split_by.is_some() || chart.y.len() > 1;
    for (i, curve) in after.iter().enumerate() {
        let (colour, dashes) = palette::stroke(i, after.len());
        let style = format!(r#"class="curve" color="{colour}" stroke-dasharray="{dashes}""#);
        marks += &draw(&frame, curve, &style, dots, "");
        if named && i % after.len().div_ceil(LEGEND_ENTRIES) == 0 {
            legend += &line_entry(&style, &curve.name);
        } else if !named && !before.is_empty() {
            legend += &line_entry(&style, "After");
        }
    }
    if !before.is_empty() {
        legend += &line_entry(&grey, "Before");
    }
    if let Some(limit) = limit {
        put!(marks, r#"<path class="limit" d="{}"/>"#, frame.level(limit));
        let ScaledUnit { factor, unit } = ScaledUnit::prefixed(y_unit, limit.abs());
        let name = format!("Limit {} {}", format_number(limit / factor), typeset(&unit));
        legend += &line_entry(r#"class="limit""#, name.trim_end());
    }
    Some(format!(r#"{}<ul class="legend">{legend}</ul>"#, frame.svg(title, &marks)))
}

fn draw(frame: &Frame, curve: &Curve, style: &str, dots: bool, remark: &str) -> String {
    let path: String = curve.lines.iter().map(|line| frame.path(line)).collect();
    let mut svg = format!(r#"<g {style}><title>{}{remark}</title>"#, escape(&curve.name));
    put!(svg, r#"<path d="{path}"/>"#);
    // A line that never leaves its first point would be invisible without a dot.
    let marked = |line: &&Vec<[f64; 2]>| dots || line.iter().all(|point| *point == line[0]);
    for &point in curve.lines.iter().filter(marked).flatten() {
        let [x, y] = frame.place(point);
        put!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.6"/>"#);
    }
    svg + "</g>\n"
}

fn line_entry(style: &str, name: &str) -> String {
    legend_entry(&format!(r#"<g {style}><path d="M-11 0h22"/></g>"#), name)
}

/// The words that all the columns have: `flap_moment` and `edge_moment` are "Moment".
fn shared_name(columns: &[String]) -> String {
    let first = columns.first().map_or("", String::as_str);
    let in_all = |word: &&str| columns.iter().all(|column| column.split('_').any(|w| w == *word));
    words(&first.split('_').filter(in_all).collect::<Vec<_>>().join("_"))
}
