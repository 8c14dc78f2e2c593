//! Finite rotations as unit quaternions.

use bladewright_api::math::{Matrix3, dot};

use crate::lanes::Lanes;
use crate::mixed_products::{cross, scale, vector};

#[derive(Clone, Copy)]
pub struct Rotation<T> {
    scalar: T,
    vector: [T; 3],
}

impl<T: Lanes> Rotation<T> {
    pub const NONE: Self = Self { scalar: T::ONE, vector: [T::ZERO; 3] };

    /// This rotation, followed by one about the turned axes with the rotation vector `turn`.
    #[inline]
    pub fn then(&self, turn: &[T; 3]) -> Self {
        let square = dot(turn, turn);
        // cos(a/2) and sin(a/2)/a as functions of a², which are smooth at zero.
        let x = square.value();
        let (cos, sinc, sinc_slope) = if x < 1e-3 {
            (
                1.0 - x * (1.0 / 8.0 - x * (1.0 / 384.0 - x * (1.0 / 46_080.0))),
                0.5 - x * (1.0 / 48.0 - x * (1.0 / 3840.0 - x * (1.0 / 645_120.0))),
                -1.0 / 48.0 + x * (2.0 / 3840.0 - x * (3.0 / 645_120.0)),
            )
        } else {
            let (sin, cos) = (0.5 * x.sqrt()).sin_cos();
            let sinc = sin / x.sqrt();
            (cos, sinc, (0.5 * cos - sinc) / (2.0 * x))
        };
        let (scalar, sinc) =
            (square.chain(cos, || -0.25 * sinc), square.chain(sinc, || sinc_slope));
        let axis = scale(sinc, turn);
        let normal = cross(&self.vector, &axis);
        Self {
            scalar: self.scalar * scalar - dot(&self.vector, &axis),
            vector: vector(|i| axis[i] * self.scalar + self.vector[i] * scalar + normal[i]),
        }
    }

    /// The rotation matrix less the identity, which keeps the digits of a small rotation.
    #[inline]
    pub fn excess(&self) -> Matrix3<T> {
        let [x, y, z] = self.vector;
        let [x2, y2, z2] = [x + x, y + y, z + z];
        let (xx, yy, zz, xy, xz, yz) = (x * x2, y * y2, z * z2, x * y2, x * z2, y * z2);
        let [wx, wy, wz] = scale(self.scalar, &[x2, y2, z2]);
        [[-yy - zz, xy - wz, xz + wy], [xy + wz, -xx - zz, yz - wx], [xz - wy, yz + wx, -xx - yy]]
    }

    /// The rotation vector, of at most half a turn.
    pub fn to_vector(self) -> [T; 3] {
        let square = dot(&self.vector, &self.vector);
        let factor = if square.value() < 1e-8 {
            (square / 3.0 + 2.0) * self.scalar.value().signum()
        } else {
            let sin = square.sqrt();
            sin.atan2(self.scalar.abs()) / sin * 2.0_f64.copysign(self.scalar.value())
        };
        scale(factor, &self.vector)
    }
}
