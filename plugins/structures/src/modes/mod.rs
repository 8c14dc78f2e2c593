//! The natural modes of the undeformed beam, with centrifugal stiffening but without Coriolis
//! forces.
//!
//! Write the mass matrix as `M = L Lᵀ`, and let the flexibility `G` map loads to displacements. A
//! mode of shape `u` and angular frequency `ω` satisfies `u = ω² G M u`, which is the symmetric
//! eigenproblem
//!
//! ```text
//! Lᵀ G L v = v / ω²,      v = Lᵀ u.
//! ```
//!
//! The eigenvector `v` is called a mass-weighted velocity, because the squares of its entries are
//! shares of the kinetic energy. Nothing in this form becomes infinite when an inertia or a
//! compliance is zero. `lanczos` finds the largest eigenvalues, and `label` names each mode flap,
//! edge or torsion.

mod label;
mod lanczos;

use std::f64::consts::TAU;
use std::sync::Arc;

use bladewright_api::beam::{Mode, ModeKind, Spin};
use bladewright_api::data::constants;
use bladewright_api::math::{add, dot, field_dot, join, split, subtract};
use bladewright_api::{Dual, Real, Result, make};

use crate::centrifugal_stiffness::CentrifugalStiffness;
use crate::mixed_products::{Factor, apply, apply_transposed, cross, scale};
use crate::timoshenko_element::Mesh;
use crate::tolerance::TOLERANCE;
use label::{Labeller, component};
use lanczos::{Lanczos, Vector};

/// In the order of `mode_counts`.
const KINDS: [ModeKind; 3] = [ModeKind::Flap, ModeKind::Edge, ModeKind::Torsion];
/// Eigenvalues closer than this fraction count as equal.
const EQUAL: f64 = 1e-9;
/// The most Lanczos vectors, enough for some 300 modes.
const MOST_VECTORS: usize = 500;

/// The modes that were asked for, by ascending frequency.
pub struct Modes(Vec<SolvedMode>);

struct SolvedMode {
    mode: Mode,
    velocity: Vector,
    /// The elastic section forces under the inertia loads of `velocity`.
    forces: Vector,
}

impl Modes {
    pub fn find(mesh: &Mesh<f64>, spin: &Spin, mut counts: [usize; 3]) -> Result<Self> {
        if mesh.points.iter().all(|point| point.inertia.rotary_root.iter().all(|r| r[2] == 0.0)) {
            // Without polar inertia, a search for torsion would run through every mode in vain.
            counts[2] = 0;
        }
        if counts == [0; 3] {
            return Ok(Self(Vec::new()));
        }
        let beam = VibratingBeam { mesh, stiffening: CentrifugalStiffness::new(mesh, spin) };
        let labeller = Labeller::new(mesh);
        let mut lanczos =
            Lanczos::new(|velocity| beam.apply_operator(velocity), mesh.points.len())?;
        let wanted: usize = counts.iter().map(|&count| count.min(MOST_VECTORS)).sum();
        let mut size = 14 + 2 * wanted;
        loop {
            lanczos.grow(size.min(MOST_VECTORS))?;
            let last = lanczos.is_exhausted() || size >= MOST_VECTORS;
            let mut velocities = Vec::new();
            for equal in lanczos.converged().chunk_by(|a, b| a.0 - b.0 <= EQUAL * a.0) {
                let mixed = equal.iter().map(|pair| lanczos.vector(&pair.1)).collect();
                velocities.extend(labeller.separate(mixed));
            }
            let kinds = labeller.label(&velocities, last);
            let mut missing = counts;
            let mut chosen = Vec::new();
            for (velocity, kind) in velocities.into_iter().zip(kinds) {
                if let Some(k) = KINDS.iter().position(|&k| k == kind).filter(|&k| missing[k] > 0) {
                    missing[k] -= 1;
                    chosen.push((velocity, kind));
                }
            }
            if missing == [0; 3] || last {
                let described = chosen.into_iter().map(|(v, kind)| beam.solved_mode(v, kind));
                let mut found = described.collect::<Result<Vec<_>>>()?;
                found.sort_by(|a, b| a.mode.frequency.total_cmp(&b.mode.frequency));
                return Ok(Self(found));
            }
            size += size / 3;
        }
    }

    pub fn solved(&self) -> Vec<Mode> {
        self.0.iter().map(|found| found.mode.clone()).collect()
    }

    /// Says which kinds have fewer modes than were asked for.
    pub fn notes(&self, counts: [usize; 3]) -> impl Iterator<Item = String> {
        let causes = [
            ("flapwise", "check the mass, or raise min_elements"),
            ("edgewise", "check the mass, or raise min_elements"),
            ("torsion", "check that the sections have polar inertia, or raise min_elements"),
        ];
        causes.into_iter().enumerate().filter_map(move |(k, (name, advice))| {
            let found = self.0.iter().filter(|found| found.mode.kind == KINDS[k]).count();
            let wanted = counts[k];
            (found < wanted).then(|| {
                format!("the beam has {found} of the {wanted} {name} modes asked for; {advice}")
            })
        })
    }

    /// The modes with the tangents of their frequencies.
    ///
    /// The eigenvalue `1/ω²` equals twice the work of the inertia loads minus twice the stored
    /// energy. That expression is stationary in the eigenvector and in the elastic forces, so it is
    /// differentiated with both held fixed.
    pub fn tangents(&self, mesh: &Mesh<Dual>, spin: &Spin<Dual>) -> Vec<Mode<Dual>> {
        let stiffening =
            if self.0.is_empty() { None } else { CentrifugalStiffness::new(mesh, spin) };
        let differentiate = |found: &SolvedMode| {
            let loads = inertia_loads::<Dual>(mesh, &constants(&found.velocity));
            let demand = mesh.section_forces(&loads, &[]).points;
            let deformations: Vec<[Dual; 6]> = (mesh.points.iter().zip(&found.forces))
                .map(|(point, f)| point.compliance.each_ref().map(|row| weighted(row, f)))
                .collect();
            let mut eigenvalue = Dual::ZERO;
            for ((demand, forces), deformation) in
                demand.iter().zip(&found.forces).zip(&deformations)
            {
                eigenvalue += dot(demand, deformation) * 2.0 - weighted(deformation, forces);
            }
            if let Some(stiffening) = &stiffening {
                let motion = mesh.displacements(&deformations);
                let resistance = stiffening.resistance(mesh, &deformations, &motion).points;
                eigenvalue -= resistance.iter().zip(&deformations).map(|(r, d)| dot(r, d)).sum();
            }
            let mut mode: Mode<Dual> = constants(&found.mode);
            mode.frequency = frequency(eigenvalue);
            mode
        };
        self.0.iter().map(differentiate).collect()
    }
}

fn weighted(terms: &[Dual; 6], weights: &[f64; 6]) -> Dual {
    (1..6).fold(terms[0] * weights[0], |sum, i| sum + terms[i] * weights[i])
}

/// The frequency in Hz, from the eigenvalue `1/ω²`.
fn frequency<T: Real>(eigenvalue: T) -> T {
    (eigenvalue.sqrt() * TAU).recip()
}

/// `L` times a mass-weighted velocity.
fn inertia_loads<T: Factor<T>>(mesh: &Mesh<T>, velocity: &[[T; 6]]) -> Vec<[T; 6]> {
    let loads = mesh.points.iter().zip(velocity).map(|(point, velocity)| {
        let (body, (linear, angular)) = (&point.inertia, split(velocity));
        let force = scale(body.mass.sqrt(), &linear);
        join(&force, &add(&cross(&body.offset, &force), &apply(&body.rotary_root, &angular)))
    });
    loads.collect()
}

struct VibratingBeam<'a> {
    mesh: &'a Mesh<f64>,
    stiffening: Option<CentrifugalStiffness<f64>>,
}

impl VibratingBeam<'_> {
    fn elastic_forces(&self, loads: &[[f64; 6]]) -> Result<Vector> {
        let demand = self.mesh.section_forces(loads, &[]).points;
        match &self.stiffening {
            Some(stiffening) => stiffening.balance(self.mesh, demand, 0.1 * TOLERANCE),
            None => Ok(demand),
        }
    }

    /// `Lᵀ G L` times a mass-weighted velocity.
    fn apply_operator(&self, velocity: &[[f64; 6]]) -> Result<Vector> {
        let forces = self.elastic_forces(&inertia_loads(self.mesh, velocity))?;
        let mut motion = self.mesh.displacements(&self.mesh.deformations(&forces)).points;
        for (motion, point) in motion.iter_mut().zip(&self.mesh.points) {
            let (body, (shift, turn)) = (&point.inertia, split(motion));
            let linear = scale(body.mass.sqrt(), &subtract(&shift, &cross(&body.offset, &turn)));
            *motion = join(&linear, &apply_transposed(&body.rotary_root, &turn));
        }
        Ok(motion)
    }

    fn solved_mode(&self, velocity: Vector, kind: ModeKind) -> Result<SolvedMode> {
        let loads = inertia_loads(self.mesh, &velocity);
        let forces = self.elastic_forces(&loads)?;
        let motion = self.mesh.displacements(&self.mesh.deformations(&forces));
        let eigenvalue = field_dot(&loads, &motion.points);
        // The sign is chosen so that the tip moves along +x or +y, or turns about +z.
        let sign = motion.nodes.last().map_or(1.0, |tip| tip[component(kind)].signum());
        let shape = motion.nodes.iter().map(|node| scale(sign / eigenvalue, node)).collect();
        let mode = make!(Mode { frequency: frequency(eigenvalue), kind, shape: Arc::new(shape) });
        Ok(SolvedMode { mode, velocity, forces })
    }
}
