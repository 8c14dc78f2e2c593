//! The figures of a report. They refer to the result's tables by name, so the report needs no
//! physics.

use serde::{Deserialize, Serialize};

/// One figure under a heading of the report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// The heading, such as "Aerodynamics". Headings appear in the order of first use.
    pub topic: String,
    /// The caption.
    pub title: String,
    /// The content.
    pub content: Content,
}

/// The content of a figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    /// A plot of columns.
    Chart(Chart),
    /// The table of this name, as text.
    Listing(String),
    /// A cross-section.
    Drawing(Drawing),
}

/// Columns of a table against one of its columns. Where the initial tables have the same columns
/// with other values, those are drawn too, as "before".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    /// The table.
    pub table: String,
    /// The column along the horizontal axis.
    pub x: String,
    /// The columns along the vertical axis, all of one unit.
    pub y: Vec<String>,
    /// A column whose distinct values split the rows into separate curves.
    pub split_by: Option<String>,
    /// Whether the horizontal axis is logarithmic.
    pub log_x: bool,
    /// Whether the vertical axis is logarithmic.
    pub log_y: bool,
    /// Whether each row is marked with a dot.
    pub dots: bool,
    /// Whether the plot takes the page's width, with both axes to one scale, as a planform does.
    pub to_scale: bool,
    /// A level that is marked with a line, such as a limit.
    pub limit: Option<f64>,
}

impl Chart {
    /// Lines of the columns `y` against the column `x`.
    pub fn new(table: &str, x: &str, y: &[&str]) -> Self {
        let y = y.iter().map(ToString::to_string).collect();
        Self { table: table.into(), x: x.into(), y, ..Self::default() }
    }

    /// One curve for each distinct value of a column.
    #[must_use]
    pub fn split_by(self, column: &str) -> Self {
        Self { split_by: Some(column.into()), ..self }
    }
}

/// Polygons drawn to scale. Positions are `[right, up]`, in metres.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// The polygons.
    pub shapes: Vec<Shape>,
    /// Named points, such as the shear centre.
    pub markers: Vec<(String, [f64; 2])>,
    /// The name of the shapes' values. With one, colour shows the value instead of the material.
    pub scale: Option<String>,
}

/// One polygon of a drawing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// The corners.
    pub corners: Vec<[f64; 2]>,
    /// The material, which has one colour throughout a report.
    pub material: String,
    /// The value on the drawing's scale, where there is one.
    pub value: Option<f64>,
}

impl From<Chart> for Content {
    fn from(chart: Chart) -> Self {
        Self::Chart(chart)
    }
}

impl From<Drawing> for Content {
    fn from(drawing: Drawing) -> Self {
        Self::Drawing(drawing)
    }
}
