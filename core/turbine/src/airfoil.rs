//! Airfoils, their positions on the blade, and the NACA 4-digit shapes.

use std::f64::consts::PI;

use bladewright_api::polar::Sweep;
use bladewright_api::{Error, Result};

/// An airfoil's shape and polars.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Airfoil {
    /// The name.
    pub name: String,
    /// Thickness over chord, where it is known.
    pub thickness: Option<f64>,
    /// Points `[along the chord from the leading edge, towards the suction side]` on a unit chord,
    /// from the trailing edge over the suction side and back. Empty if unknown.
    pub coordinates: Vec<[f64; 2]>,
    /// The polars by Reynolds number, with angles in radians. Empty if a polar model makes them.
    pub sweeps: Vec<Sweep>,
    /// Whether the polars already include a correction for rotation.
    pub corrected: bool,
    /// The polar model that makes the polars: a table with `name` and the model's options.
    pub model: Option<serde_json::Value>,
}

/// The position of an airfoil on the blade.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AirfoilPosition {
    /// The span.
    pub span: f64,
    /// The index into the turbine's airfoils.
    pub airfoil: usize,
}

/// The outline of a NACA 4-digit airfoil such as "4412" or "NACA 4412", with a sharp trailing edge
/// and in the order of [`Airfoil::coordinates`].
///
/// The digits give the largest camber `m`, its chordwise position `p` and the thickness `t`. On a
/// unit chord, the half thickness `y_t` is laid off normal to the camber line `y_c`:
///
/// ```text
/// y_t = 5 t (0.2969 √x - 0.1260 x - 0.3516 x² + 0.2843 x³ - 0.1036 x⁴)
/// y_c = m (1 - ((x - p) / d)²),   d = p ahead of x = p, and 1 - p behind it
/// ```
///
/// The source is NACA Report 460. Its last coefficient is 0.1015; 0.1036 closes the trailing edge.
pub fn naca4(digits: &str) -> Result<Vec<[f64; 2]>> {
    const INTERVALS: i32 = 80;
    let fail = |cause: &str| Err(Error::input(format!("NACA airfoil `{digits}`: {cause}")));
    let lower = digits.trim().to_lowercase();
    let code = lower.trim_start_matches("naca").trim_start_matches([' ', '-', '_']);
    let parsed: Option<Vec<f64>> = code.chars().map(|c| c.to_digit(10).map(f64::from)).collect();
    let Some(&[camber, camber_position, tens, units]) = parsed.as_deref() else {
        return fail("four digits are expected, as in 4412");
    };
    let (camber, camber_position, thickness) =
        (camber / 100.0, camber_position / 10.0, (10.0 * tens + units) / 100.0);
    if thickness == 0.0 {
        return fail("the last two digits, the thickness in per cent, are zero");
    }
    if camber > 0.0 && camber_position == 0.0 {
        return fail("the second digit, the place of the camber in tenths of the chord, is zero");
    }
    // Cosine spacing crowds the points at both edges. A negative `i` is on the suction side.
    let point = |i: i32| {
        let x = 0.5 * (1.0 - (PI * f64::from(i) / f64::from(INTERVALS)).cos());
        let shape = 0.2969 * x.sqrt() - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036)));
        let half_thickness = -5.0 * thickness * shape * f64::from(i.signum());
        let parabola_length =
            if x < camber_position { camber_position } else { 1.0 - camber_position };
        let height = camber * (1.0 - ((x - camber_position) / parabola_length).powi(2));
        let (sin, cos) = (2.0 * camber * (camber_position - x)
            / (parabola_length * parabola_length))
            .atan()
            .sin_cos();
        if i.abs() == INTERVALS {
            [1.0, 0.0]
        } else {
            [x - half_thickness * sin, height + half_thickness * cos]
        }
    };
    Ok((-INTERVALS..=INTERVALS).map(point).collect())
}

/// The relative thickness of an outline: its largest height normal to the chord, divided by the
/// chord. It is `None` if the outline is empty or flat.
pub fn relative_thickness(coordinates: &[[f64; 2]]) -> Option<f64> {
    let range = |values: &mut dyn Iterator<Item = f64>| {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
        (high - low).max(0.0)
    };
    let height = |&[x, _]: &[f64; 2]| {
        let sides = coordinates.windows(2).map(|pair| (pair[0], pair[1]));
        let crossing = sides.filter(|(a, b)| a[0] != b[0] && (a[0] - x) * (b[0] - x) <= 0.0);
        range(&mut crossing.map(|(a, b)| a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0])))
    };
    let chord = range(&mut coordinates.iter().map(|point| point[0]));
    let largest = coordinates.iter().map(height).fold(0.0, f64::max);
    (largest > 0.0).then(|| largest / chord)
}

#[cfg(test)]
mod tests {
    use bladewright_api::math::linear;

    use super::*;

    #[test]
    fn naca_4412_has_its_published_ordinates() {
        let points = naca4("NACA 4412").unwrap();
        let (x, y): (Vec<f64>, Vec<f64>) = points[..75].iter().rev().map(|p| (p[0], p[1])).unzip();
        // The suction side in Abbott and von Doenhoff, appendix III.
        for (station, ordinate) in [(0.1, 0.0659), (0.3, 0.0976), (0.5, 0.0919)] {
            assert!((linear(&x, &y, station) - ordinate).abs() < 3e-4, "at {station}");
        }
        assert!((relative_thickness(&points).unwrap() - 0.12).abs() < 5e-4);
        assert_eq!(points.first(), points.last());
    }

    #[test]
    fn impossible_naca_codes_are_refused() {
        for code in ["441", "23012", "4400", "4012", "44x2", ""] {
            assert!(naca4(code).is_err(), "{code}");
        }
    }
}
