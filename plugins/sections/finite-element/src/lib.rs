//! Finite-element cross-sections with warping. See `docs/finite-element.md`.
//!
//! A given mesh, or one that `mesher` makes of a layup, becomes a `grid` of two-dimensional finite
//! elements (`element`). `warping` states and solves the section's equations, which give the 6x6
//! stiffness. `properties` and `panels` recover the mass, the stresses and the loads for buckling.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod element;
mod grid;
mod mesher;
mod panels;
mod properties;
mod warping;

use std::sync::Arc;

use bladewright_api::capability::{LAYUP, MESH, PANELS, STRESS_POINTS, TANGENTS};
use bladewright_api::section::{Mesh, Section, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Dual, Error, Interface, Model, Real, Result, Solution, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use element::{Deformation, Element, SolidMaterial};
use grid::Grid;
use mesher::Topology;
use warping::Warping;

bladewright_abi::export_plugin!(section: FiniteElement);

const MAX_REFINEMENT: usize = 6;

/// Giavotto's anisotropic beam theory on a two-dimensional mesh.
#[derive(Clone, Debug)]
pub struct FiniteElement {
    refinement: usize,
}

/// The options of [`FiniteElement`].
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// How many times finer than usual a layup is meshed, along the walls and through each layer
    /// of the shell; 1 to 6. A given mesh is used as it is.
    pub refinement: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { refinement: 1 }
    }
}

impl Model for FiniteElement {
    const NAME: &'static str = "finite-element";
    const SUMMARY: &'static str =
        "Two-dimensional finite elements with full warping, for a mesh or a layup";
    type Options = Options;

    fn new(Options { refinement }: Options) -> Result<Self> {
        if !(1..=MAX_REFINEMENT).contains(&refinement) {
            let cause = format!("`refinement` is {refinement}; it must be 1 to {MAX_REFINEMENT}");
            return Err(Error::input(cause));
        }
        Ok(Self { refinement })
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[MESH, LAYUP, STRESS_POINTS, PANELS, TANGENTS])
    }
}

/// Where the grid comes from.
enum Source {
    Given(Arc<Mesh>),
    Layup(Topology),
}

impl Source {
    fn grid<T: Real>(&self, input: &SectionInput<T>) -> Result<Grid<T>> {
        match self {
            Self::Given(mesh) => Grid::from_mesh(mesh, &input.layup.layers),
            Self::Layup(topology) => mesher::build_grid(topology, &input.layup),
        }
    }

    /// Adds the stress points and the panels that the input asks for.
    fn recover<T: Real>(
        &self,
        input: &SectionInput<T>,
        grid: &Grid<T>,
        solids: &[SolidMaterial],
        deformation: impl Fn(&Element<T>) -> Deformation<T>,
        output: &mut SectionOutput<T>,
    ) -> Result<()> {
        if input.with_points {
            output.points = properties::stress_points(grid, solids, &deformation);
        }
        if let (Self::Layup(topology), true) = (self, input.with_panels) {
            output.panels = panels::panels(topology, &input.layup, grid, solids, &deformation)?;
        }
        Ok(())
    }
}

impl CrossSection for FiniteElement {
    fn solve(&self, input: &SectionInput) -> Result<Solution<'_, Section>> {
        let mut output = SectionOutput::default();
        let mut regions: Vec<_> = input.layup.layers.iter().map(|layer| &layer.name[..]).collect();
        let source = match &input.mesh {
            Some(mesh) => {
                if !grid::is_layered(mesh) {
                    regions = input.materials.iter().map(|material| &material.name[..]).collect();
                    output.regions = regions.iter().map(ToString::to_string).collect();
                }
                Source::Given(mesh.clone())
            }
            None => {
                let topology = mesher::topology(input, self.refinement)?;
                output.notes = mesher::notes(&topology, &input.layup)?;
                Source::Layup(topology)
            }
        };
        let grid = source.grid(input)?;
        let solids = grid.solids(&input.materials)?;
        grid.check(&regions)?;
        let warping = Warping::solve(&grid, &solids)?;

        output.stiffness = warping.stiffness;
        (output.mass, output.material_masses) =
            properties::mass(grid.elements.iter(), &grid.nodes, &solids);
        source.recover(
            input,
            &grid,
            &solids,
            |element| warping.deformation(element),
            &mut output,
        )?;
        if input.with_panels && input.mesh.is_some() {
            output
                .notes
                .push("a given mesh has no panels, so its buckling is not evaluated".into());
        }
        if input.with_drawing {
            output.drawing = Arc::new(properties::drawing(&grid));
        }
        Ok(Solution::new(output).with_tangents(move |input| tangents(&source, &warping, input)))
    }
}

fn tangents(
    source: &Source,
    warping: &Warping,
    input: &SectionInput<Dual>,
) -> Result<SectionOutput<Dual>> {
    let grid = source.grid(input)?;
    let solids = grid.solids(&input.materials)?;
    // Only tangents are read, so elements whose mass stays as it is can be left out.
    let changes_mass = |element: &&Element<Dual>| {
        let positions = element.nodes.iter().flat_map(|&node| grid.nodes[node]);
        !positions.chain(element.plies.iter().map(|ply| ply.share)).all(Dual::is_constant)
    };
    let (mass, material_masses) =
        properties::mass(grid.elements.iter().filter(changes_mass), &grid.nodes, &solids);
    let variation = warping.differentiate(&grid, &solids);
    let mut output = make!(SectionOutput { stiffness: variation.stiffness, mass, material_masses });
    if input.with_points || input.with_panels {
        let varied = variation.solve();
        source.recover(
            input,
            &grid,
            &solids,
            |element| varied.deformation(element),
            &mut output,
        )?;
    }
    Ok(output)
}
