//! The margin to stall: the angle of the lift peak less the angle of attack.

use bladewright_api::aero::Rotor;
use bladewright_api::polar::Polar;
use bladewright_api::{Response, make};
use bladewright_autodiff::Jet;
use bladewright_design::Responses;
use bladewright_turbine::polars::stall_angle_at;

use crate::aeroelastic::RotorState;
use crate::units::DEGREE;

/// The angle of the lift peak, with its dependence on Reynolds number and thickness. The peak is
/// found to rounding, so differences of it are as good as derivatives.
fn stall_angle(polar: &Polar, reynolds: &Jet, thickness: &Jet) -> Option<Jet> {
    let peak = |factors: [f64; 2]| {
        stall_angle_at(polar, reynolds.value * factors[0], thickness.value * factors[1])
    };
    let angle = peak([1.0; 2])?;
    let slope = |k: usize, of: &Jet, matters: bool| {
        let at = |factor| peak(std::array::from_fn(|i| if i == k { factor } else { 1.0 }));
        let rise = || Some(at(1.0 + 1e-6)? - at(1.0 - 1e-6)?);
        if matters && !of.is_constant() {
            rise().unwrap_or_default() / (2e-6 * of.value)
        } else {
            0.0
        }
    };
    let slopes = [
        (slope(0, reynolds, polar.tables.len() > 1), reynolds),
        (slope(1, thickness, true), thickness),
    ];
    Some(Jet::chain(angle, slopes))
}

/// Adds the least margin over some operating states, with one part for each station within a span.
pub(super) fn add_stall_margin<'a>(
    rotor: &Rotor<Jet>,
    states: impl Iterator<Item = &'a RotorState> + Clone,
    stations: &[f64],
    [start, end]: [f64; 2],
    responses: &mut Responses,
) {
    let mut response = make!(Response { name: "stall_margin".into() });
    // A station exactly at the root or the tip carries no load.
    let is_counted = |span: f64| (start..=end).contains(&span) && 0.0 < span && span < 1.0;
    let mut excluded = Vec::new();
    for (i, span) in stations.iter().enumerate().filter(|&(_, span)| is_counted(*span)) {
        let station = &rotor.stations[i];
        let margin = |state: &RotorState| {
            let flow = &state.loads.stations[i];
            let peak =
                stall_angle(&rotor.polars[station.polar], &flow.reynolds, &station.thickness)?;
            Some(peak.minus(&flow.angle_of_attack).scaled(1.0 / DEGREE))
        };
        let least = states.clone().filter_map(margin).reduce(|a, b| a.min(&b));
        excluded.extend(least.is_none().then(|| format!("{span:.3}")));
        // An excluded station keeps its place, so that the number of constraints never changes.
        response.parts.push(least.unwrap_or(180.0.into()));
        response.places.push(format!("span {span:.2}"));
    }
    if excluded.len() < response.parts.len() {
        response.values.extend(response.parts.iter().cloned().reduce(|a: Jet, b| a.min(&b)));
    }
    if !excluded.is_empty() {
        responses.warn_of_absence(
            &["stall_margin"],
            format!(
                "`stall_margin` leaves out span {}: the polar there has no lift peak",
                excluded.join(", ")
            ),
        );
    }
    responses.add(response);
}
