//! A blade as a sum of modes, about the steady state of one load case.
//!
//! The deflection is `u_res + Σ u_i q_i`. The mode shapes `u_i` are those at the mean rotor speed
//! and pitch, so their frequencies `ω_i` include the structural model's own centrifugal stiffening.
//! The constant residual `u_res` is the part of that model's static deflection which the modes
//! miss:
//!
//! ```text
//! q_i,static = (∫ p·u_i ds + Ω² C_i) / ω_i²,   u_res = u_static - Σ u_i q_i,static
//! ```
//!
//! `p` is the mean air load per length, and `Ω² C_i` the centrifugal modal force. The mean
//! deflection therefore stays that of the structural model, even if it is nonlinear.

use std::f64::consts::{PI, TAU};

use bladewright_api::aero::{Deformation, Rotor};
use bladewright_api::beam::{BeamNode, Mode, ModeKind, section_frame};
use bladewright_api::math::{
    Vector3, add_scaled, apply, cross, dot, field_dot, norm, rotation, scale, split, subtract,
    superpose, unit,
};

use crate::inertia::{Coupling, LumpedMass, Participation};

const KINDS: [ModeKind; 3] = [ModeKind::Flap, ModeKind::Edge, ModeKind::Torsion];
/// The upper limit of any mode's damping ratio.
pub(crate) const MAX_DAMPING: f64 = 0.5;

/// What a [`ModalBlade`] is made from.
pub struct BladeDescription<'a> {
    /// The nodes of the beam, from root to tip.
    pub nodes: &'a [BeamNode],
    /// The modes under `spin`, by ascending frequency. Without any the blade is rigid.
    pub modes: &'a [Mode],
    /// The mean angular velocity in the blade frame, rad/s.
    pub spin: [f64; 3],
    /// The damping ratio of the first flap, edge and torsion mode. Higher modes of each kind have
    /// more, in proportion to their frequency.
    pub damping: [f64; 3],
    /// For each node, the aerodynamic stations and weights from which its load per length is
    /// summed.
    pub load_shares: &'a [Vec<(usize, f64)>],
    /// For each station and then the tip, the two nodes and weights from which its motion is
    /// interpolated.
    pub motion_shares: &'a [[(usize, f64); 2]],
    /// The static solution that the run starts from. Without one it starts undeformed.
    pub equilibrium: Option<Equilibrium<'a>>,
}

/// A static solution under the mean rotation, without gravity.
pub struct Equilibrium<'a> {
    /// The force and moment per length at each node.
    pub loads: &'a [[f64; 6]],
    /// The displacement and rotation of each node.
    pub displacements: &'a [[f64; 6]],
    /// The deformation at each station and the tip, in the coned frame.
    pub deformation: &'a [Deformation],
    /// The pitch, rad.
    pub pitch: f64,
}

/// A deflected shape in the blade frame.
pub(crate) struct Shape {
    /// The displacement and rotation of each node's centre of mass.
    pub masses: Vec<[f64; 6]>,
    /// The displacement and the twist towards feather of each station and the tip.
    pub stations: Vec<[f64; 4]>,
}

/// One mode of the blade, scaled to a modal mass of one.
pub(crate) struct BladeMode {
    pub kind: ModeKind,
    /// The angular frequency, rad/s.
    pub frequency: f64,
    /// The damping ratio.
    pub damping: f64,
    pub shape: Shape,
    /// At each station, the modal force per unit of force per length and of nose-up moment per
    /// length.
    pub weights: Vec<[f64; 4]>,
    pub participation: Participation,
    /// The modal coordinate in the static solution.
    pub steady: f64,
}

/// A blade as a sum of modes.
pub struct ModalBlade {
    pub(crate) masses: Vec<LumpedMass>,
    pub(crate) modes: Vec<BladeMode>,
    /// The coupling of each pair of modes, by rows, with the stiffness `K0` that the frequencies
    /// include.
    pub(crate) couplings: Vec<(Coupling, f64)>,
    /// The static deflection that the modes cannot represent, `u_res`.
    pub(crate) residual: Shape,
    pub(crate) load_shares: Vec<Vec<(usize, f64)>>,
}

impl ModalBlade {
    /// Computes the blade's mass integrals, and its modal coordinates in the static solution.
    pub fn new(given: &BladeDescription) -> Self {
        let masses = masses(given.nodes);
        let modes = given.modes.iter().map(|mode| BladeMode::new(given, &masses, mode)).collect();
        let pairs = given.modes.iter().flat_map(|a| given.modes.iter().map(move |b| (a, b)));
        let couplings = pairs.map(|(a, b)| {
            let coupling = Coupling::new(&masses, &a.shape, &b.shape);
            let mean_stiffness = coupling.stiffness(&given.spin);
            (coupling, mean_stiffness)
        });
        let mut blade = Self {
            couplings: couplings.collect(),
            residual: Shape {
                masses: vec![[0.0; 6]; masses.len()],
                stations: vec![[0.0; 4]; given.motion_shares.len()],
            },
            load_shares: given.load_shares.into(),
            masses,
            modes,
        };
        if let Some(equilibrium) = &given.equilibrium {
            blade.set_equilibrium(given, equilibrium);
        }
        blade
    }

    /// Splits the static deflection into modal coordinates and the residual.
    fn set_equilibrium(&mut self, given: &BladeDescription, equilibrium: &Equilibrium) {
        let to_blade = rotation(2, equilibrium.pitch);
        let at_station = |moved: &Deformation| {
            let [x, y, z] = apply(&to_blade, &moved.displacement);
            [x, y, z, moved.twist]
        };
        let nodes = self.masses.iter().zip(equilibrium.displacements);
        self.residual = Shape {
            masses: nodes.map(|(body, motion)| body.at_centre(motion)).collect(),
            stations: equilibrium.deformation.iter().map(at_station).collect(),
        };
        let loads = self.masses.iter().zip(equilibrium.loads);
        let loads: Vec<_> = loads.map(|(body, &load)| scale(body.length, &load)).collect();
        let speed = norm(&given.spin);
        let shaft = scale(speed.max(f64::MIN_POSITIVE).recip(), &given.spin);
        for (mode, solved) in self.modes.iter_mut().zip(given.modes) {
            let centrifugal = speed * speed * mode.participation.centrifugal(&shaft);
            mode.steady = (field_dot(&loads, &solved.shape) + centrifugal) / mode.frequency.powi(2);
            superpose(&mut self.residual.masses, -mode.steady, &mode.shape.masses);
            superpose(&mut self.residual.stations, -mode.steady, &mode.shape.stations);
        }
    }

    /// The moment of inertia about the unit vector `shaft` through the rotor centre, kg m².
    pub fn inertia(&self, shaft: &[f64; 3]) -> f64 {
        let of = |body: &LumpedMass| {
            let arm = cross(shaft, &body.centre());
            body.mass * dot(&arm, &arm) + dot(shaft, &apply(&body.tensor, shaft))
        };
        self.masses.iter().map(of).sum()
    }

    /// The first moment of mass about the rotor centre, kg m.
    pub(crate) fn first_moment(&self) -> Vector3 {
        self.masses.iter().fold([0.0; 3], |sum, body| add_scaled(&sum, body.mass, &body.centre()))
    }

    /// The modal coordinates that displace the tip by `tip[0]` in the first flap mode and by
    /// `tip[1]` in the first edge mode, m, and twist it by `tip[2]` in the first torsion mode, rad.
    pub(crate) fn initial_offsets(&self, tip: [f64; 3]) -> Vec<f64> {
        let mut coordinates = vec![0.0; self.modes.len()];
        for ((kind, component), tip) in KINDS.into_iter().zip([0, 1, 3]).zip(tip) {
            let first = self.modes.iter().position(|mode| mode.kind == kind && tip != 0.0);
            if let Some(j) = first {
                let shape = self.modes[j].shape.stations.last();
                coordinates[j] = shape.map_or(0.0, |shape| tip / shape[component]);
            }
        }
        coordinates
    }
}

impl BladeMode {
    fn new(given: &BladeDescription, masses: &[LumpedMass], mode: &Mode) -> Self {
        // The displacement of a node, and its rotation about the blade's local axis.
        let at = |k: usize| {
            let [x, y, z] = split(&mode.shape[k]).0;
            [x, y, z, dot(&split(&mode.shape[k]).1, &masses[k].axes[2])]
        };
        let at_station = |shares: &[(usize, f64); 2]| {
            let [x, y, z, turn] =
                shares.iter().fold([0.0; 4], |sum, &(k, w)| add_scaled(&sum, w, &at(k)));
            [x, y, z, -turn]
        };
        let mut weights = vec![[0.0; 4]; given.motion_shares.len() - 1];
        for (k, shares) in given.load_shares.iter().enumerate() {
            for &(station, share) in shares {
                weights[station] = add_scaled(&weights[station], share * masses[k].length, &at(k));
            }
        }
        let first = given.modes.iter().find(|other| other.kind == mode.kind).unwrap_or(mode);
        let ratio = given.damping[KINDS.iter().position(|&kind| kind == mode.kind).unwrap_or(0)];
        Self {
            kind: mode.kind,
            frequency: TAU * mode.frequency,
            damping: (ratio * mode.frequency / first.frequency).min(MAX_DAMPING),
            shape: Shape {
                masses: masses.iter().zip(&*mode.shape).map(|(b, m)| b.at_centre(m)).collect(),
                stations: given.motion_shares.iter().map(at_station).collect(),
            },
            weights,
            participation: Participation::new(masses, &mode.shape),
            steady: 0.0,
        }
    }

    /// An estimate of the mode's aerodynamic damping, 1/s, from thin-airfoil theory in attached
    /// flow:
    ///
    /// ```text
    /// d = ∫ π ρ W c (u_x² + c² θ² / 8) ds
    /// ```
    ///
    /// `ρ` is the air's density, `W` the relative speed without induction, and `c` the chord. `u_x`
    /// is the mode's flapwise displacement and `θ` its twist. The estimate only stabilises the
    /// integration, and adds no damping to the equations.
    pub fn air_damping(&self, rotor: &Rotor, density: f64, wind: f64, speed: f64) -> f64 {
        let strips = rotor.stations.iter().zip(&self.shape.stations).zip(&self.weights);
        let each = strips.map(|((station, shape), weight)| {
            let lift = PI * density * wind.hypot(speed * station.position[2]) * station.chord;
            lift * (shape[0] * weight[0] - 0.125 * station.chord.powi(2) * shape[3] * weight[3])
        });
        each.sum::<f64>().max(0.0)
    }
}

/// Lumps the blade's mass at its nodes. Each takes half of the element on either side.
fn masses(nodes: &[BeamNode]) -> Vec<LumpedMass> {
    let body = |(k, node): (usize, &BeamNode)| {
        let from_here = |other: &BeamNode| subtract(&other.position, &node.position);
        let neighbours = [&nodes[k.saturating_sub(1)], &nodes[(k + 1).min(nodes.len() - 1)]];
        let lengths = neighbours.map(|other| 0.5 * norm(&from_here(other)));
        // Two nodes at one position describe a step, so the tangent comes from the nearest distinct
        // nodes.
        let apart = |chord: &Vector3| norm(chord) > 0.0;
        let inner = nodes[..k].iter().rev().map(from_here).find(apart).unwrap_or_default();
        let outer = nodes[k..].iter().map(from_here).find(apart).unwrap_or_default();
        let along = subtract(&outer, &inner);
        LumpedMass::new(node, section_frame(unit(&along), node.twist), lengths)
    };
    nodes.iter().enumerate().map(body).collect()
}
