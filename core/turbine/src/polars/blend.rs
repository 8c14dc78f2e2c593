//! Blends the airfoils' polars over relative thickness, and over the span among equally thick ones.
//!
//! Airfoils of one thickness form a group, within which the polar is linear in span. Between the
//! groups `i` and `i + 1`, each coefficient `C` is a cubic Hermite curve in the thickness `τ`:
//!
//! ```text
//! C = (1 - w) C_i + w C_(i+1) + h t (1 - t)² C'_i - h t² (1 - t) C'_(i+1)
//! h = τ_(i+1) - τ_i,   t = (τ - τ_i) / h,   w = t² (3 - 2 t)
//! ```
//!
//! The slope `C'` at a group is the weighted harmonic mean of Fritsch and Butland (1984), which
//! prevents overshoot. With the secant slopes `d0` and `d1` over the intervals `h0` and `h1` on
//! either side of the group:
//!
//! ```text
//! C' = 3 (h0 + h1) d0 d1 / ((h0 + 2 h1) d1 + (2 h0 + h1) d0)   if d0 d1 > 0, otherwise 0
//! ```
//!
//! The slope is zero at the thinnest and the thickest group, and the polar is constant beyond them.

use std::borrow::Cow;

use bladewright_api::make;
use bladewright_api::math::interval;
use bladewright_api::polar::Polar;

use super::tables::{align, sum, table};

/// Airfoils that differ by less than this in relative thickness are blended over the span. Their
/// difference may be only the rounding of their outlines, and a derivative in thickness between
/// them would be noise.
const SAME_THICKNESS: f64 = 0.002;
/// A station this close to an airfoil's span or thickness counts as exactly there.
const ROUNDING: f64 = 1e-12;

/// An airfoil's polar at its position on the blade.
#[derive(Clone, Debug)]
pub struct PlacedPolar {
    pub span: f64,
    pub thickness: Option<f64>,
    pub polar: Polar,
}

/// The airfoils in groups of one thickness, from thin to thick.
#[derive(Clone, Debug)]
pub struct Blend {
    groups: Vec<Group>,
}

/// The airfoils of one thickness, by ascending span. There is at least one.
#[derive(Clone, Debug)]
struct Group(Vec<PlacedPolar>);

impl Group {
    /// The airfoils inboard and outboard of a span, and the weight of the outboard one.
    fn around(&self, span: f64) -> (&PlacedPolar, &PlacedPolar, f64) {
        let beyond = self.0.partition_point(|place| place.span <= span + ROUNDING);
        let (a, b) = (&self.0[beyond.max(1) - 1], &self.0[beyond.min(self.0.len() - 1)]);
        let between = a.span < b.span && span > a.span + ROUNDING;
        (a, b, if between { (span - a.span) / (b.span - a.span) } else { 0.0 })
    }

    fn thickness(&self, span: f64) -> f64 {
        let (a, b, weight) = self.around(span);
        a.thickness.zip(b.thickness).map_or(0.0, |(a, b)| a + weight * (b - a))
    }

    fn polar(&self, span: f64) -> Cow<'_, Polar> {
        let (a, b, weight) = self.around(span);
        if weight == 0.0 || a.polar == b.polar {
            return Cow::Borrowed(&a.polar);
        }
        let (angles, levels) = align([&a.polar, &b.polar]);
        let tables = levels.iter().map(|(re, [a, b])| sum(*re, [(1.0 - weight, a), (weight, b)]));
        Cow::Owned(make!(Polar { angles, tables: tables.collect() }))
    }
}

impl Blend {
    /// Groups one or more airfoils, given by ascending span. If any thickness is unknown, they all
    /// form one group.
    pub fn new(mut places: Vec<PlacedPolar>) -> Self {
        if places.iter().any(|place| place.thickness.is_none()) {
            return Self { groups: vec![Group(places)] };
        }
        let thickness = |place: &PlacedPolar| place.thickness.unwrap_or_default();
        places.sort_by(|a, b| thickness(a).total_cmp(&thickness(b)));
        let groups = places.chunk_by(|a, b| thickness(b) - thickness(a) < SAME_THICKNESS);
        let groups = groups.map(|same| {
            let mut same = same.to_vec();
            same.sort_by(|a, b| a.span.total_cmp(&b.span));
            Group(same)
        });
        Self { groups: groups.collect() }
    }

    /// A warning if the blade is clearly thinner or thicker than all its airfoils.
    pub fn range_note(&self, blade: &[f64]) -> Option<String> {
        let (thinnest, thickest) = (self.groups.first()?, self.groups.last()?);
        let mut places = self.groups.iter().flat_map(|group| &group.0);
        let [low, high] = [thinnest.0[0].thickness?, thickest.0[0].thickness?];
        let outside = blade.iter().find(|&&t| t < low - 0.01 || t > high + 0.01)?;
        places.all(|place| place.thickness.is_some()).then(|| {
            format!(
                "the blade's relative thickness reaches {outside:.3}, but its airfoils cover only \
                 {low:.3} to {high:.3}; the nearest polar is used"
            )
        })
    }

    /// The polar at a span and relative thickness, with its derivative in thickness if asked for.
    pub fn at(&self, span: f64, thickness: f64, with_derivative: bool) -> Polar {
        let knots: Vec<f64> = self.groups.iter().map(|group| group.thickness(span)).collect();
        let last = knots.len() - 1;
        let clamped = thickness.clamp(knots[0], knots[last]);
        let on_knot = knots.iter().position(|knot| (knot - clamped).abs() <= ROUNDING);
        let is_end_knot = |j: &usize| *j == 0 || *j == last;
        if let Some(j) =
            on_knot.or((last == 0).then_some(0)).filter(|j| is_end_knot(j) || !with_derivative)
        {
            let mut polar = self.groups[j].polar(span).into_owned();
            polar.thickness = thickness;
            if with_derivative {
                let zeros = polar.tables.iter().map(|own| sum(own.reynolds, [(0.0, own)]));
                polar.thickness_derivatives = zeros.collect();
            }
            return polar;
        }

        let i = interval(&knots, clamped);
        let step = knots[i + 1] - knots[i];
        let t = (clamped - knots[i]) / step;
        let s = 1.0 - t;
        let [low, high] = [i, i + 1].map(|j| self.groups[j].polar(span));
        let [low_slope, high_slope] = [i, i + 1].map(|j| self.thickness_slope(j, span, &knots));
        let (angles, levels) = align([&low, &high, &low_slope, &high_slope]);
        let combine = |w: [f64; 4]| {
            let each = levels.iter().map(|(reynolds, tables)| {
                sum::<4>(*reynolds, std::array::from_fn(|k| (w[k], &tables[k])))
            });
            each.collect()
        };
        let (rise, rise_rate) = (t * t * (3.0 - 2.0 * t), 6.0 * t * s / step);
        let tables = combine([1.0 - rise, rise, step * t * s * s, -step * t * t * s]);
        let mut polar = make!(Polar { angles, tables, thickness });
        if with_derivative {
            let rates = [-rise_rate, rise_rate, s * (1.0 - 3.0 * t), t * (3.0 * t - 2.0)];
            polar.thickness_derivatives = combine(rates);
        }
        polar
    }

    /// The slope `C'` of the coefficients with thickness at the group `j`.
    fn thickness_slope(&self, j: usize, span: f64, knots: &[f64]) -> Polar {
        let own = self.groups[j].polar(span);
        if j == 0 || j + 1 == knots.len() {
            let tables = vec![sum(own.tables[0].reynolds, [(0.0, &own.tables[0])])];
            return make!(Polar { angles: own.angles.clone(), tables });
        }
        let [thinner, thicker] = [j - 1, j + 1].map(|j| self.groups[j].polar(span));
        let (h0, h1) = (knots[j] - knots[j - 1], knots[j + 1] - knots[j]);
        let (w0, w1) = (h1 * (h1 + 2.0 * h0), h0 * (2.0 * h1 + h0));
        let mean = |d0: f64, d1: f64| {
            // The weighted harmonic mean of `d0 / h0` and `d1 / h1`, with one division.
            let denominator = d0 * w0 + d1 * w1;
            if d0 * d1 > 0.0 { 3.0 * (h0 + h1) * d0 * d1 / denominator } else { 0.0 }
        };
        let (angles, levels) = align([&thinner, &own, &thicker]);
        let tables = levels.iter().map(|(reynolds, [a, b, c])| {
            let rows = a.values.iter().zip(&b.values).zip(&c.values);
            let rates =
                rows.map(|((a, b), c)| std::array::from_fn(|k| mean(b[k] - a[k], c[k] - b[k])));
            table(*reynolds, &angles, rates.collect(), !b.slopes.is_empty())
        });
        let tables = tables.collect();
        make!(Polar { angles, tables })
    }
}
