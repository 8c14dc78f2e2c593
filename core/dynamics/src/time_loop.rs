//! Steps a scenario from its start to its end, and records the samples.

use std::f64::consts::TAU;

use bladewright_api::math::scale;
use bladewright_api::stepper::AeroStepper;
use bladewright_api::{ErrorKind, Result};

use crate::equations_of_motion::RotorState;
use crate::record::{BladeSeries, Divergence, SimulationRecord};
use crate::scenario::{Scenario, Wind};
use crate::section_forces::{ForceSummation, InertialField};

/// The number of time steps between two checks whether the run should stop.
const STOP_CHECK_INTERVAL: usize = 1024;

impl Scenario<'_> {
    /// Runs until the end, or until the motion diverges, which the record then says.
    ///
    /// `check_stop` is called at intervals, and an error from it ends the run with that error. So
    /// does a stepper that breaks its contract.
    pub fn run(
        &self,
        stepper: &mut dyn AeroStepper,
        wind: Wind,
        check_stop: &dyn Fn() -> Result<()>,
    ) -> Result<SimulationRecord> {
        let samples = |time: f64| (time / (self.step * self.stride as f64)).round() as usize;
        let [run_in_steps, main_steps] =
            [self.run_in, self.duration].map(|time| samples(time) * self.stride);
        let nodes = if self.with_sections { self.blade.masses.len() } else { 0 };
        let mut record = SimulationRecord {
            blades: vec![BladeSeries::default(); self.rotor.blades],
            sections: (0..nodes).map(|_| Vec::with_capacity(samples(self.duration) + 1)).collect(),
            ..SimulationRecord::default()
        };
        let mut state = RotorState::new(self);
        let mut summation = ForceSummation::default();
        for n in 0..=run_in_steps + main_steps {
            if n % STOP_CHECK_INTERVAL == 0 {
                check_stop()?;
            }
            let (elapsed, time) =
                (n as f64 * self.step, (n as f64 - run_in_steps as f64) * self.step);
            match state.advance(stepper, &|place| wind(place, elapsed), n == 0) {
                Ok(()) if n % self.stride == 0 => {
                    sample(&state, &mut summation, time, wind([0.0; 3], elapsed)[0], &mut record);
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
}

/// Appends the present state to the record. Section forces are kept for the first blade only.
fn sample(
    state: &RotorState,
    summation: &mut ForceSummation,
    time: f64,
    wind: f64,
    record: &mut SimulationRecord,
) {
    record.time.push(time);
    record.wind.push(wind);
    record.rotor_speed.push(state.speed);
    record.azimuth.push(state.azimuth.rem_euclid(TAU));
    record.pitch.push(state.demand.pitch);
    record.shaft_torque.push(state.demand.torque);
    record.torque.push(state.blades.iter().map(|blade| blade.air.torque).sum());
    record.thrust.push(state.blades.iter().map(|blade| blade.air.thrust).sum());

    let [spin, spin_rate] = [state.speed, state.acceleration].map(|x| scale(x, &state.shaft));
    let mut sections = vec![[0.0; 6]; if time < 0.0 { 0 } else { record.sections.len() }];
    for (b, (blade, series)) in state.blades.iter().zip(&mut record.blades).enumerate() {
        let (modal, field) =
            (state.scenario.blade, InertialField { gravity: blade.gravity, spin, spin_rate });
        let forces = if b == 0 { &mut sections[..] } else { &mut [] };
        let moment = summation.sum(modal, &blade.modes, &blade.air.loads, &field, forces);
        let (shift, twist) = blade.air.tip();
        series.root_moment.iter_mut().zip(moment).for_each(|(all, now)| all.push(now));
        series.tip_deflection.iter_mut().zip(shift).for_each(|(all, now)| all.push(now));
        series.tip_twist.push(twist);
    }
    record.sections.iter_mut().zip(sections).for_each(|(all, now)| all.push(now));
}
