//! x

use std::f64::consts::TAU;

use bladewright_api::beam::ModeKind;
use bladewright_api::math::{
    Vector3, add_scaled, apply, cross, dot, field_dot, multiply, norm, rotation, scale, transpose,
};
use bladewright_api::stepper::{AeroStepper, BladeMotion, StationMotion, TimeStep};
use bladewright_api::{Result, make};

use crate::airloads::{Airloads, Pose};
use crate::blade::MOST_DAMPING;
use crate::checks::{check_loads, check_tip};
use crate::controller::{Controller, Demand};
use crate::oscillator::{Motion, Oscillator};
use crate::scenario::{Drive, Scenario};

/// On a free hub, an edge mode's damping ratio gains this times the fourth power of its phase per
/// step. At eight steps a period the error of the air loads would outweigh its own damping.
const DISSIPATION: f64 = 0.2;

pub struct BladeState {
    pose: Pose,
    /// In the blade frame.
    pub gravity: Vector3,
    pub modes: Vec<Motion>,
    /// The modal forces, apart from those of the rotor's acceleration.
    forces: Vec<f64>,
    pub air: Airloads,
}

pub struct State<'a> {
    pub scenario: &'a Scenario<'a>,
    oscillators: Vec<Oscillator>,
    controller: Option<Controller<'a>>,
    /// Of the whole rigid rotor and the drivetrain.
    inertia: f64,
    first_moment: Vector3,
    pub azimuth: f64,
    pub speed: f64,
    pub acceleration: f64,
    /// By how much the acceleration rose in the last step.
    trend: f64,
    pub demand: Demand,
    /// The direction of the shaft in the blade frame.
    pub shaft: Vector3,
    pub blades: Vec<BladeState>,
    flow: TimeStep,
}

impl<'a> State<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        let &Scenario { rotor, blade, step, wind_speed, rotor_speed, pitch, .. } = scenario;
        let is_free = matches!(scenario.drive, Drive::Controlled { .. });
        let oscillators = blade.modes.iter().map(|mode| {
            let air = mode.air_damping(rotor, scenario.air_density, wind_speed, rotor_speed);
            let swings = is_free && mode.kind == ModeKind::Edge;
            let added = if swings { DISSIPATION * (mode.frequency * step).powi(4) } else { 0.0 };
            Oscillator::new(mode.frequency, (mode.damping + added).min(MOST_DAMPING), air, step)
        });
        let modes = blade.modes.iter().zip(blade.plucked(scenario.pluck)).map(|(mode, plucked)| {
            let force = mode.steady * mode.frequency.powi(2);
            Motion { position: mode.steady + plucked, force, ..Motion::default() }
        });
        let modes: Vec<Motion> = modes.collect();
        let one_blade = |_| BladeState {
            pose: Pose::default(),
            gravity: [0.0; 3],
            modes: modes.clone(),
            forces: vec![0.0; modes.len()],
            air: Airloads::new(rotor),
        };

        let shaft = apply(&rotation(2, pitch), &scenario.shaft());
        let mut inertia = rotor.blades as f64 * blade.inertia(&shaft);
        let (mut demand, mut controller) = (Demand { pitch, ..Demand::default() }, None);
        if let Drive::Controlled { tuning, options, inertia: drivetrain, torque } = scenario.drive {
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
            trend: 0.0,
            demand,
            shaft,
            blades: (0..rotor.blades).map(one_blade).collect(),
            flow: make!(TimeStep {
                mean_wind: [wind_speed, 0.0, 0.0],
                blades: vec![make!(BladeMotion { stations }); rotor.blades],
            }),
        }
    }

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
        self.describe_flow(wind);
        self.flow.duration = if is_first { 0.0 } else { self.scenario.step };
        let loads = stepper.step(&self.flow)?;
        check_loads(&loads, self.scenario.rotor)?;
        for ((blade, motion), loads) in
            self.blades.iter_mut().zip(&self.flow.blades).zip(&loads.blades)
        {
            blade.air.load(self.scenario.rotor, &blade.pose, motion, &loads.stations);
        }
        self.find_modal_forces();
        self.correct();
        Ok(())
    }

    fn predict(&mut self) {
        let (scenario, rotor, step) = (self.scenario, self.scenario.rotor, self.scenario.step);
        if let Some(controller) = &mut self.controller {
            self.demand = controller.advance(self.speed, norm(&self.flow.mean_wind));
        }
        self.azimuth += step * (self.speed + 0.5 * step * self.acceleration);
        // The blades and a light hub swing against each other with almost no damping. Air loads at a
        // state that lagged behind that swing would feed it, so the acceleration is carried on.
        self.speed += step * (self.acceleration + 0.5 * self.trend);
        self.acceleration += self.trend;

        let Demand { pitch, pitch_rate, .. } = self.demand;
        let (to_blade, shaft) = (rotation(2, pitch), scenario.shaft());
        let nacelle = multiply(&rotation(2, scenario.yaw), &rotation(1, rotor.tilt));
        let (to_coned, cone) = (transpose(&to_blade), rotation(1, -rotor.cone));
        self.shaft = apply(&to_blade, &shaft);
        for (b, blade) in self.blades.iter_mut().enumerate() {
            let azimuth = (self.azimuth + TAU * b as f64 / rotor.blades as f64).rem_euclid(TAU);
            self.flow.blades[b].azimuth = azimuth;
            let to_ground = multiply(&multiply(&nacelle, &rotation(0, azimuth)), &cone);
            blade.pose = Pose { to_ground, to_coned, shaft, speed: self.speed, pitch, pitch_rate };
            blade.gravity = scale(-scenario.gravity, &apply(&to_blade, &to_ground[2]));
            let modes = self.oscillators.iter().zip(&scenario.blade.modes);
            for ((oscillator, mode), motion) in modes.zip(&mut blade.modes) {
                oscillator.predict(motion);
                oscillator.anticipate(motion, -mode.participation.lever(&self.shaft) * self.trend);
            }
            blade.air.deform(scenario.blade, &blade.modes, &blade.pose);
        }
    }

    fn describe_flow(&mut self, wind: &impl Fn(Vector3) -> Vector3) {
        let Scenario { rotor, tower, yaw, .. } = *self.scenario;
        let (mut sum, mut area, heading) = ([0.0; 3], 0.0, yaw.sin_cos());
        for (blade, motion) in self.blades.iter_mut().zip(&mut self.flow.blades) {
            let at = |place: Vector3, share: f64| {
                let free = wind(place);
                (sum, area) = (add_scaled(&sum, share, &free), area + share);
                tower.map_or(free, |tower| tower.disturb(free, place, heading))
            };
            blade.air.describe(rotor, &blade.pose, at, motion);
        }
        let to_nacelle = multiply(&rotation(1, -rotor.tilt), &rotation(2, -yaw));
        self.flow.mean_wind = apply(&to_nacelle, &scale(area.recip(), &sum));
        self.flow.rotor_speed = self.speed;
    }

    fn find_modal_forces(&mut self) {
        let (modal, spin) = (self.scenario.blade, scale(self.speed, &self.shaft));
        for (i, mode) in modal.modes.iter().enumerate() {
            let centrifugal = self.speed.powi(2) * mode.participation.centrifugal(&self.shaft);
            for blade in &mut self.blades {
                let weight = dot(&mode.participation.momentum, &blade.gravity);
                blade.forces[i] = field_dot(&blade.air.loads, &mode.weights) + weight + centrifugal;
            }
            let row = &modal.couplings[i * modal.modes.len()..][..modal.modes.len()];
            for (j, (coupling, held)) in row.iter().enumerate() {
                let spinning = coupling.stiffness(&spin) - held;
                let coriolis = dot(&coupling.coriolis, &spin);
                for blade in &mut self.blades {
                    let stiffness = spinning + coupling.hanging * blade.gravity[2];
                    let Motion { position, velocity, .. } = blade.modes[j];
                    blade.forces[i] += coriolis * velocity - stiffness * position;
                }
            }
        }
    }

    /// Balances the angular momentum about the shaft, and corrects the prediction.
    fn correct(&mut self) {
        let (modal, shaft) = (self.scenario.blade, &self.shaft);
        let (mut torque, mut inertia) = (0.0, self.inertia);
        for blade in &self.blades {
            let mut first_moment = self.first_moment;
            for (j, (mode, motion)) in modal.modes.iter().zip(&blade.modes).enumerate() {
                let (part, mobility) = (&mode.participation, self.oscillators[j].mobility());
                let (lever, rise) = (part.lever(shaft), blade.forces[j] - motion.force);
                first_moment = add_scaled(&first_moment, motion.position, &part.momentum);
                torque -= lever * (motion.acceleration + mobility * rise)
                    + 2.0 * self.speed * part.centrifugal(shaft) * motion.velocity;
                inertia -= lever * lever * mobility;
            }
            torque += blade.air.torque + dot(shaft, &cross(&first_moment, &blade.gravity));
        }
        if self.controller.is_some() {
            let acceleration = (torque - self.demand.torque) / inertia;
            self.speed += 0.5 * self.scenario.step * (acceleration - self.acceleration);
            self.trend += acceleration - self.acceleration;
            self.acceleration = acceleration;
        } else {
            self.demand.torque = torque;
        }
        for (j, (mode, oscillator)) in modal.modes.iter().zip(&self.oscillators).enumerate() {
            let lagging = mode.participation.lever(shaft) * self.acceleration;
            for blade in &mut self.blades {
                oscillator.correct(&mut blade.modes[j], blade.forces[j] - lagging);
            }
        }
    }
}
