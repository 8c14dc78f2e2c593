//! The regulated power curve, and the responses that are read from it.
//!
//! The mean power is `Σ p_i P_i` over the bins of the wind distribution, where `p_i` is a bin's
//! share of the time and `P_i` its electrical power. The annual energy is 8,760 h times that. The
//! power coefficient is the aerodynamic power over `ρ A V³ / 2`.

use bladewright_api::Result;
use bladewright_api::aero::FlowState;
use bladewright_autodiff::{Jet, largest};
use bladewright_design::Responses;

use super::control::{Control, Regulation};
use super::plant::Plant;
use super::stall::add_stall_margin;
use crate::aeroelastic::RotorState;
use crate::units::{HOURS_PER_YEAR, RPM};

/// How much of the power curve is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CurveExtent {
    /// Up to rated. Beyond that the power is known and the loads fall.
    ToRated,
    /// The same, with the flow at each station.
    WithFlow,
    /// Up to cut-out, with the flow.
    Whole,
}

pub struct PowerCurve {
    /// The solved points by ascending wind speed.
    pub points: Vec<CurvePoint>,
    /// The point at the rated wind speed, or else of most power.
    pub rated: usize,
}

pub struct CurvePoint {
    pub state: RotorState,
    pub probability: Jet,
    /// The electrical power, W. A rotor that would need driving stands still instead.
    pub power: Jet,
    pub power_coefficient: Jet,
}

impl PowerCurve {
    pub fn rated_wind(&self) -> Jet {
        self.points[self.rated].state.point.wind_speed.clone()
    }

    /// Solves the curve, and adds its responses. `stations` holds the span of each station.
    pub fn solve(
        control: &Control,
        plant: &Plant,
        regulation: &Regulation,
        stations: &[f64],
        stall_span: [f64; 2],
        extent: CurveExtent,
        responses: &mut Responses,
    ) -> Result<Self> {
        let rated_wind = regulation.rated_wind.as_ref();
        let is_held = |wind: &Jet| rated_wind.is_some_and(|rated| wind.value > rated.value);
        let held_power = control.rated_power.filter(|_| rated_wind.is_some());
        let (solved, known): (Vec<_>, Vec<_>) = regulation
            .bins
            .iter()
            .partition(|bin| extent == CurveExtent::Whole || !is_held(&bin.wind));

        let winds: Vec<Jet> = solved.iter().map(|bin| bin.wind.clone()).collect();
        let setpoints = regulation.setpoints(&winds)?;
        let states = plant.solve(
            setpoints.iter().map(|setpoint| plant.point(setpoint)).collect(),
            extent >= CurveExtent::WithFlow,
        )?;
        plant.add_warnings(responses);
        let available = plant.area().scaled(0.5 * plant.density());
        let mut points = Vec::new();
        for (state, bin) in states.into_iter().zip(&solved) {
            let (wind, aerodynamic) = (&bin.wind, state.power());
            let mut power = aerodynamic.scaled(control.drivetrain_efficiency()).max(&0.0.into());
            if let Some(held) =
                held_power.filter(|&held| is_held(wind) || power.value > held * (1.0 - 1e-9))
            {
                if power.value < held * (1.0 - 1e-6) {
                    responses.warn(format!(
                        "at {:.1} m/s the rotor gives less than rated power at any pitch; `aep` counts it as rated",
                        wind.value
                    ));
                }
                power = held.into();
            }
            let power_coefficient =
                aerodynamic.over(&available.times(wind).times(wind).times(wind));
            points.push(CurvePoint {
                state,
                probability: bin.probability.clone(),
                power,
                power_coefficient,
            });
        }

        let energies: Vec<Jet> =
            points.iter().map(|point| point.power.times(&point.probability)).collect();
        let held = known.iter().map(|bin| (held_power.unwrap_or_default(), &bin.probability));
        let mean_power = Jet::sum(energies.iter().map(|energy| (1.0, energy)).chain(held));
        responses.add_number("aep", mean_power.scaled(HOURS_PER_YEAR / 1e3));
        responses.add_number("mean_power", mean_power);
        let free = points.iter().filter(|point| !is_held(&point.state.point.wind_speed));
        if let Some(best) = largest(free.map(|point| &point.power_coefficient)) {
            responses.add_number("cp_max", best);
        }
        match rated_wind {
            Some(wind) => responses.add_number("rated_wind_speed", wind.clone()),
            None => responses.warn_of_absence(
                &["rated_wind_speed"],
                "pitch never holds rated power, so there is no `rated_wind_speed`",
            ),
        }
        add_peaks(plant, regulation, &points[..regulation.corners], responses);
        if extent >= CurveExtent::WithFlow {
            let corners = points[..regulation.corners].iter().map(|point| &point.state);
            add_stall_margin(plant.rotor(), corners, stations, stall_span, responses);
        }

        let wind = |point: &CurvePoint| point.state.point.wind_speed.value;
        let turning = points.iter().filter(|point| point.state.point.rotor_speed.value != 0.0);
        let flags = turning
            .flat_map(|point| point.state.loads.flags.iter().map(move |flag| (flag, wind(point))));
        if let Some((flag, wind)) =
            flags.clone().find(|(flag, _)| flag.state == FlowState::NoInduction)
        {
            responses.warn(format!(
                "momentum theory has no solution at {} places on the power curve, the first at span {:.2} and \
                 {wind:.1} m/s; loads there are those without induction",
                flags.count(),
                stations[flag.station]
            ));
        }
        points.sort_by(|a, b| wind(a).total_cmp(&wind(b)));
        let peak = largest(points.iter().map(|point| &point.power)).unwrap_or_default();
        let at_rated = |point: &CurvePoint| {
            rated_wind.map_or(point.power.value == peak.value, |rated| wind(point) == rated.value)
        };
        Ok(Self { rated: points.iter().position(at_rated).unwrap_or_default(), points })
    }
}

/// Adds the highest power, loads and speeds. They occur at corners of the curve.
fn add_peaks(
    plant: &Plant,
    regulation: &Regulation,
    corners: &[CurvePoint],
    responses: &mut Responses,
) {
    let place = |point: &CurvePoint| format!("{:.1} m/s", point.state.point.wind_speed.value);
    let mut peak = |name: &str, parts: Vec<Jet>| {
        let places =
            corners.iter().map(place).take(parts.len()).filter(|_| parts.len() > 1).collect();
        responses.add_maximum(name, parts, places);
    };
    let each =
        |value: fn(&CurvePoint) -> &Jet| corners.iter().map(value).cloned().collect::<Vec<_>>();
    peak("max_power", each(|point| &point.power));
    peak("max_thrust", each(|point| &point.state.loads.thrust));
    peak("root_flap_moment", each(|point| &point.state.loads.root_flap_moment));
    let speeds = regulation
        .top_speed
        .clone()
        .map_or_else(|| each(|point| &point.state.point.rotor_speed), |top| vec![top]);
    peak("max_rotor_speed", speeds.iter().map(|speed| speed.scaled(1.0 / RPM)).collect());
    peak("tip_speed", speeds.iter().map(|speed| speed.times(&plant.radius())).collect());
}
