//! Detects a run that has diverged, and an aerodynamic model that returns unusable loads.

use bladewright_api::aero::{FlowState, Rotor};
use bladewright_api::math::{Vector3, norm};
use bladewright_api::stepper::StepLoads;
use bladewright_api::{Error, Result};

/// The tip deflection at which a run has diverged, as a fraction of the blade's length.
const MAX_DEFLECTION: f64 = 0.5;
/// The elastic tip twist at which a run has diverged, deg.
const MAX_TWIST: f64 = 45.0;
/// The tip speed at which a run has diverged, m/s.
const MAX_TIP_SPEED: f64 = 340.0;

/// Fails if the tip of blade `number` has a displacement, twist or speed that is NaN or too large.
pub fn check_tip(
    number: usize,
    (shift, twist): (Vector3, f64),
    rotor_speed: f64,
    rotor: &Rotor,
) -> Result<()> {
    let within = |value: f64, limit: f64| value.abs() < limit;
    let cause = if !within(twist.to_degrees(), MAX_TWIST) {
        format!("twists by {:.0} deg", twist.to_degrees())
    } else if !within(norm(&shift), MAX_DEFLECTION * (rotor.tip[2] - rotor.hub_radius)) {
        format!("deflects by {:.3} m, which is half the blade's length", norm(&shift))
    } else if !within(rotor_speed * rotor.tip[2], MAX_TIP_SPEED) {
        "reaches the speed of sound, as the rotor runs away".into()
    } else {
        return Ok(());
    };
    Err(Error::not_converged(format!("the tip of blade {number} {cause}")))
}

/// Fails unless there is a finite, converged load for every station of every blade.
pub fn check_loads(loads: &StepLoads, rotor: &Rotor) -> Result<()> {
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
