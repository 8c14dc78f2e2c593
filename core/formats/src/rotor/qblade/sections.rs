//! The rows of a `.str` table, as matrices in our section frame.
//!
//! Positions are fractions of the chord from the pitch axis, with `X` to the leading edge and `Y` to
//! the suction side. The structural pitch turns `X` towards `Y`. Only the full matrices are in
//! windIO's axes, which are ours.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use bladewright_api::math::{Matrix6, move_section_matrix};

use crate::rotor::blade::diagonal;

pub(super) const CLASSIC_COLUMNS: usize = 18;
pub(super) const FULL_COLUMNS: usize = 46;

/// The shear over the axial stiffness of a beam that does not shear: some 300 times a real blade's.
const RIGID_SHEAR: f64 = 10.0;
/// What QBlade takes for the square of a radius of gyration that is zero, over that of the chord.
const DEFAULT_GYRATION: f64 = 0.2;

/// A position in our section frame, m.
fn position(x: f64, y: f64, chord: f64) -> [f64; 2] {
    [y * chord, -x * chord]
}

/// The stiffness and mass matrix of a row for an Euler-Bernoulli or a Timoshenko beam. The chord is
/// zero if it is unknown.
///
/// Extension and bending act about the elastic centre, and shear and torsion about the shear
/// centre, all in the principal axes.
pub(super) fn classic(row: &[f64; CLASSIC_COLUMNS], chord: f64, shears: bool) -> [Matrix6; 2] {
    let &[_, mass, flap, edge, axial, torsion, shear, pitch, k_x, k_y, r_x, r_y, ..] = row;
    let [mass_centre, elastic_centre, shear_centre] =
        [12, 14, 16].map(|at| position(row[at], row[at + 1], chord));
    let angle = pitch.to_radians() - FRAC_PI_2;
    let moved = |values, origin| move_section_matrix(&diagonal(values), origin, angle);

    let [along_x, along_y] = [k_x, k_y].map(|factor| {
        if shears && factor * shear != 0.0 { factor * shear } else { RIGID_SHEAR * axial }
    });
    let bending = moved([0.0, 0.0, axial, flap, edge, 0.0], elastic_centre);
    let shearing = moved([along_x, along_y, 0.0, 0.0, 0.0, torsion], shear_centre);

    // The radii are about the principal axes, and the parallel-axis theorem moves them to the
    // centre of mass. Without a chord, the mass is taken to be spread as the stiffness is.
    let (sin, cos) = angle.sin_cos();
    let [x, y] = [0, 1].map(|k| mass_centre[k] - elastic_centre[k]);
    let inertia = |radius: f64, arm: f64, bending: f64| {
        let relative = if radius == 0.0 { DEFAULT_GYRATION } else { radius * radius };
        let square = if chord == 0.0 { bending / axial } else { relative * chord * chord };
        mass * (square - arm * arm).max(0.0)
    };
    let about_x = inertia(r_x, y * cos - x * sin, flap);
    let about_y = inertia(r_y, x * cos + y * sin, edge);
    [
        from_fn(|i| from_fn(|j| bending[i][j] + shearing[i][j])),
        moved([mass, mass, mass, about_x, about_y, about_x + about_y], mass_centre),
    ]
}

/// The stiffness and mass matrix of a row that lists the upper triangles of both.
pub(super) fn full(row: &[f64; FULL_COLUMNS], chord: f64) -> [Matrix6; 2] {
    let origin = position(row[1], row[2], chord);
    [4, 25].map(|first| {
        let upper = |i: usize, j: usize| row[first + i * (11 - i) / 2 + j];
        let matrix = from_fn(|i| from_fn(|j| upper(i.min(j), i.max(j))));
        move_section_matrix(&matrix, origin, row[3].to_radians())
    })
}
