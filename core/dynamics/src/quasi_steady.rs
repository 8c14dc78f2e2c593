//! Steps an aerodynamic model that has no stepper, by solving each time step as a steady state.
//!
//! Two terms of thin-airfoil theory are added for the rate `θ'` at which a section turns towards
//! feather. The inflow is taken at three quarters of the chord `c`, and the moment about the
//! quarter chord gains
//!
//! ```text
//! Δm = (π / 8) ρ W c³ θ'
//! ```
//!
//! where `ρ` is the air's density and `W` the relative speed. This moment damps torsion, which
//! would otherwise flutter.

use std::f64::consts::PI;

use bladewright_api::aero::{AeroInput, AeroOutput, Deformation, OperatingPoint};
use bladewright_api::math::{add, add_scaled, subtract};
use bladewright_api::stepper::{AeroStepper, BladeLoads, BladeMotion, StepLoads, TimeStep};
use bladewright_api::{Interface, Result, capability, make};

/// A stepper without memory: the wake and the airfoils are always in equilibrium.
pub struct QuasiSteady<F> {
    input: AeroInput,
    solve: F,
    takes_deformation: bool,
    takes_disturbance: bool,
}

impl<F> QuasiSteady<F> {
    /// Steps the rotor of `input` with a model that has this interface and solves with `solve`.
    pub fn new(input: &AeroInput, interface: &Interface, solve: F) -> Self {
        let mut input = input.clone();
        // Tilt, yaw and shear are already included in the wind of each step.
        (input.rotor.tilt, input.with_stations) = (0.0, true);
        Self {
            input,
            solve,
            takes_deformation: interface.offers(capability::DEFORMATION),
            takes_disturbance: interface.offers(capability::DISTURBANCE),
        }
    }

    /// The steady operating point that gives a blade's stations their present inflow, as far as the
    /// model's capabilities allow.
    fn operating_point(&self, blade: &BladeMotion, rotor_speed: f64) -> OperatingPoint {
        let rotor = &self.input.rotor;
        let stations = || rotor.stations.iter().zip(&blade.stations);
        // The pitch is read from the innermost station, whose elastic twist is negligible.
        let pitch = blade.stations[0].angle - rotor.stations[0].twist;
        let mut line = vec![[0.0, 0.0, rotor.hub_radius]];
        line.extend(stations().map(|(rigid, now)| {
            if self.takes_deformation { now.position } else { rigid.position }
        }));
        let mut deformation = Vec::new();
        if self.takes_deformation {
            deformation.extend(stations().map(|(rigid, now)| {
                let displacement = subtract(&now.position, &rigid.position);
                make!(Deformation { displacement, twist: now.angle - rigid.twist - pitch })
            }));
            deformation.extend(tip_deformation(&self.input, &deformation));
        }
        line.push(add(&rotor.tip, &deformation.last().map_or([0.0; 3], |tip| tip.displacement)));

        // For each station: the fraction of an axial wind that is normal to the blade, and the
        // inflow without the part that the rotor's rotation causes.
        let (sin_cone, cos_cone) = rotor.cone.sin_cos();
        let inflow = stations().enumerate().map(|(i, (rigid, now))| {
            let ([x, y, z], along) = (line[i + 1], subtract(&line[i + 2], &line[i]));
            let length = along[0].hypot(along[2]);
            let cos_slope = (cos_cone * along[2] + sin_cone * along[0]) / length;
            let sin_slope = (sin_cone * along[2] - cos_cone * along[0]) / length;
            // Thin-airfoil theory takes the angle of attack at three quarters of the chord.
            let behind = (0.75 - rigid.pitch_axis) * rigid.chord * now.angle_rate;
            let (sin, cos) = now.angle.sin_cos();
            let inflow_here = add_scaled(&add(&now.wind, &now.motion), behind, &[-cos, sin]);
            (
                cos_slope,
                add_scaled(
                    &inflow_here,
                    -rotor_speed,
                    &[-y * sin_slope, z * cos_cone + x * sin_cone],
                ),
            )
        });
        let inflow: Vec<_> = inflow.collect();
        // The operating point has one wind speed. It is the stations' mean, weighted by their share
        // of the root moment, so that even a model that takes no disturbance damps the first flap
        // mode.
        let [mut sum, mut total] = [0.0; 2];
        for (i, (cos_slope, inflow_here)) in inflow.iter().enumerate() {
            let weight = (line[i + 2][2] - line[i][2]) * line[i + 1][2].powi(2);
            (sum, total) = (sum + weight * inflow_here[0], total + weight * cos_slope);
        }
        let wind_speed = sum / total;
        let disturbance = inflow.iter().map(|(cos_slope, inflow_here)| {
            [inflow_here[0] - wind_speed * cos_slope, inflow_here[1]]
        });
        make!(OperatingPoint {
            wind_speed,
            rotor_speed,
            pitch,
            azimuth: Some(blade.azimuth),
            deformation,
            disturbance: disturbance.filter(|_| self.takes_disturbance).collect(),
        })
    }
}

/// Continues the deformation of the last two stations to the tip.
fn tip_deformation(input: &AeroInput, stations: &[Deformation]) -> Option<Deformation> {
    let ([inner, outer], [near, far]) =
        (input.rotor.stations.last_chunk()?, stations.last_chunk()?);
    let reach = (input.rotor.tip[2] - outer.position[2]) / (outer.position[2] - inner.position[2]);
    let displacement =
        add_scaled(&far.displacement, reach, &subtract(&far.displacement, &near.displacement));
    Some(make!(Deformation { displacement, twist: far.twist }))
}

impl<F: FnMut(&AeroInput) -> Result<AeroOutput> + Send> AeroStepper for QuasiSteady<F> {
    fn step(&mut self, step: &TimeStep) -> Result<StepLoads> {
        self.input.points =
            step.blades.iter().map(|b| self.operating_point(b, step.rotor_speed)).collect();
        let (output, input) = ((self.solve)(&self.input)?, &self.input);
        let blades = output.points.into_iter().zip(&step.blades).map(|(mut loads, blade)| {
            let stations = input.rotor.stations.iter().zip(&blade.stations);
            // This is the moment Δm of the pitch rate.
            for (flow, (rigid, now)) in loads.stations.iter_mut().zip(stations) {
                let damping = PI / 8.0 * input.air.density * flow.relative_speed;
                flow.pitching_moment += damping * rigid.chord.powi(3) * now.angle_rate;
            }
            make!(BladeLoads { stations: loads.stations, flags: loads.flags })
        });
        Ok(make!(StepLoads { blades: blades.collect() }))
    }
}
