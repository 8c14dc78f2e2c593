//! Derives the section properties that other beam codes need from our 6x6 matrices.

use std::array::from_fn;

use bladewright_api::math::{Matrix6, invert_definite, move_section_matrix};
use bladewright_api::{Error, Result};
use bladewright_turbine::ElasticSection;

/// A matrix in the frame that has this origin and is turned by this angle about `+z`.
pub fn in_frame(matrix: &Matrix6, [x, y]: [f64; 2], angle: f64) -> Matrix6 {
    move_section_matrix(&move_section_matrix(matrix, [-x, -y], 0.0), [0.0; 2], -angle)
}

/// An interval of a computed table that is longer than this part of the span gets a middle row.
const LONGEST_INTERVAL: f64 = 0.025;

/// Adds a row in the middle of each long interval of a table of sections.
///
/// Other codes interpolate linearly between rows. On a tapering blade that overstates the
/// stiffness, which varies with about the cube of the section's size. To second order in the taper,
/// such a cubic has the middle value
///
/// ```text
/// K = (2/3) (K_a + K_b) / 2 + (1/3) ((K_a⁻¹ + K_b⁻¹) / 2)⁻¹
/// ```
///
/// where `K_a` and `K_b` are the stiffness matrices at the ends. The mass is their plain mean.
pub fn with_middle_rows(table: &[ElasticSection]) -> Vec<ElasticSection> {
    let mix = |a: &Matrix6, b: &Matrix6, share: f64| -> Matrix6 {
        from_fn(|i| from_fn(|j| a[i][j] + share * (b[i][j] - a[i][j])))
    };
    let middle = |a: &ElasticSection, b: &ElasticSection| {
        let flexibility =
            mix(&invert_definite(&a.stiffness)?, &invert_definite(&b.stiffness)?, 0.5);
        let arithmetic = mix(&a.stiffness, &b.stiffness, 0.5);
        Some(ElasticSection {
            span: 0.5 * (a.span + b.span),
            stiffness: mix(&arithmetic, &invert_definite(&flexibility)?, 1.0 / 3.0),
            mass: mix(&a.mass, &b.mass, 0.5),
        })
    };
    let mut rows = Vec::new();
    for (i, row) in table.iter().enumerate() {
        let far = table.get(i + 1).filter(|next| next.span - row.span > LONGEST_INTERVAL);
        rows.push(row.clone());
        rows.extend(far.and_then(|next| middle(row, next)));
    }
    rows
}

/// A section's centres and principal axes, from its flexibility matrix `F = K⁻¹`.
///
/// An axial force at the elastic centre causes no curvature, and a shear force at the shear centre
/// causes no twist. In the principal axes, `F` does not couple the two bending moments.
pub struct PrincipalProperties {
    pub elastic_centre: [f64; 2],
    pub shear_centre: [f64; 2],
    /// The angle of the principal bending axes about `+z`, rad. It is within ±45 degrees.
    pub angle: f64,
    /// The six stiffnesses `1 / F_kk` in the principal axes. Shear and torsion are about the shear
    /// centre, and extension and bending about the elastic centre.
    pub stiffness: [f64; 6],
}

impl PrincipalProperties {
    pub fn of(stiffness: &Matrix6) -> Result<Self> {
        let flexibility = |matrix: &Matrix6| {
            invert_definite(matrix)
                .ok_or_else(|| Error::input("a section's stiffness is not positive definite"))
        };
        let f = flexibility(stiffness)?;
        // An axial force at (x, y) adds the moments y about x and -x about y.
        let determinant = f[3][3] * f[4][4] - f[3][4] * f[3][4];
        let elastic_centre = [
            (f[3][3] * f[4][2] - f[3][4] * f[3][2]) / determinant,
            (f[3][4] * f[4][2] - f[4][4] * f[3][2]) / determinant,
        ];
        let shear_centre = [-f[5][1] / f[5][5], f[5][0] / f[5][5]];
        // Every axis of a round section is principal, so rounding errors must not pick the angle.
        let is_aligned = f[3][4].abs() < 1e-9 * f[3][3];
        let angle =
            if is_aligned { 0.0 } else { 0.5 * (2.0 * f[3][4] / (f[3][3] - f[4][4])).atan() };
        let bending = flexibility(&in_frame(stiffness, elastic_centre, angle))?;
        let shear = flexibility(&in_frame(stiffness, shear_centre, angle))?;
        let free = |k: usize| 1.0 / if (2..5).contains(&k) { bending[k][k] } else { shear[k][k] };
        Ok(Self { elastic_centre, shear_centre, angle, stiffness: from_fn(free) })
    }
}
