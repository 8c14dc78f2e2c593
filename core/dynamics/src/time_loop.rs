//! Steps a scenario from its start to its end, and records the samples.

use std::f64::consts::TAU;

use bladewright_api::math::scale;
use bladewright_api::stepper::AeroStepper;
use bladewright_api::{ErrorKind, Result};

use crate::equations_of_motion::State;
use crate::record::{BladeSeries, Divergence, Record};
use crate::scenario::{Scenario, Wind};
use crate::section_forces::{Field, Summation};

/// How many steps pass between two questions whether to go on.
const POLL: usize = 1024;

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
        let mut summation = Summation::default();
        for n in 0..=before + after {
            if n % POLL == 0 {
                go_on()?;
            }
            let (clock, time) = (n as f64 * self.step, (n as f64 - before as f64) * self.step);
            match state.advance(stepper, &|place| wind(place, clock), n == 0) {
                Ok(()) if n % self.stride == 0 => {
                    sample(&state, &mut summation, time, wind([0.0; 3], clock)[0], &mut record);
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

fn sample(state: &State, summation: &mut Summation, time: f64, wind: f64, record: &mut Record) {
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
            (state.scenario.blade, Field { gravity: blade.gravity, spin, spin_rate });
        let wanted = if b == 0 { &mut sections[..] } else { &mut [] };
        let moment = summation.sum(modal, &blade.modes, &blade.air.loads, &field, wanted);
        let (shift, twist) = blade.air.tip();
        series.root_moment.iter_mut().zip(moment).for_each(|(all, now)| all.push(now));
        series.tip_deflection.iter_mut().zip(shift).for_each(|(all, now)| all.push(now));
        series.tip_twist.push(twist);
    }
    record.sections.iter_mut().zip(sections).for_each(|(all, now)| all.push(now));
}
