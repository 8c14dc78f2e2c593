//! Straight pieces of wall in the plane of the section, and their weighted area moments.

use bladewright_api::Real;
use bladewright_api::math::{norm, scale};

pub type Point<T> = [T; 2];

/// The direction and the length of a vector, with one square root for both.
pub fn direction_and_length<T: Real>(vector: Point<T>) -> (Point<T>, T) {
    let length = norm(&vector);
    (scale(length.recip(), &vector), length)
}

/// The direction in which layers stack: into the section from the clockwise outline.
pub fn inward<T: Real>(tangent: Point<T>) -> Point<T> {
    [tangent[1], -tangent[0]]
}

/// A straight piece of wall.
#[derive(Clone, Copy)]
pub struct WallSegment<T> {
    /// The middle of the line that depths are measured from.
    pub centre: Point<T>,
    pub tangent: Point<T>,
    pub length: T,
}

impl<T: Real> WallSegment<T> {
    /// The integrals of `1`, `y` and `-x`, which multiply axial strain and the two curvatures,
    /// given the weight per length and its first moment over the depth.
    pub fn first_moments(&self, weight: T, moment: T) -> [T; 3] {
        let (w0, w1) = (weight * self.length, moment * self.length);
        let ([x, y], [tx, ty]) = (self.centre, self.tangent);
        [w0, w0 * y - w1 * tx, -(w0 * x + w1 * ty)]
    }
}

/// The integrals of a weight, modulus or density, times the products of `1`, `y` and `-x`.
#[derive(Clone, Copy, Default)]
pub struct AreaMoments<T> {
    pub first: [T; 3],
    yy: T,
    xy: T,
    xx: T,
}

impl<T: Real> AreaMoments<T> {
    /// Adds a piece of wall, given the moments of order 0 to 2 of its weight over the depth.
    pub fn add(&mut self, frame: &WallSegment<T>, depth_moments: [T; 3]) {
        let [w0, w1, w2] = depth_moments.map(|w| w * frame.length);
        let ([x, y], [tx, ty]) = (frame.centre, frame.tangent);
        let [nx, ny] = inward(frame.tangent);
        let along = w0 * frame.length * frame.length * (1.0 / 12.0);
        let (sx, sy) = (w0 * x + w1 * nx, w0 * y + w1 * ny);
        let (dx, dy) = (w1 * x + w2 * nx, w1 * y + w2 * ny);
        let along_x = along * tx;
        self.first[0] += w0;
        self.first[1] += sy;
        self.first[2] -= sx;
        self.xx += sx * x + dx * nx + along_x * tx;
        self.xy += sx * y + dx * ny + along_x * ty;
        self.yy += sy * y + dy * ny + along * ty * ty;
    }

    /// The block of a section matrix for the axial force and the two bending moments.
    pub fn matrix(&self) -> [[T; 3]; 3] {
        let [total, y, x] = self.first;
        [[total, y, x], [y, self.yy, -self.xy], [x, -self.xy, self.xx]]
    }
}
