//! Damage-equivalent load ranges after Døssing (2011, section 5.4 and appendix F).
//!
//! By Miner's rule with the S-N exponent `m`, cycles of range `ΔM` at `n` per second do the damage
//! of the range `(Σ n ΔM^m)^(1/m)` at 1 Hz. Each wind speed `V` adds three kinds of cycle to the
//! moments at the radius `r0`, with their rates weighted by its probability:
//!
//! ```text
//!              rate n                range ΔM
//! turbulence   3 Ω (1 - a) I(m)      ½ ρ clα Ω σ ∫ c r (r - r0) dr
//! shear        Ω / 2π                ½ ρ clα Ω (1 - a) V ∫ c r (r - r0) s(r) dr
//! gravity      Ω / 2π                2 g ∫ μ (r - r0) dr
//!
//! I(m) = ∫ y^m exp(-y) dy from 0 to 8,      s(r) = (1 + r / H)^α - (1 - r / H)^α
//! ```
//!
//! The first two are flapwise and the third is edgewise, and their integrals run from `r0` to the
//! tip. `Ω` is the rotor speed, `a` the axial induction, `ρ` the air's density, `clα` the lift
//! slope, `σ` the wind's standard deviation, `c` the chord, `μ` the mass per length, `H` the hub
//! height and `α` the shear exponent.

use std::f64::consts::TAU;

use bladewright_api::Real;
use bladewright_api::metric::{MetricInput, WindBin};

use crate::blade::{interpolate, wind_std_dev};

const GRAVITY: f64 = 9.80665;

/// A quantity along the blade, as points `[radius, value]`. It is linear between them, and constant
/// from the first to the hub and from the last to the tip.
pub struct Distribution<T>(Vec<[T; 2]>);

impl<T: Real> Distribution<T> {
    fn new(input: &MetricInput<T>, points: impl Iterator<Item = [T; 2]>) -> Self {
        let mut points: Vec<_> = points.collect();
        if let (Some(&[_, first]), Some(&[_, last])) = (points.first(), points.last()) {
            points.insert(0, [input.rotor.hub_radius, first]);
            points.push([input.rotor.tip[2], last]);
        }
        Self(points)
    }

    /// The integral of `weight(r)` times the quantity times `r - from`, outboard of `from`, by
    /// Simpson's rule on each interval.
    fn moment(&self, from: T, weight: impl Fn(T) -> T) -> T {
        let mut sum = T::ZERO;
        for (&[inner, a], &[outer, b]) in self.0.iter().zip(self.0.iter().skip(1)) {
            let start = inner.max(from);
            if outer.value() > start.value() {
                let slope = (b - a) / (outer - inner);
                let f = |r: T| (a + slope * (r - inner)) * (r - from) * weight(r);
                sum +=
                    (f(start) + f((start + outer) / 2.0) * 4.0 + f(outer)) * (outer - start) / 6.0;
            }
        }
        sum
    }
}

/// Load cycles of one size.
struct Cycles<T> {
    /// How many there are per second, as a mean over all time.
    rate: T,
    /// Their range from trough to peak, N m.
    range: T,
}

/// The cyclic loads on a blade over its life.
pub struct CyclicLoads<'a, T> {
    input: &'a MetricInput<T>,
    chord: Distribution<T>,
    mass: Distribution<T>,
}

impl<'a, T: Real> CyclicLoads<'a, T> {
    pub fn new(input: &'a MetricInput<T>) -> Self {
        let chords = input.rotor.stations.iter().map(|s| [s.position[2], s.chord]);
        let masses = input.sections.iter().map(|s| [s.position[2], s.properties.mass[0][0]]);
        Self {
            input,
            chord: Distribution::new(input, chords),
            mass: Distribution::new(input, masses),
        }
    }

    /// The parameter c1 over the rotor speed (equation 5.4), m⁴.
    pub fn chord_moment(&self, radius: T) -> T {
        self.chord.moment(radius, |r| r)
    }

    /// The moment of the weight outboard of a radius, with the blade level, N m.
    pub fn gravity_moment(&self, radius: T) -> T {
        self.mass.moment(radius, |_| T::ONE) * GRAVITY
    }

    /// Revolutions per second, as a mean over all time.
    pub fn revolution_rate(&self) -> T {
        self.input
            .operation
            .iter()
            .map(|bin| bin.probability * bin.point.rotor_speed.abs() / TAU)
            .sum()
    }

    /// The edgewise range at 1 Hz, from gravity (F.15), N m.
    pub fn edge_range(&self, radius: T, slope: f64) -> T {
        let range = self.gravity_moment(radius) * 2.0;
        equivalent_range(&[Cycles { rate: self.revolution_rate(), range }], slope)
    }

    /// The flapwise range at 1 Hz, from turbulence (F.14) and shear (F.10), N m.
    pub fn flap_range(&self, radius: T, slope: f64, lift_slope: f64) -> T {
        let (rotor, site) = (&self.input.rotor, &self.input.site);
        let (chord_moment, spectrum) = (self.chord_moment(radius), turbulence_spectrum(slope));
        let shear_moment = self.chord.moment(radius, |r| {
            if site.shear == 0.0 {
                return T::ZERO;
            }
            let reach = r / rotor.hub_height;
            r * ((reach + 1.0).powf(site.shear) - (-reach + 1.0).powf(site.shear))
        });
        let mut cycles = Vec::new();
        for bin in &self.input.operation {
            let (wind, speed) = (bin.point.wind_speed, bin.point.rotor_speed.abs());
            let through_flow = (-self.induction(bin) + 1.0).max(T::ZERO);
            let per_wind = self.input.air.density * speed * (0.5 * lift_slope);
            let turbulent = per_wind * wind_std_dev(site, wind) * chord_moment;
            let rate = bin.probability * speed * through_flow * (3.0 * spectrum);
            cycles.push(Cycles { rate, range: turbulent });
            let sheared = per_wind * through_flow * wind * shear_moment.abs();
            cycles.push(Cycles { rate: bin.probability * speed / TAU, range: sheared });
        }
        equivalent_range(&cycles, slope)
    }

    /// The axial induction at 70 % of the radius, which stands for the rotor's.
    fn induction(&self, bin: &WindBin<T>) -> T {
        let rotor = &self.input.rotor;
        let flows = rotor.stations.iter().zip(&bin.loads.stations);
        interpolate(
            flows.map(|(s, flow)| [s.position[2], flow.axial_induction]),
            rotor.tip[2] * 0.7,
        )
    }
}

/// The range that does the damage of these cycles when it is repeated once a second.
fn equivalent_range<T: Real>(cycles: &[Cycles<T>], slope: f64) -> T {
    // The ranges are scaled by the largest, because a moment to a high power would overflow.
    let scale = cycles.iter().fold(f64::MIN_POSITIVE, |most, c| f64::max(most, c.range.value()));
    let damage: T = cycles.iter().map(|c| c.rate * (c.range / scale).powf(slope)).sum();
    if damage.value() > 0.0 { damage.powf(1.0 / slope) * scale } else { T::ZERO }
}

/// The integral of `y^slope exp(-y)` from 0 to 8, by the series of the incomplete gamma function.
fn turbulence_spectrum(slope: f64) -> f64 {
    let terms = (1..60).scan(1.0, |term, k| {
        *term *= 8.0 / (slope + f64::from(k));
        Some(*term)
    });
    terms.sum::<f64>() * 8f64.powf(slope) * (-8f64).exp()
}
