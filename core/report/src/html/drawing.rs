//! A cross-section as SVG, coloured by material or by value.

use indexmap::{IndexMap, IndexSet};

use super::axis::{can_plot, extent};
use super::frame::{Frame, legend_entry};
use super::palette;
use super::text::{escape, put, words};
use crate::{Drawing, Shape, format_number};

/// The SVG paths of the markers. They differ in shape, because a section's centres often nearly
/// coincide.
const MARKERS: [&str; 5] = [
    "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "M-5-5 5 5M-5 5 5-5",
    "M-6 0H6M0-6V6",
    "M0-6 6 0 0 6-6 0Z",
    "M0-6 5.5 4H-5.5Z",
];
/// Steps of the colour scale. Shapes of one colour share a path, which keeps a fine mesh small.
const LEVELS: f64 = 48.0;

/// The drawing, or nothing if it has no shape. `materials` are those of the whole report.
pub fn render(title: &str, drawing: &Drawing, materials: &IndexSet<&str>) -> Option<String> {
    let placed = |point: &[f64; 2]| point.iter().all(|&x| can_plot(x, false));
    let visible = |shape: &&Shape| shape.corners.len() > 2 && shape.corners.iter().all(placed);
    let shapes: Vec<_> = drawing.shapes.iter().filter(visible).collect();
    if shapes.is_empty() {
        return None;
    }
    let markers = || drawing.markers.iter().filter(|(_, point)| placed(point));
    let points = || shapes.iter().flat_map(|s| &s.corners).chain(markers().map(|(_, point)| point));
    let frame = Frame::to_scale([0, 1].map(|i| ("", "m", extent(points().map(|point| point[i])))));

    let value = |shape: &Shape| shape.value.filter(|&value| can_plot(value, false));
    let scale =
        drawing.scale.as_ref().filter(|_| shapes.iter().any(|shape| value(shape).is_some()));
    let [low, high] = extent(shapes.iter().filter_map(|shape| value(shape)));
    let mut fills: IndexMap<(String, &str), String> = IndexMap::new();
    for shape in &shapes {
        let level = |value: f64| ((value - low) / (high - low) * LEVELS).round() / LEVELS;
        let colour = match (scale, value(shape)) {
            (Some(_), Some(value)) => palette::on_scale(level(value)),
            (Some(_), None) => palette::GREY.into(),
            (None, _) => palette::distinct(materials.get_index_of(shape.material.as_str())?).into(),
        };
        let path = fills.entry((colour, &shape.material)).or_default();
        put!(path, "{}Z", frame.path(&shape.corners));
    }

    let (mut marks, mut legend) = (String::new(), String::new());
    let swatch = |colour: &str| format!(r#"<path fill="{colour}" d="M-9-6H9V6H-9Z"/>"#);
    for ((colour, material), path) in &fills {
        put!(marks, r#"<path class="shape" color="{colour}" d="{path}">"#);
        put!(marks, "<title>{}</title></path>\n", escape(material));
        if scale.is_none() && !material.is_empty() {
            legend += &legend_entry(&swatch(colour), material);
        }
    }
    if let Some(name) = scale {
        legend += &colour_bar(name, low, high);
        if shapes.iter().any(|shape| value(shape).is_none()) {
            legend += &legend_entry(&swatch(palette::GREY), "No value");
        }
    }
    for ((name, point), outline) in markers().zip(MARKERS.iter().cycle()) {
        let [x, y] = frame.place(*point);
        let marker = format!(r#"<path class="marker" d="{outline}"/>"#);
        put!(marks, r#"<g transform="translate({x:.1} {y:.1})">{marker}</g>"#);
        legend += &legend_entry(&marker, &words(name));
    }
    Some(format!(r#"{}<ul class="legend">{legend}</ul>"#, frame.svg(title, &marks)))
}

fn colour_bar(name: &str, low: f64, high: f64) -> String {
    let stops = [0.0, 0.25, 0.5, 0.75, 1.0].map(palette::on_scale).join(",");
    format!(
        r#"<li>{}: {}<span class="bar" style="background:linear-gradient(90deg,{stops})"></span>{}</li>"#,
        escape(&words(name)),
        format_number(low),
        format_number(high),
    )
}
