//! Multi-cell laminated cross-sections by thin-walled beam theory. See `docs/sections.md`.
//!
//! - `contour` cuts the outline into a fixed ring of strips, and `shell` stacks the layers inwards
//!   on each. The shear webs of `web` stand between the shell's inner faces.
//! - `laminate` gives each strip its stiffness by laminate theory.
//! - `stiffness` finds the shear flows, and from them the section's 6x6 stiffness.
//! - `stress_points` and `panels` recover the stresses and the line loads for buckling.
//!
//! A position along the outline is an arc position: 0 at the trailing edge, over the suction side
//! to the nose, and back to 1. A depth is measured inwards from the outer surface. Nothing
//! iterates, so the same code gives the tangents when it runs in dual numbers.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod check;
mod contour;
mod drawing;
mod laminate;
mod panels;
mod plane;
mod ring;
mod shell;
mod stiffness;
mod stress_points;
mod walls;
mod web;

use std::sync::Arc;

use bladewright_api::capability::{LAYUP, PANELS, STRESS_POINTS, TANGENTS};
use bladewright_api::section::{Section, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Interface, Model, NoOptions, Real, Result, Solution, make};

use stiffness::SolvedSection;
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
    let solved = SolvedSection::new(walls)?;
    let mut output = make!(SectionOutput {
        stiffness: solved.stiffness,
        mass: walls.mass_matrix(),
        material_masses: walls.material_masses(input.materials.len()),
    });
    if input.with_points || input.with_panels {
        let recovery = solved.recovery()?;
        let baseline = input.baseline.as_deref();
        let coverages = shell::coverages(&input.layup, baseline);
        if input.with_points {
            output.points = stress_points::stress_points(walls, &recovery, &coverages);
        }
        if input.with_panels {
            output.panels = panels::panels(input, walls, &recovery, &coverages);
        }
    }
    Ok(output)
}
