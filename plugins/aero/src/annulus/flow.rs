//! The flow and loads at a station, once its relative wind is known.
//!
//! Blade element theory gives the loads per length from the relative speed `W`, the inflow angle
//! `φ`, the air's density `ρ`, the chord `c` and the polar at the angle of attack `φ - twist`:
//!
//! ```text
//! normal force     = ½ ρ W² c (cl cos φ + cd sin φ)      a  = 1 - W sin φ / Vx
//! tangential force = ½ ρ W² c (cl sin φ - cd cos φ)      a' = W cos φ / Vy - 1
//! pitching moment  = ½ ρ W² c² cm
//! ```
//!
//! `Vx` and `Vy` are the axial and tangential speed before induction. The Reynolds number is that
//! of the speed before induction too, so that it stays fixed while an annulus is solved.

use std::f64::consts::{PI, TAU};

use bladewright_api::aero::Flow;
use bladewright_api::polar::Polar;
use bladewright_api::{Real, make};

use super::{CALM, Element, Inflow, State};

/// The relative wind at an element, and the forces that it makes.
#[derive(Clone, Copy, Debug, Default)]
pub struct RelativeWind<T> {
    pub inflow_angle: T,
    pub speed: T,
    /// The normal force coefficient times the square of the speed, m²/s².
    pub normal: T,
    /// The tangential force coefficient times the square of the speed, m²/s².
    pub tangential: T,
}

impl<T> From<[T; 4]> for RelativeWind<T> {
    fn from([inflow_angle, speed, normal, tangential]: [T; 4]) -> Self {
        Self { inflow_angle, speed, normal, tangential }
    }
}

impl<T: Real> RelativeWind<T> {
    pub fn fields(&mut self) -> [&mut T; 4] {
        [&mut self.inflow_angle, &mut self.speed, &mut self.normal, &mut self.tangential]
    }

    /// The undisturbed wind, and the forces that blade element theory alone gives for it.
    pub fn without_induction(element: &Element<T>, inflow: &Inflow<T>, polar: &Polar) -> Self {
        let speed = inflow.speed();
        if speed.value() < CALM {
            return Self::default();
        }
        let inflow_angle = inflow.axial.atan2(inflow.tangential);
        if !element.loaded {
            return Self { inflow_angle, speed, ..Self::default() };
        }
        let reynolds = element.reynolds_per_speed * speed;
        let [lift, drag, _] = polar.at(inflow_angle - inflow.twist, reynolds, element.thickness);
        let normal = (lift * inflow.tangential + drag * inflow.axial) * speed;
        let tangential = (lift * inflow.axial - drag * inflow.tangential) * speed;
        Self { inflow_angle, speed, normal, tangential }
    }
}

/// The angles, coefficients and loads that are reported for a station.
pub fn flow<T: Real>(
    element: &Element<T>,
    inflow: &Inflow<T>,
    polar: &Polar,
    local: &RelativeWind<T>,
    state: State,
) -> Flow<T> {
    let attack = local.inflow_angle - inflow.twist;
    let reynolds = element.reynolds_per_speed * inflow.speed();
    let [lift, drag, moment] = polar.at(attack, reynolds, element.thickness);
    let mut flow = make!(Flow {
        inflow_angle: local.inflow_angle,
        angle_of_attack: attack - TAU * ((attack.value() + PI) / TAU).floor(),
        relative_speed: local.speed,
        reynolds,
        lift,
        drag,
        normal_force: local.normal * element.force_scale,
        tangential_force: local.tangential * element.force_scale,
    });
    if element.loaded {
        flow.pitching_moment =
            moment * local.speed * local.speed * element.force_scale * element.chord;
    }
    if state.has_induction() {
        let (sin, cos) = local.inflow_angle.sin_cos();
        flow.axial_induction = -local.speed * sin / inflow.axial + 1.0;
        flow.tangential_induction = local.speed * cos / inflow.tangential - 1.0;
    }
    flow
}
