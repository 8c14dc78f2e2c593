//! Static deflections by linear beam theory.
//!
//! At rest, the section forces follow from the loads on the undeformed beam, and the displacements
//! from those (see `timoshenko_element`). On a turning rotor, part of the load is carried by
//! centrifugal stiffening instead, and the elastic section forces `S` solve
//!
//! ```text
//! S + resistance(S) = demand
//! ```
//!
//! where `demand` is the section forces that balance the loads, and `centrifugal_stiffness` gives
//! the resistance.

use bladewright_api::beam::{BeamInput, BeamLoads, Deflection};
use bladewright_api::data::constants;
use bladewright_api::math::{add, norm, split, subtract};
use bladewright_api::{Dual, Real, Result, make};

use crate::analysis::Statics;
use crate::centrifugal_stiffness::CentrifugalStiffness;
use crate::check::case_name;
use crate::loads::{applied, weight, work};
use crate::mixed_products::{Factor, resolve};
use crate::timoshenko_element::Mesh;
use crate::timoshenko_element::sweep::Field;
use crate::tolerance::{TANGENT_TOLERANCE, TOLERANCE};

/// A uniform cantilever that deflects by this fraction of its length is off by 1 % in linear theory.
const VALID_DEFLECTION: f64 = 0.1;
/// The rotation up to which linear theory is trusted, deg. Its sine is 2 % short of the angle.
const VALID_ROTATION: f64 = 20.0;

/// One solved load case.
pub struct Linear {
    stiffening: Option<CentrifugalStiffness<f64>>,
    /// The elastic section forces at the points.
    forces: Vec<[f64; 6]>,
}

impl Statics for Linear {
    fn solve(mesh: &Mesh<f64>, case: &BeamLoads) -> Result<(Self, Deflection)> {
        let stiffening = CentrifugalStiffness::new(mesh, &case.spin);
        let loaded = LoadedBeam::new(mesh, stiffening.as_ref(), case);
        let demand = loaded.demand.points.clone();
        let forces = match &stiffening {
            Some(stiffening) => stiffening.balance(mesh, demand, TOLERANCE)?,
            None => demand,
        };
        let deflection = loaded.deflection(&forces);
        Ok((Self { stiffening, forces }, deflection))
    }

    fn load_tangents(&self, mesh: &Mesh<f64>, case: &BeamLoads<Dual>) -> Result<Deflection<Dual>> {
        let loaded = LoadedBeam::new(mesh, self.stiffening.as_ref(), case);
        Ok(loaded.deflection(&self.rebalance(mesh, loaded.demand.points.clone())?))
    }

    fn tangents(
        &self,
        solved: &Mesh<f64>,
        mesh: &Mesh<Dual>,
        case: &BeamLoads<Dual>,
    ) -> Result<Deflection<Dual>> {
        let stiffening = CentrifugalStiffness::new(mesh, &case.spin);
        let loaded = LoadedBeam::new(mesh, stiffening.as_ref(), case);
        let mut demand = loaded.demand.points.clone();
        if let Some(stiffening) = &stiffening {
            let deformations = mesh.deformations::<Dual>(&constants(&self.forces));
            let motion = mesh.displacements(&deformations);
            let resistance = stiffening.resistance(mesh, &deformations, &motion);
            demand.iter_mut().zip(&resistance.points).for_each(|(d, r)| *d = subtract(d, r));
        }
        Ok(loaded.deflection(&self.rebalance(solved, demand)?))
    }

    fn note(input: &BeamInput, mesh: &Mesh<f64>, cases: &[Deflection]) -> Option<String> {
        let length = mesh.length();
        let extent = |case: &Deflection| {
            case.displacements.iter().map(split).fold((0.0_f64, 0.0_f64), |most, (shift, turn)| {
                (most.0.max(norm(&shift) / length), most.1.max(norm(&turn).to_degrees()))
            })
        };
        let excess =
            |(shift, turn): (f64, f64)| (shift / VALID_DEFLECTION).max(turn / VALID_ROTATION);
        let (index, (shift, turn)) = (cases.iter().map(extent).enumerate())
            .filter(|case| excess(case.1) > 1.0)
            .max_by(|a, b| excess(a.1).total_cmp(&excess(b.1)))?;
        Some(format!(
            "{}: the beam deflects by {:.0} % of its length and turns by {turn:.0} deg, and linear \
             theory holds to {:.0} % and {VALID_ROTATION} deg; try the structure model \"nonlinear\"",
            case_name(input, index),
            100.0 * shift,
            100.0 * VALID_DEFLECTION,
        ))
    }
}

impl Linear {
    /// The solved forces, with the tangents that balance those of `demand`.
    fn rebalance(&self, mesh: &Mesh<f64>, mut demand: Vec<[Dual; 6]>) -> Result<Vec<[Dual; 6]>> {
        let Some(stiffening) = &self.stiffening else { return Ok(demand) };
        demand.as_flattened_mut().iter_mut().for_each(|x| x.value = 0.0);
        let mut forces = stiffening.balance(mesh, demand, TANGENT_TOLERANCE)?;
        for (force, &value) in forces.as_flattened_mut().iter_mut().zip(self.forces.as_flattened())
        {
            force.value = value;
        }
        Ok(forces)
    }
}

/// The undeformed beam under one load case.
struct LoadedBeam<'a, C, V> {
    mesh: &'a Mesh<C>,
    stiffening: Option<&'a CentrifugalStiffness<C>>,
    concentrated: &'a [[V; 6]],
    /// All other loads, at the points.
    loads: Vec<[V; 6]>,
    /// The section forces that balance the loads.
    demand: Field<V>,
}

impl<'a, C: Factor<V>, V: Real> LoadedBeam<'a, C, V> {
    fn new(
        mesh: &'a Mesh<C>,
        stiffening: Option<&'a CentrifugalStiffness<C>>,
        case: &'a BeamLoads<V>,
    ) -> Self {
        let mut loads = applied(mesh, case);
        for (k, load) in loads.iter_mut().enumerate() {
            *load = add(load, &weight(&mesh.points[k], &case.gravity));
            if let Some(stiffening) = stiffening {
                *load = add(load, &stiffening.loads[k].map(C::lift));
            }
        }
        let demand = mesh.section_forces(&loads, &case.concentrated);
        Self { mesh, stiffening, concentrated: &case.concentrated, loads, demand }
    }

    /// The displacements, section forces and compliance, given the elastic section forces at the
    /// points.
    fn deflection(&self, elastic: &[[V; 6]]) -> Deflection<V> {
        let deformations = self.mesh.deformations(elastic);
        let motion = self.mesh.displacements(&deformations);
        let mut forces = self.demand.nodes.clone();
        if let Some(stiffening) = self.stiffening {
            let resistance = stiffening.resistance_at_nodes(self.mesh, &deformations, &motion);
            forces.iter_mut().zip(&resistance).for_each(|(f, r)| *f = subtract(f, r));
        }
        forces.iter_mut().zip(&self.mesh.frames).for_each(|(f, frame)| *f = resolve(frame, f));
        let compliance = work(&self.loads, self.concentrated, &motion);
        make!(Deflection { displacements: motion.nodes, forces, compliance })
    }
}
