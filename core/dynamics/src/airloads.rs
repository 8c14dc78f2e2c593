//! From the motion of a blade to the flow at its stations, and from their loads back to the modes.

use bladewright_api::aero::{Flow, Rotor};
use bladewright_api::math::{
    Matrix3, Vector3, add, add_scaled, apply, cross, dot, norm, subtract, superpose, transpose,
    unit,
};
use bladewright_api::stepper::BladeMotion;

use crate::blade::ModalBlade;
use crate::oscillator::Motion;

/// How a blade's root stands and moves.
#[derive(Clone, Copy, Default)]
pub struct Pose {
    /// From the coned frame to the ground frame.
    pub to_ground: Matrix3,
    /// From the blade frame to the coned frame.
    pub to_coned: Matrix3,
    /// The direction of the shaft in the coned frame.
    pub shaft: Vector3,
    pub speed: f64,
    pub pitch: f64,
    pub pitch_rate: f64,
}

/// The aerodynamic stations of one blade.
pub struct Airloads {
    /// The undeformed stations and the tip, in the coned frame.
    rigid: Vec<Vector3>,
    /// The direction of the normal force at each undeformed station.
    rigid_normals: Vec<Vector3>,
    /// The root, the deformed stations and the tip, in the coned frame.
    line: Vec<Vector3>,
    /// The displacement and twist of each station and the tip, in the blade frame.
    deflection: Vec<[f64; 4]>,
    rates: Vec<[f64; 4]>,
    /// At each station, the direction of the normal force and the length that it stands for.
    strips: Vec<(Vector3, f64)>,
    /// The force, in the blade frame, and the nose-up moment per length at each station.
    pub loads: Vec<[f64; 4]>,
    pub thrust: f64,
    pub torque: f64,
}

impl Airloads {
    pub fn new(rotor: &Rotor) -> Self {
        let count = rotor.stations.len();
        let rigid: Vec<_> = rotor.stations.iter().map(|s| s.position).chain([rotor.tip]).collect();
        let line = [&[[0.0, 0.0, rotor.hub_radius]], &rigid[..]].concat();
        Self {
            rigid_normals: line.windows(3).map(|at| normal_to(subtract(&at[2], &at[0]))).collect(),
            line,
            rigid,
            deflection: vec![[0.0; 4]; count + 1],
            rates: vec![[0.0; 4]; count + 1],
            strips: vec![Default::default(); count],
            loads: vec![[0.0; 4]; count],
            thrust: 0.0,
            torque: 0.0,
        }
    }

    /// The tip's displacement in the coned frame, and its twist towards feather.
    pub fn tip(&self) -> (Vector3, f64) {
        let last = self.rigid.len() - 1;
        (subtract(&self.line[last + 1], &self.rigid[last]), self.deflection[last][3])
    }

    pub fn deform(&mut self, blade: &ModalBlade, modes: &[Motion], pose: &Pose) {
        self.deflection.copy_from_slice(&blade.residual.stations);
        self.rates.fill([0.0; 4]);
        for (mode, motion) in blade.modes.iter().zip(modes) {
            superpose(&mut self.deflection, motion.position, &mode.shape.stations);
            superpose(&mut self.rates, motion.velocity, &mode.shape.stations);
        }
        // The pitch turns the deflection. The prebend stays where the static solution has it.
        for (i, moved) in self.deflection.iter().enumerate() {
            self.line[i + 1] =
                add(&self.rigid[i], &apply(&pose.to_coned, &[moved[0], moved[1], moved[2]]));
        }
    }

    /// Fills in what the stations meet. `wind` is given places in the ground frame, with the share
    /// of the swept area that each stands for, up to a common factor.
    pub fn describe(
        &mut self,
        rotor: &Rotor,
        pose: &Pose,
        mut wind: impl FnMut(Vector3, f64) -> Vector3,
        blade: &mut BladeMotion,
    ) {
        let from_ground = transpose(&pose.to_ground);
        for (i, station) in blade.stations.iter_mut().enumerate() {
            let (place, along) = (self.line[i + 1], subtract(&self.line[i + 2], &self.line[i]));
            let (normal, length) = (normal_to(along), 0.5 * norm(&along));
            self.strips[i] = (normal, length);

            let (moved, rate) = (&self.deflection[i], &self.rates[i]);
            let flexing = add_scaled(
                &[rate[0], rate[1], rate[2]],
                pose.pitch_rate,
                &[moved[1], -moved[0], 0.0],
            );
            let velocity = add_scaled(
                &apply(&pose.to_coned, &flexing),
                pose.speed,
                &cross(&pose.shaft, &place),
            );
            let air = apply(&from_ground, &wind(apply(&pose.to_ground, &place), length * place[2]));
            station.position = place;
            station.wind = [dot(&air, &normal), air[1]];
            station.motion = [-dot(&velocity, &normal), -velocity[1]];
            station.angle = rotor.stations[i].twist + pose.pitch + moved[3];
            station.angle_rate = pose.pitch_rate + rate[3];
        }
    }

    /// Takes the loads of the flow that was last described.
    pub fn load(&mut self, rotor: &Rotor, pose: &Pose, blade: &BladeMotion, flows: &[Flow]) {
        let to_blade = transpose(&pose.to_coned);
        (self.thrust, self.torque) = (0.0, 0.0);
        for (i, flow) in flows.iter().enumerate() {
            let (station, (normal, length)) = (&rotor.stations[i], self.strips[i]);
            let force = add_scaled(&[0.0, -flow.tangential_force, 0.0], flow.normal_force, &normal);
            self.thrust += length * dot(&pose.shaft, &force);
            self.torque += length * dot(&pose.shaft, &cross(&self.line[i + 1], &force));

            let (sin, cos) = blade.stations[i].angle.sin_cos();
            let ahead = (station.pitch_axis - 0.25) * station.chord;
            let across_chord = cos * flow.normal_force + sin * flow.tangential_force;
            let [x, y, z] = apply(&to_blade, &force);
            // The moment acts about the deflected axis, and the modes twist about the undeflected one.
            let facing = dot(&normal, &self.rigid_normals[i]);
            self.loads[i] = [x, y, z, facing * (flow.pitching_moment + ahead * across_chord)];
        }
    }
}

/// The unit normal to an axis and to the blade's motion, pointing downwind.
#[inline]
fn normal_to(along: Vector3) -> Vector3 {
    let across = [along[2], 0.0, -along[0]];
    unit(&across)
}
