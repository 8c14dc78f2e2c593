//! The time stepper of `bem`. See `docs/unsteady-aerodynamics.md`.
//!
//! Each step has three parts:
//!
//! - The steady BEM equations give the induced velocity that each annulus would have in
//!   equilibrium.
//! - `dynamic_inflow` delays that velocity, and redistributes it over the rotor if the wake is
//!   skewed.
//! - `dynamic_stall` gives the airfoil's coefficients in the flow that results.

mod dynamic_inflow;
mod dynamic_stall;
mod lag;
mod separation;

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use bladewright_api::aero::{AeroInput, Flow};
use bladewright_api::polar::Polar;
use bladewright_api::stepper::{AeroStepper, BladeLoads, StationMotion, StepLoads, TimeStep};
use bladewright_api::{Error, Result, make};

use crate::annulus::{Annuli, Element, Inflow, ROOT_TOLERANCE, STANDSTILL, State};
use crate::rotor::{Blade, COINCIDENT, check, raise_flag};
use crate::settings::Settings;
use dynamic_inflow::{DiscFlow, InducedVelocity};
use dynamic_stall::{DynamicStall, Motion};
use lag::Decay;
use separation::Separation;

/// A root that moves by less than this share of its angle in a time step takes one Newton step,
/// which leaves an error of about its square. In steady wind the following steps remove that.
const FOLLOWING_TOLERANCE: f64 = 0.03;

/// The unsteady effects that are switched on.
#[derive(Clone, Copy, Debug)]
pub struct UnsteadyEffects {
    pub dynamic_inflow: bool,
    pub wake_time_constant: Option<f64>,
    pub dynamic_stall: bool,
    pub skewed_wake: bool,
}

/// One station of one blade.
struct Station {
    /// The undeformed radius over that of the tip.
    span: f64,
    /// Its share of the swept area.
    area: f64,
    pitch_axis: f64,
    /// The axial and the tangential induced velocity in equilibrium, m/s. Each is subtracted from
    /// the inflow.
    equilibrium: [f64; 2],
    induced: [InducedVelocity; 2],
    stall: Option<DynamicStall>,
}

/// The unsteady flow through a rotor. Its lists run by blade and then by station.
pub struct Stepper {
    effects: UnsteadyEffects,
    polars: Arc<Vec<Polar>>,
    blades: usize,
    hub_radius: f64,
    tip_radius: f64,
    /// The distance from the last station to the tip, m.
    tip_overhang: f64,
    annuli: Annuli,
    elements: Vec<Element<f64>>,
    inflow: Vec<Inflow<f64>>,
    stations: Vec<Station>,
    started: bool,
}

impl Stepper {
    pub fn new(settings: &Settings, effects: UnsteadyEffects, input: &AeroInput) -> Result<Self> {
        check(input)?;
        let (rotor, blade) = (&input.rotor, Blade::new(settings, input, &[])?);
        let (tip_radius, last) = (rotor.tip[2], rotor.stations.len() - 1);
        let radius = |i: usize| rotor.stations[i].position[2];
        let ring = |i: usize| {
            let inner = if i == 0 { rotor.hub_radius } else { radius(i - 1) };
            radius(i) * (if i == last { tip_radius } else { radius(i + 1) } - inner)
        };
        let swept = (0..=last).map(ring).sum::<f64>().max(f64::MIN_POSITIVE) * rotor.blades as f64;
        let station = |i: usize| Station {
            span: radius(i) / tip_radius,
            area: ring(i) / swept,
            pitch_axis: rotor.stations[i].pitch_axis,
            equilibrium: [0.0; 2],
            induced: [InducedVelocity::default(); 2],
            stall: None,
        };
        let elements = blade.elements.repeat(rotor.blades);
        Ok(Self {
            effects,
            polars: rotor.polars.clone(),
            blades: rotor.blades,
            hub_radius: rotor.hub_radius,
            tip_radius,
            tip_overhang: tip_radius - radius(last),
            annuli: Annuli::new(settings.momentum, &rotor.polars, elements.len(), false),
            inflow: vec![Inflow::default(); elements.len()],
            stations: (0..rotor.blades).flat_map(|_| (0..=last).map(station)).collect(),
            elements,
            started: false,
        })
    }

    /// Checks a step, and takes the inflow and the deformed radii from it.
    fn read_step(&mut self, step: &TimeStep) -> Result<()> {
        let (blades, count) = (self.blades, self.stations.len() / self.blades);
        if step.blades.len() != blades || step.blades.iter().any(|x| x.stations.len() != count) {
            let cause = format!("a time step must hold {blades} blades of {count} stations");
            return Err(Error::input(cause));
        }
        let azimuths: f64 = step.blades.iter().map(|blade| blade.azimuth).sum();
        let sum = step.duration + step.rotor_speed + step.mean_wind.iter().sum::<f64>() + azimuths;
        if !sum.is_finite() || step.duration < 0.0 {
            let cause = "a time step has a negative duration, or a number that is not finite";
            return Err(Error::input(cause));
        }
        let margin = COINCIDENT * self.tip_radius;
        for (b, blade) in step.blades.iter().enumerate() {
            let tip = blade.stations[count - 1].position[2] + self.tip_overhang;
            for (i, station) in blade.stations.iter().enumerate() {
                let StationMotion { position, wind, motion, angle, angle_rate, .. } = *station;
                let (axial, tangential) = (wind[0] + motion[0], wind[1] + motion[1]);
                if !(axial + tangential + angle + angle_rate + position[2] + tip).is_finite() {
                    let place = format!("blade {}, station {}", b + 1, i + 1);
                    return Err(Error::input("its motion or wind is not finite").at(place));
                }
                self.inflow[b * count + i] = Inflow { axial, tangential, twist: angle };
                let radii = [self.hub_radius, position[2], tip];
                self.elements[b * count + i].set_radii(blades as f64, radii, margin);
            }
        }
        Ok(())
    }

    /// Finds the induced velocities that this inflow would give if it were steady.
    fn solve_equilibrium(&mut self, step: &TimeStep) -> DiscFlow {
        let wind = step.mean_wind.iter().map(|x| x * x).sum::<f64>().sqrt();
        let parked = (step.rotor_speed * self.tip_radius).abs() <= STANDSTILL * wind;
        self.annuli.follow(&self.elements, &self.inflow, parked);
        self.annuli.solve(if self.started { FOLLOWING_TOLERANCE } else { ROOT_TOLERANCE });
        let mut mean = 0.0;
        for (i, (station, inflow)) in self.stations.iter_mut().zip(&self.inflow).enumerate() {
            station.equilibrium = [0.0; 2];
            if self.annuli.state(i).has_induction() {
                let local = self.annuli.local(i);
                let (sin, cos) = local.inflow_angle.sin_cos();
                station.equilibrium =
                    [inflow.axial - local.speed * sin, inflow.tangential - local.speed * cos];
            }
            mean += station.area * station.equilibrium[0];
        }
        DiscFlow::new(step.mean_wind, mean)
    }

    /// Derives each station's dynamic stall from its polar at the present Reynolds number.
    fn start_stall(&mut self) {
        for ((station, element), inflow) in
            self.stations.iter_mut().zip(&self.elements).zip(&self.inflow)
        {
            let reynolds = element.reynolds_per_speed * inflow.speed();
            let polar = |angle| self.polars[element.polar].at(angle, reynolds, element.thickness);
            let separation = (element.chord > 0.0).then(|| Separation::new(polar)).flatten();
            station.stall = separation.map(|found| DynamicStall::new(found, station.pitch_axis));
        }
    }

    /// The flow at a station under this induced velocity.
    #[inline]
    fn flow(&mut self, i: usize, induced: [f64; 2], angle_rate: f64, duration: f64) -> Flow {
        let (element, inflow) = (&self.elements[i], &self.inflow[i]);
        let (axial, tangential) = (inflow.axial - induced[0], inflow.tangential - induced[1]);
        let speed = (axial * axial + tangential * tangential).sqrt();
        let inflow_angle = axial.atan2(tangential);
        let mut attack = inflow_angle - inflow.twist;
        if attack.abs() >= PI {
            attack = (attack + PI).rem_euclid(TAU) - PI;
        }
        let reynolds = element.reynolds_per_speed * inflow.speed();
        let polar = |angle| self.polars[element.polar].at(angle, reynolds, element.thickness);
        let [lift, drag, moment] = match &mut self.stations[i].stall {
            Some(stall) => {
                let rate = (2.0 * speed / element.chord).max(f64::MIN_POSITIVE);
                let travel = self.started.then_some(duration * rate);
                stall.advance(&Motion { attack, pitch_rate: -angle_rate / rate, travel }, polar)
            }
            None => polar(attack),
        };
        let scale = if element.loaded { element.force_scale * speed } else { 0.0 };
        let [axial_induction, tangential_induction] = match self.annuli.state(i).has_induction() {
            true => [induced[0] / inflow.axial, -induced[1] / inflow.tangential],
            false => [0.0; 2],
        };
        make!(Flow {
            inflow_angle,
            angle_of_attack: attack,
            axial_induction,
            tangential_induction,
            relative_speed: speed,
            reynolds,
            lift,
            drag,
            normal_force: scale * (lift * tangential + drag * axial),
            tangential_force: scale * (lift * axial - drag * tangential),
            pitching_moment: scale * speed * element.chord * moment,
        })
    }
}

impl AeroStepper for Stepper {
    fn step(&mut self, step: &TimeStep) -> Result<StepLoads> {
        self.read_step(step)?;
        let (effects, disc) = (self.effects, self.solve_equilibrium(step));
        if effects.dynamic_stall && !self.started {
            self.start_stall();
        }
        let time_constant =
            effects.wake_time_constant.unwrap_or(disc.time_constant(self.tip_radius));
        let elapsed =
            (effects.dynamic_inflow && self.started).then_some(step.duration / time_constant);
        let slow = elapsed.map_or(Decay::COMPLETE, Decay::over);
        let [left, up] = if effects.skewed_wake { disc.skew() } else { [0.0; 2] };

        let mut blades = Vec::with_capacity(self.blades);
        for (b, blade) in step.blades.iter().enumerate() {
            // The rotor turns clockwise seen from upwind, so a blade first goes to the right.
            let (sin, cos) = blade.azimuth.sin_cos();
            let (skew, count) = (up * cos - left * sin, blade.stations.len());
            let (mut stations, mut flags) = (Vec::with_capacity(count), Vec::new());
            for (index, motion) in blade.stations.iter().enumerate() {
                let i = b * count + index;
                let station = &mut self.stations[i];
                let share = dynamic_inflow::fast_share(station.span);
                let fast = elapsed.map_or(Decay::COMPLETE, |slow| Decay::over(slow / share));
                let mut induced =
                    [0, 1].map(|k| station.induced[k].advance(station.equilibrium[k], slow, fast));
                induced[0] *= 1.0 + skew * station.span;
                let flow = self.flow(i, induced, motion.angle_rate, step.duration);
                let is_number = (flow.normal_force + flow.pitching_moment).is_finite();
                let state = if is_number { self.annuli.state(i) } else { State::NotConverged };
                if !state.has_induction() {
                    raise_flag(&mut flags, index, state);
                }
                stations.push(flow);
            }
            blades.push(make!(BladeLoads { stations, flags }));
        }
        self.started = true;
        Ok(make!(StepLoads { blades }))
    }
}
