//! The beam as straight Timoshenko elements with two Gauss points each.
//!
//! Along the arc length `s` of the reference line, with its tangent `t`, the section force `N` and
//! moment `M` balance the loads per length `f` and `m`. The section's 6x6 compliance `C` gives the
//! strain `γ` and the curvature `κ`, which add up to the displacement `u` and the rotation `θ`:
//!
//! ```text
//! dN/ds + f = 0             dM/ds + t × N + m = 0      N = M = 0 beyond the tip
//! (γ, κ) = C (N, M)
//! du/ds = γ + θ × t         dθ/ds = κ                  u = θ = 0 at the root
//! ```
//!
//! The `bernoulli` model is the same with the shear compliance removed. `section` gives `C` and the
//! inertia between nodes, and `sweep` integrates the equations.
//!
//! A Gauss point stands for half of its element. Its compliance, inertia, load and deformation are
//! those of that length, in the blade frame, so that a sum over the points is an integral over the
//! beam.

mod section;
pub mod sweep;

use bladewright_api::beam::{BeamNode, section_frame};
use bladewright_api::data::{Data, constants};
use bladewright_api::math::{Matrix3, Matrix6, add, norm, subtract};
use bladewright_api::{Error, Real, Result, impl_data};

use crate::mixed_products::between;
use crate::options::BeamOptions;
pub use section::Inertia;
use section::{Elasticity, blend, to_blade_frame};
use sweep::GAUSS_POINTS;

/// Two nodes closer than this fraction of the beam's length are one step in the properties.
const STEP_LENGTH: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    Timoshenko,
    /// Without shear deformation, and without the rotary inertia of bending.
    Bernoulli,
}

/// One Gauss point.
#[derive(Clone)]
pub struct GaussPoint<T> {
    pub position: [T; 3],
    /// The vector along half of the element, pointing outwards, m.
    pub span: [T; 3],
    /// The length of `span`, m.
    pub length: T,
    /// Maps the section forces to the deformation, which is the strain and curvature times
    /// `length`.
    pub compliance: Matrix6<T>,
    pub inertia: Inertia<T>,
}
impl_data!(GaussPoint { position, span, length, compliance, inertia });

#[derive(Clone)]
pub struct Mesh<T> {
    pub points: Vec<GaussPoint<T>>,
    /// For each node, the number of points between it and the root.
    pub starts: Vec<usize>,
    /// The section frame of each node.
    pub frames: Vec<Matrix3<T>>,
}
impl_data!(Mesh { points, starts, frames });

impl<T: Real> Mesh<T> {
    /// Cuts the intervals between the nodes into elements. When `T` carries tangents, `solved` is
    /// the mesh of the values, and intervals without tangents are copied from it.
    pub fn new(
        nodes: &[BeamNode<T>],
        options: BeamOptions,
        theory: Theory,
        solved: Option<&Mesh<f64>>,
    ) -> Result<Self> {
        let directions = directions(nodes)?;
        let elements = options.min_elements.div_ceil(directions.iter().flatten().count());
        let mut points = Vec::with_capacity(2 * elements * directions.len());
        let mut starts = vec![0];
        let mut previous_outer = None;
        for (index, direction) in directions.iter().enumerate() {
            let [inner, outer] = [&nodes[index], &nodes[index + 1]];
            let inner_elasticity = previous_outer.take();
            if let Some(mesh) = solved.filter(|_| is_constant(inner) && is_constant(outer)) {
                let same = &mesh.points[mesh.starts[index]..mesh.starts[index + 1]];
                points.extend(same.iter().map(constants::<T, GaussPoint<f64>>));
            } else if let Some(direction) = direction {
                let singular = || interval_error(index, "the stiffness matrix is singular");
                let near = inner_elasticity.or_else(|| Elasticity::new(&inner.stiffness));
                let (near, far) =
                    near.zip(Elasticity::new(&outer.stiffness)).ok_or_else(singular)?;
                let chord = subtract(&outer.position, &inner.position);
                let span = chord.map(|x| x / (2 * elements) as f64);
                let length = norm(&span);
                for fraction in fractions(2 * elements) {
                    let twist = inner.twist + (outer.twist - inner.twist) * fraction;
                    let frame = section_frame(*direction, twist);
                    let compliance = near
                        .compliance_towards(&far, fraction, options.stiffness_interpolation, theory)
                        .ok_or_else(singular)?;
                    let mass = blend(&inner.mass, &outer.mass, fraction);
                    points.push(GaussPoint {
                        position: between(&inner.position, &outer.position, fraction),
                        span,
                        length,
                        compliance: to_blade_frame(&compliance, &frame, length),
                        inertia: Inertia::new(&mass, &frame, length, theory),
                    });
                }
                previous_outer = Some(far);
            }
            starts.push(points.len());
        }
        Ok(Self { points, starts, frames: node_frames(nodes, &directions) })
    }

    /// The length of the reference line, m.
    pub fn length(&self) -> f64 {
        self.points.iter().map(|point| point.length.value()).sum()
    }
}

/// Where the points of an interval that has `count` of them lie, as fractions of it.
pub fn fractions(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |k| ((k / 2) as f64 + GAUSS_POINTS[k % 2]) / (count / 2) as f64)
}

/// Whether the data carries no tangents.
pub fn is_constant<T: Real>(data: &impl Data<T>) -> bool {
    let mut constant = true;
    data.visit_numbers(&mut |x| constant = constant && x.is_constant());
    constant
}

fn interval_error(index: usize, fault: &str) -> Error {
    Error::input(fault).at(format!("between beam nodes {} and {}", index + 1, index + 2))
}

/// The unit vector along each interval, or `None` where two nodes coincide to make a step.
fn directions<T: Real>(nodes: &[BeamNode<T>]) -> Result<Vec<Option<[T; 3]>>> {
    let chords = || nodes.windows(2).map(|pair| subtract(&pair[1].position, &pair[0].position));
    let total: f64 = chords().map(|chord| norm(&chord.map(Real::value))).sum();
    if total == 0.0 {
        return Err(Error::input("the beam has no length: all its nodes are at one position"));
    }
    let direction = |(index, chord): (usize, [T; 3])| {
        let length = norm(&chord);
        if length.value() <= STEP_LENGTH * total {
            return Ok(None);
        }
        // The section frame is undefined along -z.
        if chord[2].value() < -0.999 * length.value() {
            return Err(interval_error(index, "the line runs along -z; list nodes from the root"));
        }
        Ok(Some(chord.map(|x| x / length)))
    };
    chords().enumerate().map(direction).collect()
}

/// The section frame of each node. Its axis bisects the intervals on the node's two sides.
fn node_frames<T: Real>(nodes: &[BeamNode<T>], directions: &[Option<[T; 3]>]) -> Vec<Matrix3<T>> {
    let frame = |(index, node): (usize, &BeamNode<T>)| {
        let inner = directions[..index].iter().rev().flatten().next();
        let outer = directions[index..].iter().flatten().next();
        let sum = inner.into_iter().chain(outer).fold([T::ZERO; 3], |sum, side| add(&sum, side));
        let length = norm(&sum);
        section_frame(sum.map(|x| x / length), node.twist)
    };
    nodes.iter().enumerate().map(frame).collect()
}
