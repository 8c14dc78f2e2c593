//! The equations of motion of the rotor, and one time step of their integration.
//!
//! The tower and the drivetrain are rigid. Each blade deflects by `Σ u_i q_i`, where `u_i` is a
//! mode shape of unit modal mass and `q_i` its coordinate. In the rotating blade frame, each mode
//! obeys
//!
//! ```text
//! q_i'' + 2 ζ_i ω_i q_i' + ω_i² q_i = F_i - L_i Ω'
//!
//! F_i = A_i + P_i·g + Ω² C_i + Σ_j Ω (G_ij·e) q_j' - Σ_j (K_ij(Ω e) - K0_ij + H_ij g_z) q_j
//! ```
//!
//! The terms of `F_i` are the air load, the weight, the centrifugal load, the Coriolis force, and
//! the change of stiffness with rotor speed, pitch and gravity. The rotor speed follows from the
//! balance of angular momentum about the shaft, with sums over the blades `b` and their modes `i`:
//!
//! ```text
//! J Ω' + Σ_b Σ_i (L_i q_i'' + 2 Ω C_i q_i') = Q_air - Q_gen + Σ_b e·((S + Σ_i P_i q_i) × g)
//!
//! ω, ζ           a mode's angular frequency and damping ratio
//! Ω, e           the rotor speed, and the unit vector along the shaft
//! g              the acceleration of gravity, whose part g_z points to the tip
//! A              the work of the air loads on the mode shape
//! P, C, L        the mass integrals of one mode (`inertia::Participation`)
//! G, K, H        the mass integrals of a pair of modes (`inertia::Coupling`)
//! K0             K at the mean speed and pitch, which ω already includes
//! J              the moment of inertia of the rigid rotor and the drivetrain
//! S              a blade's first moment of mass about the rotor centre
//! Q_air, Q_gen   the aerodynamic torque and the generator's torque
//! ```
//!
//! A prime is a derivative in time. If the speed is prescribed, `Ω'` is zero and the balance gives
//! `Q_gen` instead.
//!
//! Each time step is a predictor and one corrector, which together are of second order:
//!
//! - The controller sets pitch and torque. The modes are advanced with their forces held constant,
//!   and the rotor with its acceleration extrapolated from the last step.
//! - The air loads, and then `F`, are evaluated once at that predicted state.
//! - Each `q_i''` is linear in its force, so it is eliminated from the balance, which then gives
//!   `Ω'`. The speed and the modes are corrected for the change of their forces over the step.

use std::f64::consts::TAU;

use bladewright_api::beam::ModeKind;
use bladewright_api::math::{
    Vector3, add_scaled, apply, cross, dot, field_dot, multiply, norm, rotation, scale, transpose,
};
use bladewright_api::stepper::{AeroStepper, BladeMotion, StationMotion, TimeStep};
use bladewright_api::{Result, make};

use crate::airloads::{Airloads, RootMotion};
use crate::blade::MAX_DAMPING;
use crate::checks::{check_loads, check_tip};
use crate::controller::{Controller, Demand};
use crate::oscillator::{ModalState, Oscillator};
use crate::scenario::{RotorControl, Scenario};

/// When the rotor turns freely, an edge mode's damping ratio is raised by this factor times
/// `(ω Δt)⁴`. Without that, at about eight steps per period, the integration error of the air loads
/// would outweigh the mode's own damping and make it grow.
const NUMERICAL_DAMPING: f64 = 0.2;

/// The state of one blade.
pub struct BladeState {
    root: RootMotion,
    /// The acceleration of gravity in the blade frame.
    pub gravity: Vector3,
    pub modes: Vec<ModalState>,
    /// The modal forces `F`, which leave out the term of the rotor's acceleration.
    forces: Vec<f64>,
    pub air: Airloads,
}

/// The state of the rotor and its controller at one time.
pub struct RotorState<'a> {
    pub scenario: &'a Scenario<'a>,
    oscillators: Vec<Oscillator>,
    controller: Option<Controller<'a>>,
    /// The moment of inertia `J` of the rigid rotor and the drivetrain.
    inertia: f64,
    /// One blade's first moment of mass `S`.
    first_moment: Vector3,
    pub azimuth: f64,
    pub speed: f64,
    pub acceleration: f64,
    /// The change of the rotor's acceleration over the last step.
    acceleration_change: f64,
    pub demand: Demand,
    /// The direction of the shaft in the blade frame.
    pub shaft: Vector3,
    pub blades: Vec<BladeState>,
    /// The input of the aerodynamic stepper.
    flow: TimeStep,
}

impl<'a> RotorState<'a> {
    /// The state one step before the start, with the blades in static equilibrium plus any pluck.
    pub fn new(scenario: &'a Scenario) -> Self {
        let &Scenario { rotor, blade, step, wind_speed, rotor_speed, pitch, .. } = scenario;
        let is_free = matches!(scenario.drive, RotorControl::Controlled { .. });
        let oscillators = blade.modes.iter().map(|mode| {
            let air = mode.air_damping(rotor, scenario.air_density, wind_speed, rotor_speed);
            let couples_with_hub = is_free && mode.kind == ModeKind::Edge;
            let added = if couples_with_hub {
                NUMERICAL_DAMPING * (mode.frequency * step).powi(4)
            } else {
                0.0
            };
            Oscillator::new(mode.frequency, (mode.damping + added).min(MAX_DAMPING), air, step)
        });
        let modes =
            blade.modes.iter().zip(blade.initial_offsets(scenario.pluck)).map(|(mode, offset)| {
                let force = mode.steady * mode.frequency.powi(2);
                ModalState { position: mode.steady + offset, force, ..ModalState::default() }
            });
        let modes: Vec<ModalState> = modes.collect();
        let one_blade = |_| BladeState {
            root: RootMotion::default(),
            gravity: [0.0; 3],
            modes: modes.clone(),
            forces: vec![0.0; modes.len()],
            air: Airloads::new(rotor),
        };

        let shaft = apply(&rotation(2, pitch), &scenario.shaft());
        let mut inertia = rotor.blades as f64 * blade.inertia(&shaft);
        let (mut demand, mut controller) = (Demand { pitch, ..Demand::default() }, None);
        if let RotorControl::Controlled { tuning, options, inertia: drivetrain, torque } =
            scenario.drive
        {
            (inertia, demand.torque) = (inertia + drivetrain, torque);
            let start = [wind_speed, rotor_speed];
            controller = Some(Controller::new(tuning, options, inertia, step, start, demand));
        }
        let stations = vec![StationMotion::default(); rotor.stations.len()];
        Self {
            scenario,
            oscillators: oscillators.collect(),
            controller,
            inertia,
            first_moment: blade.first_moment(),
            azimuth: scenario.azimuth - step * rotor_speed,
            speed: rotor_speed,
            acceleration: 0.0,
            acceleration_change: 0.0,
            demand,
            shaft,
            blades: (0..rotor.blades).map(one_blade).collect(),
            flow: make!(TimeStep {
                mean_wind: [wind_speed, 0.0, 0.0],
                blades: vec![make!(BladeMotion { stations }); rotor.blades],
            }),
        }
    }

    /// Advances by one time step. On the first one, the aerodynamic model starts in equilibrium.
    pub fn advance(
        &mut self,
        stepper: &mut dyn AeroStepper,
        wind: &impl Fn(Vector3) -> Vector3,
        is_first: bool,
    ) -> Result<()> {
        self.predict();
        for (number, blade) in (1..).zip(&self.blades) {
            check_tip(number, blade.air.tip(), self.speed, self.scenario.rotor)?;
        }
        self.update_inflow(wind);
        self.flow.duration = if is_first { 0.0 } else { self.scenario.step };
        let loads = stepper.step(&self.flow)?;
        check_loads(&loads, self.scenario.rotor)?;
        for ((blade, motion), loads) in
            self.blades.iter_mut().zip(&self.flow.blades).zip(&loads.blades)
        {
            blade.air.load(self.scenario.rotor, &blade.root, motion, &loads.stations);
        }
        self.update_modal_forces();
        self.correct();
        Ok(())
    }

    /// Advances the controller, and predicts the rotor's and the blades' motion at the end of the
    /// step.
    fn predict(&mut self) {
        let (scenario, rotor, step) = (self.scenario, self.scenario.rotor, self.scenario.step);
        if let Some(controller) = &mut self.controller {
            self.demand = controller.advance(self.speed, norm(&self.flow.mean_wind));
        }
        self.azimuth += step * (self.speed + 0.5 * step * self.acceleration);
        // The blades and a light hub oscillate against each other with almost no damping. Air loads
        // at a state that lags behind would feed that oscillation, so the acceleration is
        // extrapolated.
        self.speed += step * (self.acceleration + 0.5 * self.acceleration_change);
        self.acceleration += self.acceleration_change;

        let Demand { pitch, pitch_rate, .. } = self.demand;
        let (to_blade, shaft) = (rotation(2, pitch), scenario.shaft());
        let nacelle = multiply(&rotation(2, scenario.yaw), &rotation(1, rotor.tilt));
        let (to_coned, cone) = (transpose(&to_blade), rotation(1, -rotor.cone));
        self.shaft = apply(&to_blade, &shaft);
        for (b, blade) in self.blades.iter_mut().enumerate() {
            let azimuth = (self.azimuth + TAU * b as f64 / rotor.blades as f64).rem_euclid(TAU);
            self.flow.blades[b].azimuth = azimuth;
            let to_ground = multiply(&multiply(&nacelle, &rotation(0, azimuth)), &cone);
            blade.root =
                RootMotion { to_ground, to_coned, shaft, speed: self.speed, pitch, pitch_rate };
            blade.gravity = scale(-scenario.gravity, &apply(&to_blade, &to_ground[2]));
            let modes = self.oscillators.iter().zip(&scenario.blade.modes);
            for ((oscillator, mode), motion) in modes.zip(&mut blade.modes) {
                oscillator.predict(motion);
                oscillator.anticipate(
                    motion,
                    -mode.participation.angular_momentum(&self.shaft) * self.acceleration_change,
                );
            }
            blade.air.deform(scenario.blade, &blade.modes, &blade.root);
        }
    }

    /// Sets the wind and the motion at every station, and the free wind averaged over the swept
    /// area.
    fn update_inflow(&mut self, wind: &impl Fn(Vector3) -> Vector3) {
        let Scenario { rotor, tower, yaw, .. } = *self.scenario;
        let (mut sum, mut area, heading) = ([0.0; 3], 0.0, yaw.sin_cos());
        for (blade, motion) in self.blades.iter_mut().zip(&mut self.flow.blades) {
            let at = |place: Vector3, share: f64| {
                let free = wind(place);
                (sum, area) = (add_scaled(&sum, share, &free), area + share);
                tower.map_or(free, |tower| tower.disturb(free, place, heading))
            };
            blade.air.set_inflow(rotor, &blade.root, at, motion);
        }
        let to_nacelle = multiply(&rotation(1, -rotor.tilt), &rotation(2, -yaw));
        self.flow.mean_wind = apply(&to_nacelle, &scale(area.recip(), &sum));
        self.flow.rotor_speed = self.speed;
    }

    /// Evaluates `F` for every mode of every blade.
    fn update_modal_forces(&mut self) {
        let (modal, spin) = (self.scenario.blade, scale(self.speed, &self.shaft));
        for (i, mode) in modal.modes.iter().enumerate() {
            let centrifugal = self.speed.powi(2) * mode.participation.centrifugal(&self.shaft);
            for blade in &mut self.blades {
                let weight = dot(&mode.participation.momentum, &blade.gravity);
                blade.forces[i] = field_dot(&blade.air.loads, &mode.weights) + weight + centrifugal;
            }
            let row = &modal.couplings[i * modal.modes.len()..][..modal.modes.len()];
            for (j, (coupling, mean_stiffness)) in row.iter().enumerate() {
                let spin_stiffness = coupling.stiffness(&spin) - mean_stiffness;
                let coriolis = dot(&coupling.coriolis, &spin);
                for blade in &mut self.blades {
                    let stiffness = spin_stiffness + coupling.gravity_stiffness * blade.gravity[2];
                    let ModalState { position, velocity, .. } = blade.modes[j];
                    blade.forces[i] += coriolis * velocity - stiffness * position;
                }
            }
        }
    }

    /// Solves the balance of angular momentum for `Ω'`, and corrects the predicted speed and modes.
    fn correct(&mut self) {
        let (modal, shaft) = (self.scenario.blade, &self.shaft);
        let (mut torque, mut inertia) = (0.0, self.inertia);
        for blade in &self.blades {
            let mut first_moment = self.first_moment;
            for (j, (mode, motion)) in modal.modes.iter().zip(&blade.modes).enumerate() {
                let (integrals, acceleration_per_force) =
                    (&mode.participation, self.oscillators[j].acceleration_per_force());
                let (angular_momentum, force_change) =
                    (integrals.angular_momentum(shaft), blade.forces[j] - motion.force);
                first_moment = add_scaled(&first_moment, motion.position, &integrals.momentum);
                torque -= angular_momentum
                    * (motion.acceleration + acceleration_per_force * force_change)
                    + 2.0 * self.speed * integrals.centrifugal(shaft) * motion.velocity;
                inertia -= angular_momentum * angular_momentum * acceleration_per_force;
            }
            torque += blade.air.torque + dot(shaft, &cross(&first_moment, &blade.gravity));
        }
        if self.controller.is_some() {
            let acceleration = (torque - self.demand.torque) / inertia;
            self.speed += 0.5 * self.scenario.step * (acceleration - self.acceleration);
            self.acceleration_change += acceleration - self.acceleration;
            self.acceleration = acceleration;
        } else {
            self.demand.torque = torque;
        }
        for (j, (mode, oscillator)) in modal.modes.iter().zip(&self.oscillators).enumerate() {
            let inertial_force = mode.participation.angular_momentum(shaft) * self.acceleration;
            for blade in &mut self.blades {
                oscillator.correct(&mut blade.modes[j], blade.forces[j] - inertial_force);
            }
        }
    }
}
