//! Formats numbers and units for people to read.

/// A number to five significant digits, with an exponent below 0.001 and from a million up.
pub fn format_number(value: f64) -> String {
    if !value.is_finite() {
        return "n/a".into();
    }
    if value == 0.0 {
        return "0".into();
    }
    // The exponent is read after rounding, so that 9.99999 counts as 10.
    let scientific = format!("{value:.4e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    match exponent.parse::<i32>() {
        Ok(exponent @ -3..=5) => {
            let decimals = (4 - exponent).max(0) as usize;
            without_trailing_zeros(&format!("{value:.decimals$}")).into()
        }
        _ => format!("{}e{exponent}", without_trailing_zeros(mantissa)),
    }
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

/// The change from one value to another, positive for a rise. Empty where it has no meaning.
///
/// A level in decibels has no natural zero, so its change is a difference.
pub(crate) fn format_change(before: f64, after: f64, unit: &str) -> String {
    let (change, unit) = if unit.starts_with("dB") {
        (after - before, "dB")
    } else {
        (100.0 * (after - before) / before.abs(), "%")
    };
    match change.abs() {
        size if size < 0.005 => format!("0.00 {unit}"),
        size if size < 1e5 => format!("{change:+.2} {unit}"),
        _ => String::new(),
    }
}

/// The largest magnitude among the finite values, or zero.
pub(crate) fn magnitude(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().filter(|x| x.is_finite()).fold(0.0, |most, x| most.max(x.abs()))
}

/// A multiple of a unit, such as `MN m` for `N m`, that keeps the displayed numbers short.
pub(crate) struct ScaledUnit {
    /// Its size, in the plain unit.
    pub factor: f64,
    /// Its name, such as `MN m`.
    pub unit: String,
}

impl ScaledUnit {
    /// The unit without a prefix.
    pub fn plain(unit: &str) -> Self {
        Self { factor: 1.0, unit: unit.into() }
    }

    /// The unit with the SI prefix that suits values up to `magnitude`. Only some units take a
    /// prefix.
    pub fn prefixed(unit: &str, magnitude: f64) -> Self {
        let (stem, size) = match unit.split([' ', '/', '*', '·']).next() {
            Some("W" | "N" | "Pa" | "J") => (unit, 1.0),
            Some("kWh") => (&unit[1..], 1e-3),
            _ if unit == "m" && magnitude > 0.0 && magnitude < 0.2 => {
                return Self { factor: 1e-3, unit: "mm".into() };
            }
            _ => return Self::plain(unit),
        };
        [("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3)]
            .into_iter()
            .find(|(_, factor)| magnitude >= factor * size)
            .map(|(prefix, factor)| Self { factor: factor * size, unit: format!("{prefix}{stem}") })
            .unwrap_or_else(|| Self::plain(unit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_five_digits() {
        for (value, text) in [
            (-0.0, "0"),
            (0.489123, "0.48912"),
            (9.999999, "10"),
            (68200.0, "68200"),
            (-120.5, "-120.5"),
            (999_999.9, "1e6"),
            (7.71234e7, "7.7123e7"),
            (0.001, "0.001"),
            (2.5e-10, "2.5e-10"),
            (f64::NAN, "n/a"),
        ] {
            assert_eq!(format_number(value), text);
        }
    }

    #[test]
    fn a_rise_is_positive_whatever_the_sign() {
        assert_eq!(format_change(-10.0, -9.0, ""), "+10.00 %");
        assert_eq!(format_change(108.0, 106.0, "dB(A)"), "-2.00 dB");
        assert_eq!(format_change(0.0, 1.0, "m"), "");
    }

    #[test]
    fn prefixes_go_only_where_they_are_right() {
        for (unit, magnitude, name, factor) in [
            ("N m", 6e7, "MN m", 1e6),
            ("kWh", 7.7e7, "GWh", 1e6),
            ("kWh", 0.5, "kWh", 1.0),
            ("m", 0.08, "mm", 1e-3),
            ("m2", 0.08, "m2", 1.0),
            ("kg/m", 3e3, "kg/m", 1.0),
        ] {
            let multiple = ScaledUnit::prefixed(unit, magnitude);
            assert_eq!((multiple.unit.as_str(), multiple.factor), (name, factor));
        }
    }
}
