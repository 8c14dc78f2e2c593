//! From a windIO document to a turbine.

mod airfoils;
mod anchors;
mod elastic;
mod layup;
mod materials;
mod operation;
mod placement;
mod rotor;

use bladewright_api::Result;
use bladewright_turbine::{Curve, Turbine};

use super::{Node, Version, common_grid, extension};
pub(super) use airfoils::{configurations, sweeps};
pub(super) use anchors::is_straight;
pub(super) use placement::side;

/// The chord that stands in for zero at the tip, over the chord before it.
const POINTED_TIP: f64 = 0.1;
/// Two reference axes that are further apart than this differ, m.
const AXIS_TOLERANCE: f64 = 0.02;

pub(super) fn turbine(root: &Node) -> Result<Turbine> {
    if root.find_any(&["components", "assembly", "windIO_version"]).is_none() {
        return Err(root.error("this is no windIO turbine: it has no `components`"));
    }
    let (version, blade) = (Version::of(root), root.get("components.blade")?);
    let name = root.find("name").map(|name| name.word()).transpose()?.unwrap_or_default();
    let mut turbine = Turbine { name, ..Turbine::default() };
    planform(&blade, version, &mut turbine)?;
    airfoils::read(root, version, &mut turbine)?;
    if turbine.blade.thickness.is_empty() {
        turbine.blade.thickness = turbine.airfoil_thickness();
    }
    note_other_axes(&blade, &mut turbine);
    rotor::read(root, version, &mut turbine)?;
    operation::read(root, version, &mut turbine)?;
    layup::read(root, version, &mut turbine);
    elastic::read(&blade, version, &mut turbine);
    extension::read(root, &mut turbine)?;
    layup::orient_fibres(&mut turbine);
    Ok(turbine)
}

fn planform(node: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let (shape, axis) = match version {
        Version::One => (node.get("outer_shape_bem")?, node.get("outer_shape_bem.reference_axis")?),
        Version::Two => (node.get("outer_shape")?, node.get("reference_axis")?),
    };
    let blade = &mut turbine.blade;
    blade.prebend = axis.get("x")?.curve()?;
    blade.sweep = axis.get("y")?.curve()?;
    blade.length = axis.get("z")?.curve()?;
    let chord = shape.get("chord")?;
    blade.chord = chord.curve()?;
    if let [.., before, tip] = &mut blade.chord.values[..]
        && *tip == 0.0
    {
        *tip = POINTED_TIP * *before;
        turbine.notes.push(format!("the chord is zero at the tip, so {tip:.4} m is used there"));
    }
    if let Some(value) = blade.chord.values.iter().find(|&&value| value <= 0.0) {
        return Err(chord.error(format!("a chord of {value} m is not positive")));
    }
    blade.twist = shape.get("twist")?.curve()?.map(|angle| version.degrees(angle));
    blade.thickness = shape.optional_curve("rthick")?;
    blade.pitch_axis = match version {
        Version::One => shape.get("pitch_axis")?.curve()?,
        Version::Two => {
            let offset = shape.get("section_offset_y")?.curve()?;
            let grid = common_grid([&offset.span, &blade.chord.span]);
            Curve::sampled(grid, |span| offset.at(span) / blade.chord.at(span))
        }
    };
    Ok(())
}

/// Version 1 repeats the reference axis for the layup and for the published matrices.
fn note_other_axes(node: &Node, turbine: &mut Turbine) {
    for part in ["internal_structure_2d_fem", "elastic_properties_mb.six_x_six"] {
        let distance = |key: &str, own: &Curve| {
            let other = node.optional_curve(&format!("{part}.reference_axis.{key}"));
            let Curve { span, values } = other.unwrap_or_default();
            span.iter().zip(values).map(|(&span, x)| (x - own.at(span)).abs()).fold(0.0, f64::max)
        };
        let largest =
            distance("x", &turbine.blade.prebend).max(distance("y", &turbine.blade.sweep));
        if largest > AXIS_TOLERANCE {
            turbine.notes.push(format!(
                "the reference axis of `{part}` is up to {largest:.3} m from that of the outer \
                 shape, which is used for both"
            ));
        }
    }
}
