//! Labels each mode as flap, edge or torsion by its shape.
//!
//! Two modes of nearly the same frequency mix. If each were labelled by its largest share of
//! kinetic energy, both could get one label, and the other kind would lose a mode. So a mode is
//! labelled torsion only if no other mode holds more of its twisting shape. Edge modes are chosen
//! from the rest in the same way, and what remains is flap, unless it is mainly axial or shear.

use bladewright_api::beam::{ModeKind, section_frame};
use bladewright_api::math::{Matrix3, join, split};

use super::lanczos::{Vector, combine, eigenpairs};
use crate::mixed_products::{apply_transposed, scale};
use crate::timoshenko_element::Mesh;

/// The least share of a mode's kinetic energy that can give it the label torsion or edge.
const LEAST_SHARE: f64 = 0.2;
/// Two shapes are the same one if the square of their cosine exceeds this.
const SAME_SHAPE: f64 = 0.25;

/// The component of a displacement and rotation that is typical of a kind.
pub fn component(kind: ModeKind) -> usize {
    match kind {
        ModeKind::Flap => 0,
        ModeKind::Edge => 1,
        ModeKind::Torsion => 5,
        _ => 2,
    }
}

/// The axes of each point, which follow the reference line but not the twist.
pub struct Labeller(Vec<Matrix3>);

impl Labeller {
    pub fn new(mesh: &Mesh<f64>) -> Self {
        let axes = mesh.points.iter().map(|p| section_frame(scale(p.length.recip(), &p.span), 0.0));
        Self(axes.collect())
    }

    /// The kinds of the lowest modes, from their mass-weighted velocities. If these are not `all`
    /// the modes, the list ends before the first label that depends on higher modes.
    pub fn label(&self, velocities: &[Vector], all: bool) -> Vec<ModeKind> {
        let mut modes: Vec<Vector> = velocities.iter().map(|v| self.resolve(v)).collect();
        let mut kinds: Vec<ModeKind> = modes.iter().map(flap_or_other).collect();
        for kind in [ModeKind::Torsion, ModeKind::Edge] {
            for index in 0..modes.len() {
                match qualifies(kind, index, &modes, &kinds) {
                    Qualifies::No => {}
                    Qualifies::Undecided if !all => {
                        modes.truncate(index);
                        kinds.truncate(index);
                        break;
                    }
                    Qualifies::Yes | Qualifies::Undecided => kinds[index] = kind,
                }
            }
        }
        kinds
    }

    /// Recombines modes of one frequency into pure flap, edge and torsion modes. Any combination of
    /// such modes is itself a mode.
    pub fn separate(&self, equal: Vec<Vector>) -> Vec<Vector> {
        if equal.len() == 1 {
            return equal;
        }
        let local: Vec<Vector> = equal.iter().map(|v| self.resolve(v)).collect();
        let rank = |i: usize, j: usize| {
            let shared = |component| overlap(&local[i], &local[j], component);
            3.0 * shared(0) + 2.0 * shared(1) + shared(5)
        };
        eigenpairs(equal.len(), rank).iter().map(|(_, mix)| combine(&equal, mix)).collect()
    }

    fn resolve(&self, velocity: &Vector) -> Vector {
        let parts = self.0.iter().zip(velocity.iter().map(split));
        parts
            .map(|(axes, (linear, angular))| join(&apply_transposed(axes, &linear), &angular))
            .collect()
    }
}

/// The scalar product of one component of two modes. For a mode with itself, it is that component's
/// share of the kinetic energy.
fn overlap(a: &Vector, b: &Vector, component: usize) -> f64 {
    a.iter().zip(b).map(|(a, b)| a[component] * b[component]).sum()
}

/// The label of a mode that is neither torsion nor edge. The others are axial and shear modes.
fn flap_or_other(mode: &Vector) -> ModeKind {
    let [flap, axial, rock_x, rock_y] = [0, 2, 3, 4].map(|i| overlap(mode, mode, i));
    if flap > axial.max(rock_x + rock_y) { ModeKind::Flap } else { ModeKind::Other }
}

enum Qualifies {
    Yes,
    No,
    /// A mode beyond those known could hold more of the shape.
    Undecided,
}

/// Whether the mode at `index` is of this kind, given the labels so far.
fn qualifies(kind: ModeKind, index: usize, modes: &[Vector], kinds: &[ModeKind]) -> Qualifies {
    let product = |i: usize, j: usize| overlap(&modes[i], &modes[j], component(kind));
    let own = product(index, index);
    if own < LEAST_SHARE || kinds[index] == ModeKind::Torsion {
        return Qualifies::No;
    }
    // The modes are orthonormal and complete, so their shares of any shape add up to one.
    let mut remaining = 1.0;
    for other in 0..modes.len() {
        let share = product(index, other).powi(2) / own;
        let is_outranked = if kinds[other] == kind {
            share > SAME_SHAPE * product(other, other)
        } else {
            other != index && kinds[other] != ModeKind::Torsion && share > own
        };
        if is_outranked {
            return Qualifies::No;
        }
        remaining -= share;
        if other >= index && remaining < own {
            return Qualifies::Yes;
        }
    }
    Qualifies::Undecided
}
