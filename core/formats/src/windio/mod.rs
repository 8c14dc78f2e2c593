//! windIO turbine files, versions 1 and 2.

mod damping;
mod extension;
mod fields;
mod node;
mod read;
mod write;

use std::sync::Arc;

use bladewright_api::Result;
use bladewright_api::polar::Sweep;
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
    let mut turbine = read::turbine(&Node::root(&document, text))?;
    turbine.notes.extend(fields::report(&document, &turbine));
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

/// The point of the chord that our moment coefficients are about.
const QUARTER_CHORD: f64 = 0.25;

/// Restates a polar's moment about a point that lies `aft` of the present one, over the chord:
/// `cm + aft (cl cos α + cd sin α)`, with the moment positive nose up.
fn move_moment(sweep: &mut Sweep, aft: f64) {
    sweep.moment.resize(sweep.angles.len(), 0.0);
    for (i, angle) in sweep.angles.iter().enumerate().filter(|_| aft != 0.0) {
        sweep.moment[i] += aft * (sweep.lift[i] * angle.cos() + sweep.drag[i] * angle.sin());
    }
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
    // Without thickness, a layer that does not fit is no error.
    let mut sizes = turbine.blade.sizes(middle);
    sizes.layers.iter_mut().for_each(|layer| layer.thickness = 0.0);
    let layup = lamination.layup(middle, &sizes).ok()?;
    let (start, end) = (layup.layers[layer].start, layup.layers[layer].end);
    let (on_suction, on_pressure) = (0.5 - start, end - 0.5);
    match () {
        () if end < start => None,
        () if on_suction > 4.0 * on_pressure && start < 0.5 => Some(Side::Suction),
        () if on_pressure > 4.0 * on_suction => Some(Side::Pressure),
        () => None,
    }
}
