//! The derivatives of a solved section, by the adjoint method.
//!
//! If the design changes while the warping is held fixed, the elements that it affects have
//! out-of-balance forces `δr`. The compliance `F` and the stiffness `K = F⁻¹` then change by
//!
//! ```text
//! δF = (the change of the strain energy at fixed warping) + 2 sym(δr·λ + δr'·μ)
//! δK = -K δF K
//! ```
//!
//! where a prime is `d/dz`, and `sym` takes the symmetric part. The adjoint fields `λ` and `μ` do
//! not depend on the change, so they are solved once. Only the derivatives of stresses need the
//! change of the warping itself.

use std::array::from_fn;

use bladewright_api::math::{Matrix6, multiply};
use bladewright_api::{Dual, LANES, Real};

use super::system::{NodalForces, States};
use super::{Warping, add_products, energy, symmetric, unit_forces};
use crate::element::{Deformation, Element, SolidMaterial, rate};
use crate::grid::Grid;

/// The adjoint fields `λ` and `μ`: the change of the compliance per load on a state, and per
/// derivative of that load along the beam.
pub struct Adjoint {
    of_states: States,
    of_rates: States,
}

/// The derivatives of a solved section, for the lanes in which the design changes.
pub struct Variation<'a> {
    pub stiffness: Matrix6<Dual>,
    warping: &'a Warping,
    lanes: Vec<usize>,
    /// For each of those lanes, the load that the change puts on the warping.
    loads: Vec<States>,
}

/// The states of a solved section with their derivatives.
pub struct VariedWarping<'a> {
    warping: &'a Warping,
    lanes: Vec<usize>,
    changes: Vec<States>,
}

impl Warping {
    /// Differentiates the solution. `grid` is the solved grid with tangents.
    pub fn differentiate(&self, grid: &Grid<Dual>, solids: &[SolidMaterial]) -> Variation<'_> {
        let mut stiffness = self.stiffness.map(|row| row.map(Dual::from));
        let (mut lanes, mut loads) = (Vec::new(), Vec::new());
        for (lane, forces) in self.frozen_forces(grid, solids).into_iter().enumerate() {
            let Some(forces) = forces else { continue };
            let frozen = energy(&forces, &self.states);
            let load = forces.into_load();
            let adjoint = self.adjoint.get_or_init(|| self.solve_adjoint());
            let mut work = [[0.0; 6]; 6];
            for (row, load) in load.iter().enumerate() {
                add_products(&mut work, load, &adjoint.of_states[row]);
                add_products(&mut work, &rate(load), &adjoint.of_rates[row]);
            }
            let work = symmetric(&work);
            let compliance: Matrix6 = from_fn(|i| from_fn(|j| frozen[i][j] + 2.0 * work[i][j]));
            let change = multiply(&multiply(&self.stiffness, &compliance), &self.stiffness);
            for (entry, change) in
                stiffness.as_flattened_mut().iter_mut().zip(change.as_flattened())
            {
                entry.tangents[lane] = -change;
            }
            lanes.push(lane);
            loads.push(load);
        }
        Variation { stiffness, warping: self, lanes, loads }
    }

    /// The change of the nodal forces at frozen warping, for each lane that has one.
    fn frozen_forces(
        &self,
        grid: &Grid<Dual>,
        solids: &[SolidMaterial],
    ) -> [Option<NodalForces>; LANES] {
        let numbering = &self.system.numbering;
        let positions: Vec<_> = grid.nodes.iter().map(|node| node.map(Dual::value)).collect();
        let mut sums = from_fn(|_| None);
        for element in &grid.elements {
            let shape =
                lanes_with_tangents(element.nodes.iter().flat_map(|&node| grid.nodes[node]));
            let plies = element.plies.iter().flat_map(|ply| [ply.fibre_angle, ply.share]);
            let material = lanes_with_tangents(plies.chain(element.direction));
            if shape == [false; LANES] && material == [false; LANES] {
                continue;
            }
            let (stiffness, deformation) = (element.stiffness(solids), self.deformation(element));
            let deformed = shape.contains(&true);
            let all =
                deformed.then(|| element.geometry(&grid.nodes).forces(&stiffness, &deformation));
            for lane in (0..LANES).filter(|&lane| shape[lane] || material[lane]) {
                let sum = sums[lane].get_or_insert_with(|| NodalForces::zero(numbering));
                if let Some(all) = &all {
                    numbering.scatter(&element.nodes, all, |force| force.tangents[lane], sum);
                } else {
                    // Forces are linear in the material, so a turned fibre needs no dual numbers.
                    let change = stiffness.map(|row| row.map(|entry| entry.tangents[lane]));
                    let own = element.geometry(&positions).forces(&change, &deformation);
                    numbering.scatter(&element.nodes, &own, |&force| force, sum);
                }
            }
        }
        sums
    }

    /// Solves the transposed equations, with the derivatives of the strain energy as their loads.
    fn solve_adjoint(&self) -> Adjoint {
        let mut sets = [unit_forces(&self.system)];
        for (load, traction) in sets[0].iter_mut().zip(&self.traction) {
            load[..2].copy_from_slice(&rate(traction));
        }
        self.system.solve(&mut sets, 0..6);
        let [of_states] = sets;
        let passed_on = self.system.loads_of_rates(&of_states).into_iter().zip(&self.traction);
        let mut sets =
            [passed_on.map(|(load, traction)| from_fn(|s| traction[s] - load[s])).collect()];
        self.system.solve(&mut sets, 0..6);
        let [of_rates] = sets;
        Adjoint { of_states, of_rates }
    }
}

fn lanes_with_tangents(numbers: impl Iterator<Item = Dual>) -> [bool; LANES] {
    numbers
        .fold([false; LANES], |moving, x| from_fn(|lane| moving[lane] | (x.tangents[lane] != 0.0)))
}

impl<'a> Variation<'a> {
    /// Solves for the change of the warping.
    pub fn solve(mut self) -> VariedWarping<'a> {
        if !self.loads.is_empty() {
            self.warping.system.solve_states(&mut self.loads);
        }
        VariedWarping { warping: self.warping, lanes: self.lanes, changes: self.loads }
    }
}

impl VariedWarping<'_> {
    /// An element's deformation per unit section force.
    pub fn deformation(&self, element: &Element<Dual>) -> Deformation<Dual> {
        self.warping.system.numbering.gather(&element.nodes, |row| {
            let mut states = self.warping.states[row].map(Dual::from);
            for (&lane, change) in self.lanes.iter().zip(&self.changes) {
                (0..6).for_each(|state| states[state].tangents[lane] = change[row][state]);
            }
            states
        })
    }
}
