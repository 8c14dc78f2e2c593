//! The range, ticks and label of an axis.

use super::text::{power_of_ten, with_unit};
use crate::format_number;
use crate::number::{ScaledUnit, magnitude};

/// Whether a value can be placed on an axis. The bound keeps ranges from overflowing.
pub fn can_plot(value: f64, log: bool) -> bool {
    value.abs() < 1e100 && (!log || value > 1e-100)
}

/// The range of some values. It is widened if they are nearly equal.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], x: f64| [low.min(x), high.max(x)];
    let [low, high] = values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    let size = magnitude([low, high]);
    if size < 1e-100 {
        [-1.0, 1.0]
    } else if high - low < 1e-7 * size {
        [low - 0.1 * size, high + 0.1 * size]
    } else {
        [low, high]
    }
}

/// One axis of a plot.
pub struct Axis {
    range: [f64; 2],
    log: bool,
    /// The values that get a grid line, with their text.
    pub ticks: Vec<(f64, String)>,
    /// The name and unit.
    pub label: String,
}

impl Axis {
    /// A linear axis over exactly `range`, with round ticks that divide it into at most about
    /// `intervals`.
    pub fn linear(name: &str, unit: &str, range: [f64; 2], intervals: f64) -> Self {
        let step = round_step((range[1] - range[0]) / intervals.max(1.0));
        Self::stepped(name, unit, range, step)
    }

    /// A linear axis that is widened to end on ticks.
    pub fn rounded(name: &str, unit: &str, [low, high]: [f64; 2], intervals: f64) -> Self {
        let step = round_step((high - low) / intervals);
        let range = [(low / step + 1e-6).floor() * step, (high / step - 1e-6).ceil() * step];
        Self::stepped(name, unit, range, step)
    }

    fn stepped(name: &str, unit: &str, range: [f64; 2], step: f64) -> Self {
        let size = magnitude(range);
        let mut multiple = ScaledUnit::prefixed(unit, size);
        if !(0.01..1e5).contains(&(size / multiple.factor)) {
            let exponent = 3 * (size.log10() / 3.0).floor() as i32;
            let unit = format!("{} {unit}", power_of_ten(exponent)).trim_end().into();
            multiple = ScaledUnit { factor: 10f64.powi(exponent), unit };
        }
        let decimals = (-((step / multiple.factor).log10() + 1e-9).floor()).max(0.0) as usize;
        let first = (range[0] / step - 1e-6).ceil() as i64;
        let last = (range[1] / step + 1e-6).floor() as i64;
        let tick = |value: f64| (value, format!("{:.decimals$}", value / multiple.factor));
        let ticks = (first..=last).map(|i| tick(i as f64 * step)).collect();
        Self { range, log: false, ticks, label: with_unit(name, &multiple.unit) }
    }

    /// A logarithmic axis over a positive range.
    pub fn logarithmic(name: &str, unit: &str, [low, high]: [f64; 2]) -> Self {
        let decades = (high / low).log10();
        if decades < 0.7 {
            return Self { log: true, ..Self::linear(name, unit, [low, high], 6.0) };
        }
        let margin = 10f64.powf(0.03 * decades);
        let range = [low / margin, high * margin];
        let mantissas: &[f64] = if decades < 3.1 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let stride = (decades / 8.0).ceil() as i32;
        let exponents = range[0].log10().floor() as i32..=range[1].log10().ceil() as i32;
        let short = low >= 1e-3 && high < 1e6;
        let mut ticks = Vec::new();
        for exponent in exponents.filter(|exponent| exponent % stride == 0) {
            for &mantissa in mantissas {
                let value = mantissa * 10f64.powi(exponent);
                let text = match mantissa {
                    _ if short => format_number(value),
                    1.0 => power_of_ten(exponent),
                    _ => format!("{mantissa}·{}", power_of_ten(exponent)),
                };
                ticks.extend((range[0]..=range[1]).contains(&value).then_some((value, text)));
            }
        }
        Self { range, log: true, ticks, label: with_unit(name, unit) }
    }

    /// An axis whose values 0, 1, 2 and so on stand for names.
    pub fn named(name: &str, names: &[&str]) -> Self {
        let stride = names.len().div_ceil(8).max(1);
        let letters = 64 / names.len().clamp(1, 8);
        let tick = |(i, name): (usize, &&str)| (i as f64, name.chars().take(letters).collect());
        let ticks = names.iter().enumerate().step_by(stride).map(tick).collect();
        Self { range: [-0.5, names.len() as f64 - 0.5], log: false, ticks, label: name.into() }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        if self.log { (value / low).ln() / (high / low).ln() } else { (value - low) / (high - low) }
    }
}

/// The least of 1, 2 and 5 times a power of ten that is no less than `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|m| m * power >= rough * 0.999).unwrap_or(10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, text)| text.as_str()).collect()
    }

    #[test]
    fn ticks_are_round_in_the_unit_of_the_label() {
        let power = Axis::rounded("Power", "W", [3e5, 1.48e7], 6.0);
        assert_eq!(
            (power.label.as_str(), texts(&power)),
            ("Power [MW]", vec!["0", "5", "10", "15"])
        );
        let strain = Axis::rounded("Strain", "", [-0.0019, 0.0035], 6.0);
        assert_eq!(strain.label, "Strain [10⁻³]");
        assert_eq!(texts(&strain), ["-2", "-1", "0", "1", "2", "3", "4"]);
        let residual = Axis::logarithmic("", "", [1e-8, 1e-4]);
        assert_eq!(texts(&residual), ["10⁻⁸", "10⁻⁷", "10⁻⁶", "10⁻⁵", "10⁻⁴"]);
        assert!((residual.fraction(1e-6) - 0.5).abs() < 1e-12);
    }
}
