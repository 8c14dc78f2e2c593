//! Multi-cell laminated cross-sections by thin-walled beam theory.
//!
//! The outline is cut into a fixed ring of strips (`contour`) on which the layers are stacked
//! inwards (`shell`); `web`s span between the inner faces. Laminate theory gives each strip a
//! law (`laminate`), and the shear flows that make the energy stationary give the 6x6 stiffness
//! (`stiffness`). Nothing iterates, so tangents are the same code on dual numbers.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod check;
mod contour;
mod drawing;
mod laminate;
mod panels;
mod plane;
mod points;
mod ring;
mod shell;
mod stiffness;
mod walls;
mod web;

use std::sync::Arc;

use bladewright_api::capability::{LAYUP, PANELS, STRESS_POINTS, TANGENTS};
use bladewright_api::section::{Section, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Interface, Model, NoOptions, Real, Result, Solution, make};

use stiffness::Elasticity;
use walls::Walls;

bladewright_abi::export_plugin!(section: ThinWalled);

/// Laminate theory on the true outline, with any number of cells.
#[derive(Clone, Copy, Debug, Default)]
pub struct ThinWalled;

impl Model for ThinWalled {
    const NAME: &'static str = "thin-walled";
    const SUMMARY: &'static str = "Laminate theory on the true outline, with any number of cells";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[LAYUP, STRESS_POINTS, PANELS, TANGENTS])
    }
}

impl CrossSection for ThinWalled {
    fn solve(&self, input: &SectionInput) -> Result<Solution<'_, Section>> {
        check::layup(input)?;
        let walls = Walls::new(input)?;
        let mut output = analyse(input, &walls)?;
        output.notes = walls.shell.notes();
        if input.with_drawing {
            output.drawing = Arc::new(drawing::patches(&walls));
        }
        Ok(Solution::new(output).with_tangents(|input| analyse(input, &Walls::new(input)?)))
    }
}

fn analyse<T: Real>(input: &SectionInput<T>, walls: &Walls<T>) -> Result<SectionOutput<T>> {
    let elasticity = Elasticity::new(walls)?;
    let mut output = make!(SectionOutput {
        stiffness: elasticity.stiffness,
        mass: walls.mass_matrix(),
        material_masses: walls.material_masses(input.materials.len()),
    });
    if input.with_points || input.with_panels {
        let recovery = elasticity.recovery()?;
        let baseline = input.baseline.as_deref();
        let spreads = shell::spreads(&input.layup, baseline);
        if input.with_points {
            output.points = points::stress_points(walls, &recovery, &spreads);
        }
        if input.with_panels {
            output.panels = panels::panels(input, walls, &recovery, &spreads);
        }
    }
    Ok(output)
}
