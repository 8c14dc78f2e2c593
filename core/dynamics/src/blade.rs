//! A blade in modal form, about the steady state of one load case.
//!
//! The modes are those under the mean rotation, so they hold the structural model's own stiffening.
//! What they miss of that model's static deflection under the mean loads is added as a constant.

use std::f64::consts::{PI, TAU};

use bladewright_api::aero::{Deformation, Rotor};
use bladewright_api::beam::{BeamNode, Mode, ModeKind, section_frame};
use bladewright_api::math::{
    Vector3, add_scaled, apply, cross, dot, field_dot, norm, rotation, scale, split, subtract,
    superpose, unit,
};

use crate::inertia::{Body, Coupling, Participation};

const KINDS: [ModeKind; 3] = [ModeKind::Flap, ModeKind::Edge, ModeKind::Torsion];
/// The damping ratio at which that of the higher modes stops growing.
pub(crate) const MOST_DAMPING: f64 = 0.5;

/// What a [`ModalBlade`] is made from.
pub struct BladeDescription<'a> {
    /// The nodes of the beam, from root to tip.
    pub nodes: &'a [BeamNode],
    /// The modes under `spin`, by ascending frequency. Without any the blade is rigid.
    pub modes: &'a [Mode],
    /// The mean angular velocity in the blade frame, rad/s.
    pub spin: [f64; 3],
    /// The damping ratio of the first flap, edge and torsion mode. It grows with the frequency.
    pub damping: [f64; 3],
    /// For each node, the aerodynamic stations whose load per length it takes, with their weights.
    pub load_shares: &'a [Vec<(usize, f64)>],
    /// For each station and then the tip, the two nodes whose motion it takes, with their weights.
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
    pub bodies: Vec<[f64; 6]>,
    /// The displacement and the twist towards feather of each station and the tip.
    pub stations: Vec<[f64; 4]>,
}

pub(crate) struct BladeMode {
    pub kind: ModeKind,
    /// Rad/s.
    pub frequency: f64,
    pub damping: f64,
    pub shape: Shape,
    /// The modal force per force and nose-up moment per length at each station.
    pub weights: Vec<[f64; 4]>,
    pub participation: Participation,
    /// The coordinate in the static solution.
    pub steady: f64,
}

/// A blade as a sum of modes.
pub struct ModalBlade {
    pub(crate) bodies: Vec<Body>,
    pub(crate) modes: Vec<BladeMode>,
    /// Of each pair of modes by rows, with the stiffness that their frequencies already hold.
    pub(crate) couplings: Vec<(Coupling, f64)>,
    /// The static deflection that the modes do not hold.
    pub(crate) residual: Shape,
    pub(crate) load_shares: Vec<Vec<(usize, f64)>>,
}

impl ModalBlade {
    /// Works out the blade's modal integrals.
    pub fn new(given: &BladeDescription) -> Self {
        let bodies = bodies(given.nodes);
        let modes = given.modes.iter().map(|mode| BladeMode::new(given, &bodies, mode)).collect();
        let pairs = given.modes.iter().flat_map(|a| given.modes.iter().map(move |b| (a, b)));
        let couplings = pairs.map(|(a, b)| {
            let coupling = Coupling::new(&bodies, &a.shape, &b.shape);
            let held = coupling.stiffness(&given.spin);
            (coupling, held)
        });
        let mut blade = Self {
            couplings: couplings.collect(),
            residual: Shape {
                bodies: vec![[0.0; 6]; bodies.len()],
                stations: vec![[0.0; 4]; given.motion_shares.len()],
            },
            load_shares: given.load_shares.into(),
            bodies,
            modes,
        };
        if let Some(equilibrium) = &given.equilibrium {
            blade.settle(given, equilibrium);
        }
        blade
    }

    fn settle(&mut self, given: &BladeDescription, equilibrium: &Equilibrium) {
        let to_blade = rotation(2, equilibrium.pitch);
        let at_station = |moved: &Deformation| {
            let [x, y, z] = apply(&to_blade, &moved.displacement);
            [x, y, z, moved.twist]
        };
        let nodes = self.bodies.iter().zip(equilibrium.displacements);
        self.residual = Shape {
            bodies: nodes.map(|(body, motion)| body.at_centre(motion)).collect(),
            stations: equilibrium.deformation.iter().map(at_station).collect(),
        };
        let loads = self.bodies.iter().zip(equilibrium.loads);
        let loads: Vec<_> = loads.map(|(body, &load)| scale(body.length, &load)).collect();
        let speed = norm(&given.spin);
        let shaft = scale(speed.max(f64::MIN_POSITIVE).recip(), &given.spin);
        for (mode, solved) in self.modes.iter_mut().zip(given.modes) {
            let centrifugal = speed * speed * mode.participation.centrifugal(&shaft);
            mode.steady = (field_dot(&loads, &solved.shape) + centrifugal) / mode.frequency.powi(2);
            superpose(&mut self.residual.bodies, -mode.steady, &mode.shape.bodies);
            superpose(&mut self.residual.stations, -mode.steady, &mode.shape.stations);
        }
    }

    /// The moment of inertia about the unit vector `shaft` through the rotor centre, kg m².
    pub fn inertia(&self, shaft: &[f64; 3]) -> f64 {
        let of = |body: &Body| {
            let arm = cross(shaft, &body.centre());
            body.mass * dot(&arm, &arm) + dot(shaft, &apply(&body.tensor, shaft))
        };
        self.bodies.iter().map(of).sum()
    }

    /// The mass times the position of its centre, kg m.
    pub(crate) fn first_moment(&self) -> Vector3 {
        self.bodies.iter().fold([0.0; 3], |sum, body| add_scaled(&sum, body.mass, &body.centre()))
    }

    /// The coordinate that each mode is given to put the tip of the first flap, edge and torsion
    /// mode at these displacements, m, and this twist, rad.
    pub(crate) fn plucked(&self, tip: [f64; 3]) -> Vec<f64> {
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
    fn new(given: &BladeDescription, bodies: &[Body], mode: &Mode) -> Self {
        // The displacement of a node, and its turn about its axis.
        let at = |k: usize| {
            let [x, y, z] = split(&mode.shape[k]).0;
            [x, y, z, dot(&split(&mode.shape[k]).1, &bodies[k].axes[2])]
        };
        let at_station = |shares: &[(usize, f64); 2]| {
            let [x, y, z, turn] =
                shares.iter().fold([0.0; 4], |sum, &(k, w)| add_scaled(&sum, w, &at(k)));
            [x, y, z, -turn]
        };
        let mut weights = vec![[0.0; 4]; given.motion_shares.len() - 1];
        for (k, shares) in given.load_shares.iter().enumerate() {
            for &(station, share) in shares {
                weights[station] = add_scaled(&weights[station], share * bodies[k].length, &at(k));
            }
        }
        let first = given.modes.iter().find(|other| other.kind == mode.kind).unwrap_or(mode);
        let ratio = given.damping[KINDS.iter().position(|&kind| kind == mode.kind).unwrap_or(0)];
        Self {
            kind: mode.kind,
            frequency: TAU * mode.frequency,
            damping: (ratio * mode.frequency / first.frequency).min(MOST_DAMPING),
            shape: Shape {
                bodies: bodies.iter().zip(&*mode.shape).map(|(b, m)| b.at_centre(m)).collect(),
                stations: given.motion_shares.iter().map(at_station).collect(),
            },
            weights,
            participation: Participation::new(bodies, &mode.shape),
            steady: 0.0,
        }
    }

    /// The damping of thin airfoils in attached flow, 1/s: of heaving by lift, and of twisting by
    /// the moment of the pitch rate.
    pub fn air_damping(&self, rotor: &Rotor, density: f64, wind: f64, speed: f64) -> f64 {
        let strips = rotor.stations.iter().zip(&self.shape.stations).zip(&self.weights);
        let each = strips.map(|((station, shape), weight)| {
            let lift = PI * density * wind.hypot(speed * station.position[2]) * station.chord;
            lift * (shape[0] * weight[0] - 0.125 * station.chord.powi(2) * shape[3] * weight[3])
        });
        each.sum::<f64>().max(0.0)
    }
}

fn bodies(nodes: &[BeamNode]) -> Vec<Body> {
    let body = |(k, node): (usize, &BeamNode)| {
        let from_here = |other: &BeamNode| subtract(&other.position, &node.position);
        let neighbours = [&nodes[k.saturating_sub(1)], &nodes[(k + 1).min(nodes.len() - 1)]];
        let lengths = neighbours.map(|other| 0.5 * norm(&from_here(other)));
        // Two nodes at one place make a step, so the direction is taken from those that lie apart.
        let apart = |chord: &Vector3| norm(chord) > 0.0;
        let inner = nodes[..k].iter().rev().map(from_here).find(apart).unwrap_or_default();
        let outer = nodes[k..].iter().map(from_here).find(apart).unwrap_or_default();
        let along = subtract(&outer, &inner);
        Body::new(node, section_frame(unit(&along), node.twist), lengths)
    };
    nodes.iter().enumerate().map(body).collect()
}
