//! The tower's shadow: potential flow round a cylinder, and Powles' wake behind it.
//!
//! With `x` downwind and `y` across, both from the tower's axis and in tower radii, the wind `U`
//! changes by
//!
//! ```text
//! Δu / U = (y² - x²) / r⁴ - wake,   Δv / U = -2 x y / r⁴,   r² = x² + y²
//!
//! wake = (Cd / √r) cos²(π y / (2 √r))   where x > 0 and |y| < √r, and otherwise 0
//! ```
//!
//! `Cd` is the tower's drag coefficient. Inside the tower, `r` counts as 1.

use std::f64::consts::FRAC_PI_2;

use bladewright_api::math::Vector3;

/// A vertical cylinder that ends at the height of the rotor centre.
#[derive(Clone, Copy, Debug)]
pub struct Tower {
    /// The diameter, m.
    pub diameter: f64,
    /// How far the rotor centre is upwind of the tower's axis, m.
    pub overhang: f64,
    /// The drag coefficient, which sets the wake.
    pub drag: f64,
}

impl Tower {
    /// The disturbed wind at a position in the ground frame. The last argument is the sine and
    /// cosine of the nacelle's yaw angle.
    #[inline]
    pub(crate) fn disturb(&self, wind: Vector3, place: Vector3, (sin, cos): (f64, f64)) -> Vector3 {
        if place[2] >= 0.0 {
            return wind;
        }
        let inverse_radius = 2.0 / self.diameter;
        let x = (place[0] - self.overhang * cos) * inverse_radius;
        let y = (place[1] - self.overhang * sin) * inverse_radius;
        let r_squared = (x * x + y * y).max(1.0);
        let dipole = (r_squared * r_squared).recip();
        let mut change = [(y * y - x * x) * dipole, -2.0 * x * y * dipole];
        if x > 0.0 {
            let width = r_squared.sqrt().sqrt();
            if y.abs() < width {
                change[0] -= self.drag / width * (FRAC_PI_2 * y / width).cos().powi(2);
            }
        }
        // The shadow fades in over one radius below the tower top, so that the wind has no jump.
        let depth = (-place[2] * inverse_radius).min(1.0);
        let strength = wind[0] * depth * depth * (3.0 - 2.0 * depth);
        [wind[0] + strength * change[0], wind[1] + strength * change[1], wind[2]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flow_goes_round_the_cylinder_and_leaves_a_wake() {
        let tower = Tower { diameter: 4.0, overhang: 5.0, drag: 0.0 };
        let at = |tower: Tower, x, y| tower.disturb([10.0, 0.0, 0.0], [x, y, -30.0], (0.0, 1.0));
        for angle in [0.3_f64, 1.2, 2.5, 3.1, 4.0] {
            let (sin, cos) = angle.sin_cos();
            let [u, v, _] = at(tower, 5.0 + 2.0 * cos, 2.0 * sin);
            assert!((u * cos + v * sin).abs() < 1e-9, "flow through the wall");
            assert!((u.hypot(v) - 20.0 * sin.abs()).abs() < 1e-9);
        }
        let deficit = at(tower, 13.0, 0.0)[0] - at(Tower { drag: 0.6, ..tower }, 13.0, 0.0)[0];
        assert!((deficit - 3.0).abs() < 1e-12);
    }
}
