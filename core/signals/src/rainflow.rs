//! Fatigue of a load history: rainflow counting, damage-equivalent loads and Miner's sum.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A counted cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    /// From valley to peak: twice the amplitude.
    pub range: f64,
    /// Midway between valley and peak.
    pub mean: f64,
    /// The number of cycles: 1 for a closed one and 0.5 for a half. It can be scaled to weight a
    /// series.
    pub count: f64,
}

/// Counts the cycles of a series of finite values by the rainflow rule of ASTM E1049, section
/// 5.4.4, without binning.
///
/// Peaks and valleys are put on a stack in order. With `a`, `b` and `c` the last three, the range
/// from `a` to `b` is counted as soon as `|c - b| ≥ |b - a|`. If `a` is the bottom of the stack,
/// that is a half cycle and `a` is removed. Otherwise it is a full cycle, and both `a` and `b` are
/// removed. Each range that is left at the end counts as a half cycle.
pub fn count(values: &[f64]) -> Vec<Cycle> {
    let cycle = |a: f64, b: f64, count| Cycle { range: (a - b).abs(), mean: 0.5 * (a + b), count };
    let mut cycles = Vec::new();
    let mut stack: Vec<f64> = Vec::new();
    for reversal in reversals(values) {
        stack.push(reversal);
        while let [.., a, b, c] = stack[..] {
            if (c - b).abs() < (b - a).abs() {
                break;
            }
            if stack.len() == 3 {
                cycles.push(cycle(a, b, 0.5));
                stack.remove(0);
            } else {
                cycles.push(cycle(a, b, 1.0));
                stack.truncate(stack.len() - 3);
                stack.push(c);
            }
        }
    }
    cycles.extend(stack.windows(2).map(|pair| cycle(pair[0], pair[1], 0.5)));
    cycles
}

/// The peaks and valleys of a series, including its first and last value.
fn reversals(values: &[f64]) -> Vec<f64> {
    let mut found: Vec<f64> = Vec::new();
    for &value in values {
        match &mut found[..] {
            [.., last] if *last == value => {}
            [.., before, last] if (*last > *before) == (value > *last) => *last = value,
            _ => found.push(value),
        }
    }
    found
}

/// The damage-equivalent load: the constant range that does the same damage as a set of cycles.
///
/// ```text
/// range = (Σ n_i S_i^m / N)^(1/m)
/// ```
///
/// `n_i` is the count of the cycles with the range `S_i`, `m` the exponent of the S-N curve, and
/// `N` the number of equivalent cycles. The means of the cycles are ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EquivalentLoad {
    /// From valley to peak.
    pub range: f64,
    /// The number of equivalent cycles, `N`.
    pub cycles: f64,
    /// The exponent `m` of the S-N curve.
    pub slope: f64,
}

impl EquivalentLoad {
    /// The load that does the damage of `counted` in `cycles` repetitions. The duration of the
    /// series in seconds, given as `cycles`, makes it the 1 Hz equivalent load.
    pub fn new(counted: &[Cycle], slope: f64, cycles: f64) -> Self {
        // Ranges are divided by the largest, so that a high exponent cannot overflow.
        let largest = counted.iter().fold(f64::MIN_POSITIVE, |most, cycle| cycle.range.max(most));
        let sum = (counted.iter())
            .fold(0.0, |sum, cycle| sum + cycle.count * (cycle.range / largest).powf(slope));
        Self { range: largest * (sum / cycles).powf(slope.recip()), cycles, slope }
    }

    /// Half the range.
    pub fn amplitude(&self) -> f64 {
        0.5 * self.range
    }
}

/// How a cycle's mean changes the amplitude that a material bears.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MeanStress {
    /// The mean has no effect.
    #[default]
    None,
    /// The amplitude falls linearly from zero mean to nothing at either strength.
    Goodman,
    /// The same, from a peak midway between the tensile and the compressive strength.
    ShiftedGoodman,
}

/// A material's S-N curve. It survives `N = (S / amplitude)^m` cycles, where `S` is the amplitude
/// that breaks it in one cycle. That depends on the correction for the cycle's mean:
///
/// ```text
/// none:              S = R
/// Goodman:           S = R (1 - max(mean / Rt, -mean / Rc))
/// shifted Goodman:   S = min(Rt - mean, Rc + mean)
/// ```
///
/// `Rt` and `Rc` are the tensile and the compressive strength, and `R` is the smaller. Both are
/// positive and in the unit of the cycles, which may be stress or strain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SnCurve {
    /// The exponent `m`.
    pub slope: f64,
    /// The static strength in tension.
    pub tensile_strength: f64,
    /// The static strength in compression.
    pub compressive_strength: f64,
    /// The correction for the mean.
    pub mean_stress: MeanStress,
}

impl SnCurve {
    /// Miner's sum `Σ n_i / N_i`, which is 1 at failure.
    ///
    /// With a correction for the mean, `S` vanishes where the mean reaches a strength. Such a cycle
    /// adds at least its count, and `S` has a floor so that the sum stays finite.
    pub fn damage(&self, cycles: &[Cycle]) -> f64 {
        let (tension, compression) = (self.tensile_strength, self.compressive_strength);
        let weaker = tension.min(compression);
        let cycle_damage = |cycle: &Cycle| {
            let allowable = match self.mean_stress {
                MeanStress::None => weaker,
                MeanStress::Goodman => {
                    weaker * (1.0 - (cycle.mean / tension).max(-cycle.mean / compression))
                }
                MeanStress::ShiftedGoodman => (tension - cycle.mean).min(compression + cycle.mean),
            };
            let damage = (0.5 * cycle.range / allowable.max(1e-6 * weaker)).powf(self.slope);
            if allowable > 0.0 { damage } else { damage.max(1.0) }
        };
        cycles.iter().fold(0.0, |sum, cycle| sum + cycle.count * cycle_damage(cycle))
    }
}

/// The counts in `bins` equal classes of range from zero to the largest, each with the upper edge
/// of its class. Empty without cycles.
pub fn histogram(cycles: &[Cycle], bins: usize) -> Vec<RangeBin> {
    let largest = cycles.iter().fold(0.0, |most, cycle| cycle.range.max(most));
    if largest == 0.0 || bins == 0 {
        return Vec::new();
    }
    let edge = |bin: usize| largest * (bin as f64 / bins as f64);
    let mut all: Vec<_> = (1..=bins).map(|bin| RangeBin { range: edge(bin), count: 0.0 }).collect();
    for cycle in cycles {
        let bin = (cycle.range / largest * bins as f64).ceil() as usize;
        all[bin.clamp(1, bins) - 1].count += cycle.count;
    }
    all
}

/// One class of a [`histogram`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeBin {
    /// The largest range that belongs to it.
    pub range: f64,
    /// The number of cycles in it.
    pub count: f64,
}
