//! Finds the inflow of each annulus at an operating point, and sums the annuli's loads.
//!
//! With the normal and tangential forces per length `Np` and `Tp`, the local cone angle `β`, the
//! distance `z` from the shaft and the length `s` along the blade, a rotor of `B` blades has
//!
//! ```text
//! thrust = B ∫ Np cos β ds,      torque = B ∫ Tp z ds.
//! ```
//!
//! The root moment is that of `Np` about the root of one blade. As in CCBlade, the integrals use
//! the trapezoid rule with no load at the hub and the tip, and are averaged over equally spaced
//! azimuths, called sectors.

mod blade;
mod check;
mod wind;

use bladewright_api::aero::{AeroInput, Flow, FlowState, OperatingPoint, RotorLoads, StationFlag};
use bladewright_api::data::Data;
use bladewright_api::{Real, Result, make};

pub use blade::{Blade, COINCIDENT};
pub use check::check;
use wind::Wind;

use crate::annulus::{Inflow, RelativeWind, STANDSTILL, SectorSolution, State, flow};
use crate::settings::Settings;

/// One blade at one azimuth.
pub struct Sector<'a, T> {
    /// Which of the operating point's sectors this is.
    pub index: usize,
    pub blade: &'a Blade<T>,
    pub inflow: &'a [Inflow<T>],
    pub parked: bool,
}

/// Averages the loads over a revolution, for one operating point after another. It reuses the
/// blade's shape and the wind field where a point shares them with the one before.
pub struct Revolution<'a, T> {
    settings: &'a Settings,
    input: &'a AeroInput<T>,
    /// The last operating point, with the blade's shape and the wind that were computed for it.
    last: Option<(&'a OperatingPoint<T>, Blade<T>, Wind<T>)>,
    inflow: Vec<Inflow<T>>,
    solution: SectorSolution<T>,
}

impl<'a, T: Real> Revolution<'a, T> {
    pub fn new(settings: &'a Settings, input: &'a AeroInput<T>) -> Self {
        let count = input.rotor.stations.len();
        let solution = SectorSolution {
            states: vec![State::Unloaded; count],
            winds: vec![RelativeWind::default(); count],
        };
        Self { settings, input, last: None, inflow: vec![Inflow::default(); count], solution }
    }

    /// The loads at one point, as the mean of its sectors. `solve` solves the annuli of a sector.
    pub fn loads(
        &mut self,
        point: &'a OperatingPoint<T>,
        mut solve: impl FnMut(&Sector<T>, &mut SectorSolution<T>) -> Result<()>,
    ) -> Result<RotorLoads<T>> {
        let (settings, input, rotor) = (self.settings, self.input, &self.input.rotor);
        let stale = |last: &OperatingPoint<T>| last.deformation != point.deformation;
        let (_, blade, wind) = match &mut self.last {
            Some(cached) if !stale(cached.0) => {
                if !Wind::is_shared(cached.0, point) {
                    (cached.0, cached.2) =
                        (point, Wind::new(rotor, &cached.1, point, settings.sectors)?);
                }
                cached
            }
            slot => {
                let blade = Blade::new(settings, input, &point.deformation)?;
                let wind = Wind::new(rotor, &blade, point, settings.sectors)?;
                slot.insert((point, blade, wind))
            }
        };

        let tip_speed = point.rotor_speed.value() * rotor.tip[2].value();
        let parked = tip_speed.abs() <= STANDSTILL * point.wind_speed.value().abs();
        let share = 1.0 / wind.sectors() as f64;
        let mut loads = RotorLoads::<T>::default();
        if input.with_stations {
            loads.stations.resize(rotor.stations.len(), Flow::default());
        }
        for index in 0..wind.sectors() {
            wind.inflow(index, blade, point, &mut self.inflow);
            solve(&Sector { index, blade, inflow: &self.inflow, parked }, &mut self.solution)?;
            for (i, (element, station)) in blade.elements.iter().zip(&blade.geometry).enumerate() {
                let (state, local) = (self.solution.states[i], &mut self.solution.winds[i]);
                let (inflow, polar) = (&self.inflow[i], &rotor.polars[element.polar]);
                if !state.has_induction() {
                    *local = RelativeWind::without_induction(element, inflow, polar);
                    let is_number = (local.normal + local.tangential).value().is_finite();
                    raise_flag(
                        &mut loads.flags,
                        i,
                        if is_number { state } else { State::NotConverged },
                    );
                }
                loads.thrust += local.normal * station.thrust_weight;
                loads.torque += local.tangential * station.torque_weight;
                loads.root_flap_moment += local.normal * station.moment_weight;
                if let Some(mean) = loads.stations.get_mut(i) {
                    add_share(mean, &flow(element, inflow, polar, local, state), share);
                }
            }
        }
        loads.thrust = loads.thrust * (share * rotor.blades as f64);
        loads.torque = loads.torque * (share * rotor.blades as f64);
        loads.root_flap_moment = loads.root_flap_moment * share;
        loads.flags.sort_by_key(|flag| flag.station);
        Ok(loads)
    }
}

/// Flags a station once, with the worst state that it had in any sector.
pub fn raise_flag(flags: &mut Vec<StationFlag>, station: usize, state: State) {
    let state = match state {
        State::NoInduction => FlowState::NoInduction,
        State::NotConverged => FlowState::NotConverged,
        _ => return,
    };
    match flags.iter_mut().find(|flag| flag.station == station) {
        Some(flag) if state == FlowState::NotConverged => flag.state = state,
        Some(_) => {}
        None => flags.push(make!(StationFlag { station, state })),
    }
}

fn add_share<T: Real>(mean: &mut Flow<T>, flow: &Flow<T>, share: f64) {
    macro_rules! add {
        ($($field:ident),*) => { $(mean.$field += flow.$field * share;)* };
    }
    add!(inflow_angle, angle_of_attack, axial_induction, tangential_induction, relative_speed);
    add!(reynolds, lift, drag, normal_force, tangential_force, pitching_moment);
}

/// Whether every number of some data passes a test.
pub fn all<T>(data: &impl Data<T>, test: impl Fn(&T) -> bool) -> bool {
    let mut all = true;
    data.visit_numbers(&mut |x| all &= test(x));
    all
}
