//! The equations of motion of the rotor, and the loop over time.
//!
//! Each step predicts the motion under unchanged forces, finds the air loads there once, and
//! corrects for their change. The rotor's acceleration is solved together with that of the modes.

use std::f64::consts::TAU;

use bladewright_api::aero::{FlowState, Rotor};
use bladewright_api::beam::ModeKind;
use bladewright_api::math::{
    Vector3, add_scaled, apply, cross, dot, field_dot, multiply, norm, rotation, scale, transpose,
};
use bladewright_api::stepper::{AeroStepper, BladeMotion, StationMotion, StepLoads, TimeStep};
use bladewright_api::{Error, ErrorKind, Result, make};

use crate::airloads::{Airloads, Pose};
use crate::blade::{MOST_DAMPING, ModalBlade};
use crate::controller::{ControlOptions, Controller, Demand, Tuning};
use crate::oscillator::{Motion, Oscillator};
use crate::record::{BladeSeries, Divergence, Record};
use crate::section_forces::{Field, Summation};
use crate::tower::Tower;

/// A run has diverged when the tip deflects by this share of the blade's length,
const MOST_DEFLECTION: f64 = 0.5;
/// or twists by this angle, deg,
const MOST_TWIST: f64 = 45.0;
/// or moves at this speed, m/s.
const MOST_TIP_SPEED: f64 = 340.0;
/// On a free hub, an edge mode's damping ratio gains this times the fourth power of its phase per
/// step. At eight steps a period the error of the air loads would outweigh its own damping.
const DISSIPATION: f64 = 0.2;
/// How many steps pass between two questions whether to go on.
const POLL: usize = 1024;

/// The undisturbed wind at a place in the ground frame and a time since the start of the run-in.
pub type Wind<'a> = &'a dyn Fn([f64; 3], f64) -> [f64; 3];

/// What sets the rotor's speed and pitch.
#[derive(Clone, Copy)]
pub enum Drive<'a> {
    /// Both stay as they start.
    Prescribed,
    /// The rotor turns freely under a controller.
    Controlled {
        /// The rotor's steady behaviour.
        tuning: &'a Tuning,
        /// What the loops are to achieve.
        options: ControlOptions,
        /// The inertia of hub, shafts and generator about the rotor shaft, kg m².
        inertia: f64,
        /// The generator's torque at the start, N m.
        torque: f64,
    },
}

/// One run of a rotor.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    /// The rotor's shape.
    pub rotor: &'a Rotor,
    /// Each of its blades.
    pub blade: &'a ModalBlade,
    /// What sets speed and pitch.
    pub drive: Drive<'a>,
    /// The tower, if it is to cast a shadow.
    pub tower: Option<Tower>,
    /// The acceleration of gravity, m/s².
    pub gravity: f64,
    /// The air's density, kg/m³.
    pub air_density: f64,
    /// The mean wind, m/s.
    pub wind_speed: f64,
    /// The rotor speed at the start, rad/s.
    pub rotor_speed: f64,
    /// The pitch at the start, rad.
    pub pitch: f64,
    /// The first blade's position at the start, rad.
    pub azimuth: f64,
    /// The nacelle's turn from the wind, anticlockwise from above, rad.
    pub yaw: f64,
    /// What the first flap and edge mode, m, and torsion mode, rad, add at the tip at the start.
    pub pluck: [f64; 3],
    /// The time step, s.
    pub step: f64,
    /// The number of steps from one sample to the next.
    pub stride: usize,
    /// The time before zero, s.
    pub run_in: f64,
    /// The time after zero, s.
    pub duration: f64,
    /// Whether [`Record::sections`] is wanted.
    pub with_sections: bool,
}

struct BladeState {
    pose: Pose,
    /// In the blade frame.
    gravity: Vector3,
    modes: Vec<Motion>,
    /// The modal forces, apart from those of the rotor's acceleration.
    forces: Vec<f64>,
    air: Airloads,
}

struct State<'a> {
    scenario: &'a Scenario<'a>,
    oscillators: Vec<Oscillator>,
    controller: Option<Controller<'a>>,
    /// Of the whole rigid rotor and the drivetrain.
    inertia: f64,
    first_moment: Vector3,
    azimuth: f64,
    speed: f64,
    acceleration: f64,
    /// By how much the acceleration rose in the last step.
    trend: f64,
    demand: Demand,
    /// The direction of the shaft in the blade frame.
    shaft: Vector3,
    blades: Vec<BladeState>,
    flow: TimeStep,
    summation: Summation,
}

impl Scenario<'_> {
    /// Runs until the end or until the motion diverges. `go_on` is called now and then, and its
    /// error ends the run. So does a stepper that breaks its contract.
    pub fn run(
        &self,
        stepper: &mut dyn AeroStepper,
        wind: Wind,
        go_on: &dyn Fn() -> Result<()>,
    ) -> Result<Record> {
        let samples = |time: f64| (time / (self.step * self.stride as f64)).round() as usize;
        let [before, after] = [self.run_in, self.duration].map(|time| samples(time) * self.stride);
        let nodes = if self.with_sections { self.blade.bodies.len() } else { 0 };
        let mut record = Record {
            blades: vec![BladeSeries::default(); self.rotor.blades],
            sections: (0..nodes).map(|_| Vec::with_capacity(samples(self.duration) + 1)).collect(),
            ..Record::default()
        };
        let mut state = State::new(self);
        for n in 0..=before + after {
            if n % POLL == 0 {
                go_on()?;
            }
            let (clock, time) = (n as f64 * self.step, (n as f64 - before as f64) * self.step);
            match state.advance(stepper, &|place| wind(place, clock), n == 0) {
                Ok(()) if n % self.stride == 0 => {
                    state.sample(time, wind([0.0; 3], clock)[0], &mut record);
                }
                Ok(()) => {}
                Err(error) if matches!(error.kind, ErrorKind::Input | ErrorKind::NotConverged) => {
                    record.divergence = Some(Divergence { time, cause: error.message });
                    break;
                }
                Err(error) => return Err(error.at(format!("at {time:.2} s"))),
            }
        }
        Ok(record)
    }

    /// The direction of the shaft in the coned frame.
    fn shaft(&self) -> Vector3 {
        [self.rotor.cone.cos(), 0.0, -self.rotor.cone.sin()]
    }
}

impl<'a> State<'a> {
    fn new(scenario: &'a Scenario) -> Self {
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
            summation: Summation::default(),
        }
    }

    fn advance(
        &mut self,
        stepper: &mut dyn AeroStepper,
        wind: &impl Fn(Vector3) -> Vector3,
        is_first: bool,
    ) -> Result<()> {
        self.predict();
        self.check_motion()?;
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

    fn check_motion(&self) -> Result<()> {
        let rotor = self.scenario.rotor;
        let within = |value: f64, limit: f64| value.abs() < limit;
        for (number, blade) in (1..).zip(&self.blades) {
            let (shift, twist) = blade.air.tip();
            let cause = if !within(twist.to_degrees(), MOST_TWIST) {
                format!("twists by {:.0} deg", twist.to_degrees())
            } else if !within(norm(&shift), MOST_DEFLECTION * (rotor.tip[2] - rotor.hub_radius)) {
                format!("deflects by {:.3} m, which is half the blade's length", norm(&shift))
            } else if !within(self.speed * rotor.tip[2], MOST_TIP_SPEED) {
                "reaches the speed of sound, as the rotor runs away".into()
            } else {
                continue;
            };
            return Err(Error::not_converged(format!("the tip of blade {number} {cause}")));
        }
        Ok(())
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

    fn sample(&mut self, time: f64, wind: f64, record: &mut Record) {
        record.time.push(time);
        record.wind.push(wind);
        record.rotor_speed.push(self.speed);
        record.azimuth.push(self.azimuth.rem_euclid(TAU));
        record.pitch.push(self.demand.pitch);
        record.shaft_torque.push(self.demand.torque);
        record.torque.push(self.blades.iter().map(|blade| blade.air.torque).sum());
        record.thrust.push(self.blades.iter().map(|blade| blade.air.thrust).sum());

        let [spin, spin_rate] = [self.speed, self.acceleration].map(|x| scale(x, &self.shaft));
        let mut sections = vec![[0.0; 6]; if time < 0.0 { 0 } else { record.sections.len() }];
        for (b, (blade, series)) in self.blades.iter().zip(&mut record.blades).enumerate() {
            let (modal, field) =
                (self.scenario.blade, Field { gravity: blade.gravity, spin, spin_rate });
            let wanted = if b == 0 { &mut sections[..] } else { &mut [] };
            let moment = self.summation.sum(modal, &blade.modes, &blade.air.loads, &field, wanted);
            let (shift, twist) = blade.air.tip();
            series.root_moment.iter_mut().zip(moment).for_each(|(all, now)| all.push(now));
            series.tip_deflection.iter_mut().zip(shift).for_each(|(all, now)| all.push(now));
            series.tip_twist.push(twist);
        }
        record.sections.iter_mut().zip(sections).for_each(|(all, now)| all.push(now));
    }
}

fn check_loads(loads: &StepLoads, rotor: &Rotor) -> Result<()> {
    let count = rotor.stations.len();
    if loads.blades.len() != rotor.blades || loads.blades.iter().any(|b| b.stations.len() != count)
    {
        let expected = format!("{} blades of {count} stations", rotor.blades);
        return Err(Error::plugin(format!("its time step did not return {expected}")));
    }
    for (number, blade) in (1..).zip(&loads.blades) {
        if let Some(flag) = blade.flags.iter().find(|flag| flag.state == FlowState::NotConverged) {
            return Err(Error::not_converged(format!(
                "the flow did not settle at station {} of blade {number}",
                flag.station.saturating_add(1)
            )));
        }
        let sums = blade.stations.iter();
        let sums =
            sums.map(|flow| flow.normal_force + flow.tangential_force + flow.pitching_moment);
        if !sums.sum::<f64>().is_finite() {
            return Err(Error::plugin("its time step returned a load that is not finite"));
        }
    }
    Ok(())
}
