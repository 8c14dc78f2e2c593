//! Meshes a layup. The mesh is laid out like a ladder:
//!
//! - A rung is a straight line across the section, from the suction side to the pressure side.
//! - A column is the line of nodes that runs from one end of a rung towards its middle, with a node
//!   on each face of each layer.
//! - A strip is the part of the shell between two neighbouring columns.
//! - A row is the element of a strip that holds one layer.
//!
//! Columns never cross and never pass the middle, so elements cannot overlap however thick the
//! laminates are.
//!
//! The [`Topology`] fixes which rungs, rows and elements there are. During an optimisation it is
//! that of the baseline, the input blade. Only the nodes move, and they do so smoothly, so that the
//! results have continuous derivatives.

mod bays;
mod build_grid;
mod outline;
mod rungs;
mod smooth;
mod stack;
mod topology;

use bladewright_api::section::{Layer, Layup, SectionInput};
use bladewright_api::{Error, Result};

pub use bays::{Bay, bays};
pub use build_grid::build_grid;
use outline::Outline;
pub use topology::Topology;

/// A finite-difference step may take a layer of no thickness this far below zero, m.
const THICKNESS_SLACK: f64 = 1e-5;

/// The baseline's topology if it can mesh this layup, or else a new one.
pub fn topology(input: &SectionInput, refinement: usize) -> Result<Topology> {
    let layup = &input.layup;
    check(layup, input.materials.len())?;
    let alike = |other: &&Layup| {
        (other.layers.len(), other.webs.len()) == (layup.layers.len(), layup.webs.len())
    };
    let baseline = input.baseline.as_deref().filter(alike);
    let baseline = baseline.filter(|baseline| check(baseline, input.materials.len()).is_ok());
    let inherited = baseline.and_then(|baseline| Topology::new(baseline, refinement).ok());
    inherited
        .filter(|topology| topology.can_mesh(layup))
        .map_or_else(|| Topology::new(layup, refinement), Ok)
}

/// Warnings about open cells and overlapping laminates.
pub fn notes(topology: &Topology, layup: &Layup) -> Result<Vec<String>> {
    let open = |arc: f64| {
        format!("no layer covers the outline near arc position {arc:.3}, so a cell is open")
    };
    let mut notes: Vec<_> = topology::gaps(layup).into_iter().map(open).collect();
    if topology.columns(layup)?.iter().any(|column| column.fullness() > 1.0) {
        notes.push(
            "the laminates overlap where the section is thin; their inner layers are cut to fit"
                .into(),
        );
    }
    Ok(notes)
}

fn check(layup: &Layup, materials: usize) -> Result<()> {
    if layup.outline.len() < 3 {
        return Err(Error::input(
            "the finite-element section needs a mesh or airfoil shapes, and this section has neither",
        ));
    }
    let area = Outline::new(&layup.outline).area();
    if !(area.is_finite() && area > 0.0) {
        return Err(Error::input(
            "the outline must enclose an area, running over the suction side first",
        ));
    }
    for layer in &layup.layers {
        if let Some(cause) = fault(layer, layup, materials) {
            return Err(Error::input(cause).at(format_args!("layer `{}`", layer.name)));
        }
    }
    if !layup.layers.iter().any(|l| l.web.is_none() && l.thickness > 0.0 && l.start != l.end) {
        return Err(Error::input("no layer of the shell has any thickness here"));
    }
    Ok(())
}

fn fault(layer: &Layer, layup: &Layup, materials: usize) -> Option<String> {
    let Layer { thickness, start, end, .. } = *layer;
    if layer.material >= materials {
        Some(format!("there is no material number {}", layer.material))
    } else if layer.web.is_some_and(|web| web >= layup.webs.len()) {
        Some("its web does not exist".into())
    } else if !(-THICKNESS_SLACK..f64::INFINITY).contains(&thickness) {
        Some(format!("its thickness is {thickness} m; it must be zero or more"))
    } else if thickness != 0.0 && !layer.fibre_angle.is_finite() {
        Some("its fibre angle is not a number".into())
    } else if thickness != 0.0 && layer.web.is_none() && !stack::is_placed(layer) {
        Some(format!("it runs from arc position {start} to {end}, outside 0 to 1"))
    } else {
        None
    }
}
