//! windIO turbine files, versions 1 and 2.

mod extension;
mod node;
mod read;
mod write;

use std::sync::Arc;

use bladewright_api::Result;
use bladewright_turbine::layup::{Lamination, Side};
use bladewright_turbine::{Curve, Turbine};

use crate::text::Text;
use node::Node;
pub use write::write;

/// Whether a file is named as YAML, or has the key that every windIO turbine has.
pub(crate) fn recognises(text: &Text) -> bool {
    let extension = text.path.extension().unwrap_or_default();
    ["yaml", "yml"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        || text.content.lines().any(|line| line.starts_with("components:"))
}

/// Reads a windIO turbine of either version.
pub fn read(text: &Text) -> Result<Turbine> {
    let document = node::parse(text)?;
    let turbine = read::turbine(&Node::root(&document, text))?;
    Ok(Turbine { document: Some(Arc::new(document)), ..turbine })
}

/// The major versions. The first has radians and rad/s, the second degrees and rpm.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

impl Version {
    fn of(root: &Node) -> Self {
        if root.find("components.blade.outer_shape_bem").is_some() { Self::One } else { Self::Two }
    }

    fn degrees(self, angle: f64) -> f64 {
        if self == Self::One { angle.to_degrees() } else { angle }
    }

    fn rpm(self, speed: f64) -> f64 {
        if self == Self::One { speed * 30.0 / std::f64::consts::PI } else { speed }
    }
}

/// The sorted union of several grids. Points that differ only by rounding count once.
fn common_grid<'a>(grids: impl IntoIterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let mut grid: Vec<f64> = grids.into_iter().flatten().copied().collect();
    grid.sort_by(f64::total_cmp);
    grid.dedup_by(|next, kept| *next - *kept < 1e-13);
    grid
}

/// The side that a shell layer lies on, or `None` if it covers much of both.
///
/// windIO counts fibre angles towards the leading edge, which on the pressure side is against the
/// direction of growing arc position.
fn side_of(turbine: &Turbine, lamination: &Lamination, layer: usize) -> Option<Side> {
    let Curve { span, values } = &turbine.blade.layers[layer].thickness;
    let present = (0..span.len()).filter(|&i| values[i] > 0.0).map(|i| span[i]);
    let (first, last) = (present.clone().next()?, present.clone().next_back()?);
    let middle = 0.5 * (first + last);
    let layup = lamination.layup(middle, &turbine.blade.sizes(middle)).ok()?;
    let (start, end) = (layup.layers[layer].start, layup.layers[layer].end);
    let (on_suction, on_pressure) = (0.5 - start, end - 0.5);
    match () {
        () if end < start => None,
        () if on_suction > 4.0 * on_pressure && start < 0.5 => Some(Side::Suction),
        () if on_pressure > 4.0 * on_suction => Some(Side::Pressure),
        () => None,
    }
}
