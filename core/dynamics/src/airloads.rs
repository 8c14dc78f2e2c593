//! Turns a blade's motion into the inflow at its aerodynamic stations, and their loads into forces
//! and moments in the blade frame.
//!
//! A station at the deflected position `r` moves with the velocity `Ω e × r` of the rotor, plus
//! that of the elastic deflection and of pitching it. The aerodynamic model returns a normal force
//! `f_n`, a tangential force `f_t` and a moment `m` about the quarter chord. About the reference
//! axis, the moment is
//!
//! ```text
//! m_ref = m + (x_ref - 0.25) c (f_n cos θ + f_t sin θ)
//! ```
//!
//! `c` is the chord, `x_ref` the reference axis's distance from the leading edge over the chord,
//! and `θ` the sum of twist, pitch and elastic twist.

use bladewright_api::aero::{Flow, Rotor};
use bladewright_api::math::{
    Matrix3, Vector3, add, add_scaled, apply, cross, dot, norm, subtract, superpose, transpose,
    unit,
};
use bladewright_api::stepper::BladeMotion;

use crate::blade::ModalBlade;
use crate::oscillator::ModalState;

/// The orientation and the rates of rotation of a blade's root.
#[derive(Clone, Copy, Default)]
pub struct RootMotion {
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

/// The deflected aerodynamic stations of one blade, and their loads.
pub struct Airloads {
    /// The undeformed stations and the tip, in the coned frame.
    rigid: Vec<Vector3>,
    /// The direction of the normal force at each undeformed station.
    rigid_normals: Vec<Vector3>,
    /// The root, the deformed stations and the tip, in the coned frame.
    line: Vec<Vector3>,
    /// The displacement and twist of each station and the tip, in the blade frame.
    deflection: Vec<[f64; 4]>,
    /// The rates of change of `deflection`.
    rates: Vec<[f64; 4]>,
    /// At each station, the direction of the normal force and the length of its strip of the blade.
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

    /// Moves the stations to the deflection that the modal coordinates give.
    pub fn deform(&mut self, blade: &ModalBlade, modes: &[ModalState], root: &RootMotion) {
        self.deflection.copy_from_slice(&blade.residual.stations);
        self.rates.fill([0.0; 4]);
        for (mode, motion) in blade.modes.iter().zip(modes) {
            superpose(&mut self.deflection, motion.position, &mode.shape.stations);
            superpose(&mut self.rates, motion.velocity, &mode.shape.stations);
        }
        // Pitching rotates the deflection but not the prebend, as in the static solution.
        for (i, moved) in self.deflection.iter().enumerate() {
            self.line[i + 1] =
                add(&self.rigid[i], &apply(&root.to_coned, &[moved[0], moved[1], moved[2]]));
        }
    }

    /// Sets the position, wind and motion of each station. `wind` is called with the station's
    /// position in the ground frame, and with a weight that is proportional to the area that it
    /// sweeps.
    pub fn set_inflow(
        &mut self,
        rotor: &Rotor,
        root: &RootMotion,
        mut wind: impl FnMut(Vector3, f64) -> Vector3,
        blade: &mut BladeMotion,
    ) {
        let from_ground = transpose(&root.to_ground);
        for (i, station) in blade.stations.iter_mut().enumerate() {
            let (place, along) = (self.line[i + 1], subtract(&self.line[i + 2], &self.line[i]));
            let (normal, length) = (normal_to(along), 0.5 * norm(&along));
            self.strips[i] = (normal, length);

            let (moved, rate) = (&self.deflection[i], &self.rates[i]);
            let elastic_velocity = add_scaled(
                &[rate[0], rate[1], rate[2]],
                root.pitch_rate,
                &[moved[1], -moved[0], 0.0],
            );
            let velocity = add_scaled(
                &apply(&root.to_coned, &elastic_velocity),
                root.speed,
                &cross(&root.shaft, &place),
            );
            let air = apply(&from_ground, &wind(apply(&root.to_ground, &place), length * place[2]));
            station.position = place;
            station.wind = [dot(&air, &normal), air[1]];
            station.motion = [-dot(&velocity, &normal), -velocity[1]];
            station.angle = rotor.stations[i].twist + root.pitch + moved[3];
            station.angle_rate = root.pitch_rate + rate[3];
        }
    }

    /// Stores the aerodynamic model's loads for the inflow that was last set, and sums thrust and
    /// torque.
    pub fn load(&mut self, rotor: &Rotor, root: &RootMotion, blade: &BladeMotion, flows: &[Flow]) {
        let to_blade = transpose(&root.to_coned);
        (self.thrust, self.torque) = (0.0, 0.0);
        for (i, flow) in flows.iter().enumerate() {
            let (station, (normal, length)) = (&rotor.stations[i], self.strips[i]);
            let force = add_scaled(&[0.0, -flow.tangential_force, 0.0], flow.normal_force, &normal);
            self.thrust += length * dot(&root.shaft, &force);
            self.torque += length * dot(&root.shaft, &cross(&self.line[i + 1], &force));

            let (sin, cos) = blade.stations[i].angle.sin_cos();
            let moment_arm = (station.pitch_axis - 0.25) * station.chord;
            let across_chord = cos * flow.normal_force + sin * flow.tangential_force;
            let [x, y, z] = apply(&to_blade, &force);
            // The moment acts about the deflected axis. It is projected onto the undeflected one,
            // about which the modes twist.
            let alignment = dot(&normal, &self.rigid_normals[i]);
            self.loads[i] =
                [x, y, z, alignment * (flow.pitching_moment + moment_arm * across_chord)];
        }
    }
}

/// The unit normal to an axis and to the blade's motion, pointing downwind.
#[inline]
fn normal_to(along: Vector3) -> Vector3 {
    let across = [along[2], 0.0, -along[0]];
    unit(&across)
}
