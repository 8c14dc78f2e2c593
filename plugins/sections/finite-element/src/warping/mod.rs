//! The warping of a long prismatic beam under each section force, and the stiffness that follows.
//!
//! This is the central solution of Giavotto et al. (1983), as Roeleven sets it out (DTU Wind Energy
//! M-0223, 2018, section 2.3.3). It holds far from the beam's ends, where the section forces `θ`
//! are at most linear along `z`. The unknowns are the nodal warping `u` and the section strains
//! `ψ`, and a prime is `d/dz`. Virtual work over the section gives
//!
//! ```text
//! E u + R ψ   = (C - Cᵀ) u' + L ψ'
//! Rᵀ u + A ψ  = θ - Lᵀ u'
//! ```
//!
//! The matrices are integrals over the section of the material's stiffness between two parts of the
//! strain (see `element`). `E` joins the in-plane derivatives of the warping with themselves, `A`
//! the section strains with themselves, and `R` the two with each other. `C` and `L` join the
//! warping's derivative along `z` with its in-plane derivatives and with the section strains.
//!
//! Under an axial force or a moment, `u'` and `ψ'` are zero. Under a shear force they are the
//! solution for a bending moment, so those states are solved first. The compliance is the strain
//! energy of the six unit states, `Fij = ∫ σi·εj dA`, and the section's stiffness is its inverse.

mod sparse;
mod system;
mod tangents;

use std::array::from_fn;
use std::sync::OnceLock;

use bladewright_api::Result;
use bladewright_api::math::{Matrix6, invert_definite, multiply, transpose};

use crate::element::{Deformation, Element, SolidMaterial, rate};
use crate::grid::Grid;
use system::{NodalForces, States, System, singular};

/// How far the resultants of the stress may be from the unit forces, weighted by the compliance.
const EQUILIBRIUM_TOLERANCE: f64 = 1e-6;

/// A solved section.
pub struct Warping {
    pub stiffness: Matrix6,
    system: System,
    states: States,
    traction: States,
    adjoint: OnceLock<tangents::Adjoint>,
}

impl Warping {
    pub fn solve(grid: &Grid<f64>, solids: &[SolidMaterial]) -> Result<Self> {
        let system = System::new(grid, solids)?;
        let solve = |loads: States| {
            let mut sets = [loads];
            system.solve_states(&mut sets);
            let [states] = sets;
            states
        };
        let mut states = solve(unit_forces(&system));
        // This is one step of iterative refinement. Thin plies cost the assembled matrix several
        // digits, but not the stresses, so solving again for their out-of-balance forces wins the
        // digits back.
        let mut residual = system.numbering.forces(grid, solids, &states).into_load();
        add(&mut residual, &unit_forces(&system));
        add(&mut states, &solve(residual));

        let forces = system.numbering.forces(grid, solids, &states);
        let (compliance, resultants) = (energy(&forces, &states), forces.resultants());
        if !is_in_equilibrium(&resultants, &compliance) {
            return Err(singular());
        }
        // Using the resultants that the states really carry, instead of the unit forces, makes the
        // error of the stiffness second order in the solver's rounding.
        let inverse = invert_definite(&compliance).ok_or_else(singular)?;
        let stiffness =
            symmetric(&multiply(&multiply(&resultants, &inverse), &transpose(&resultants)));
        Ok(Self { stiffness, system, states, traction: forces.traction, adjoint: OnceLock::new() })
    }

    /// An element's deformation per unit section force.
    pub fn deformation<T>(&self, element: &Element<T>) -> Deformation<f64> {
        self.system.numbering.gather(&element.nodes, |row| self.states[row])
    }
}

/// The axial force and the moments of the six states, as loads.
fn unit_forces(system: &System) -> States {
    let mut loads = system.numbering.zeros();
    (0..4).for_each(|k| loads[system.numbering.displacements + k][2 + k] = 1.0);
    loads
}

fn add(sums: &mut States, terms: &States) {
    sums.as_flattened_mut()
        .iter_mut()
        .zip(terms.as_flattened())
        .for_each(|(sum, term)| *sum += term);
}

/// Whether each state carries its own unit force and no other.
fn is_in_equilibrium(resultants: &Matrix6, compliance: &Matrix6) -> bool {
    let error = |i: usize, j: usize| {
        (resultants[i][j] - f64::from(i == j)).abs() * (compliance[i][i] / compliance[j][j]).sqrt()
    };
    (0..6).all(|i| (0..6).all(|j| error(i, j) < EQUILIBRIUM_TOLERANCE))
}

/// The compliance: the work per length that the stress of each state does on the strain of each.
fn energy(forces: &NodalForces, states: &States) -> Matrix6 {
    let mut work = [[0.0; 6]; 6];
    for ((internal, traction), state) in forces.internal.iter().zip(&forces.traction).zip(states) {
        add_products(&mut work, internal, state);
        add_products(&mut work, &rate(state), traction);
    }
    symmetric(&work)
}

#[inline]
fn add_products<const N: usize>(sums: &mut Matrix6, rows: &[f64; N], columns: &[f64; 6]) {
    for (sum, row) in sums.iter_mut().zip(rows) {
        (0..6).for_each(|k| sum[k] += row * columns[k]);
    }
}

fn symmetric(matrix: &Matrix6) -> Matrix6 {
    from_fn(|i| from_fn(|j| (matrix[i][j] + matrix[j][i]) / 2.0))
}
