//! The wind at each station and azimuth: yaw, tilt, cone and shear.
//!
//! These are CCBlade's conventions. For the yaw `γ`, the tilt `τ`, the azimuth `ψ`, the local cone
//! angle `β` and the rotor speed `Ω`, a station at `(x, y, z)` from the hub meets
//!
//! ```text
//! Vx = U ((cos γ sin τ cos ψ + sin γ sin ψ) sin β + cos γ cos τ cos β) - Ω y sin β
//! Vy = U (cos γ sin τ sin ψ - sin γ cos ψ) + Ω z
//! U  = Uhub (1 + h / H)^α,      h = (y sin ψ + z cos ψ) cos τ - x sin τ
//! ```
//!
//! where `H` is the hub height and `α` the shear exponent.

use std::f64::consts::TAU;

use bladewright_api::aero::{OperatingPoint, Rotor};
use bladewright_api::{Error, Real, Result};

use super::Blade;
use crate::annulus::Inflow;

/// The axial and tangential speeds per unit of hub-height wind, by sector and then by station.
pub struct Wind<T> {
    factors: Vec<[T; 2]>,
    sectors: usize,
}

impl<T: Real> Wind<T> {
    pub fn new(
        rotor: &Rotor<T>,
        blade: &Blade<T>,
        point: &OperatingPoint<T>,
        sectors: usize,
    ) -> Result<Self> {
        // The comparison includes tangents: the derivative by a zero yaw, tilt or shear needs every
        // sector.
        let axisymmetric = [rotor.tilt, point.yaw, point.shear] == [T::ZERO; 3];
        let sectors = if axisymmetric || point.azimuth.is_some() { 1 } else { sectors };
        let (sin_yaw, cos_yaw) = point.yaw.sin_cos();
        let (sin_tilt, cos_tilt) = rotor.tilt.sin_cos();
        let (along_shaft, upwards) = (cos_yaw * cos_tilt, cos_yaw * sin_tilt);

        let mut factors = Vec::with_capacity(sectors * blade.geometry.len());
        for sector in 0..sectors {
            let azimuth = point.azimuth.unwrap_or((TAU * sector as f64 / sectors as f64).into());
            let (sin, cos) = azimuth.sin_cos();
            let (outwards, tangential) =
                (upwards * cos + sin_yaw * sin, upwards * sin - sin_yaw * cos);
            for station in &blade.geometry {
                let mut speeds =
                    [outwards * station.cone[0] + along_shaft * station.cone[1], tangential];
                if point.shear != T::ZERO {
                    let [x, y, z] = station.position;
                    let rise = (y * sin + z * cos) * cos_tilt - x * sin_tilt;
                    let profile = profile(rotor.hub_height, rise, point.shear)?;
                    speeds = speeds.map(|speed| speed * profile);
                }
                factors.push(speeds);
            }
        }
        Ok(Self { factors, sectors })
    }

    /// Whether two operating points of one blade shape have the same wind factors.
    pub fn is_shared(a: &OperatingPoint<T>, b: &OperatingPoint<T>) -> bool {
        a.yaw == b.yaw && a.shear == b.shear && a.azimuth == b.azimuth
    }

    pub fn sectors(&self) -> usize {
        self.sectors
    }

    pub fn inflow(
        &self,
        sector: usize,
        blade: &Blade<T>,
        point: &OperatingPoint<T>,
        inflow: &mut [Inflow<T>],
    ) {
        let factors = &self.factors[sector * inflow.len()..];
        for ((inflow, station), &[axial, tangential]) in
            inflow.iter_mut().zip(&blade.geometry).zip(factors)
        {
            let [_, sweep, radius] = station.position;
            *inflow = Inflow {
                axial: point.wind_speed * axial - point.rotor_speed * sweep * station.cone[0],
                tangential: point.wind_speed * tangential + point.rotor_speed * radius,
                twist: station.twist + point.pitch,
            };
        }
        for (inflow, &[axial, tangential]) in inflow.iter_mut().zip(&point.disturbance) {
            inflow.axial += axial;
            inflow.tangential += tangential;
        }
    }
}

/// The wind speed at `rise` above the hub over that at the hub, by the power law.
fn profile<T: Real>(hub_height: T, rise: T, shear: T) -> Result<T> {
    let height = hub_height + rise;
    if hub_height.value() > 0.0 && height.value() > 0.0 {
        return Ok(((height / hub_height).ln() * shear).exp());
    }
    Err(Error::input(format!(
        "wind shear needs the rotor above the ground, but the hub height is {} m and a station lies {:.1} m \
         from that level; raise the hub or set the shear to zero",
        hub_height.value(),
        rise.value().abs()
    )))
}
