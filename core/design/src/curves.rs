//! The ways in which a few control values make a curve along the span.

use std::fmt::Debug;

use bladewright_api::math::interval;
use bladewright_input::open_set;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::spans::list_places;

/// A basis over 0 to 1. Its weights are never negative and sum to one, so a curve stays within the
/// bounds of its control values.
#[typetag::serde(tag = "kind")]
pub trait Basis: Debug + Send + Sync {
    /// Where each of `count` control values acts most.
    fn places(&self, count: usize) -> Vec<f64> {
        list_places(count)
    }

    /// The weight of each control value at `u`, as the first index and the weights from there on.
    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>);

    /// Whether a change fades out where its span ends within the blade.
    fn fades(&self) -> bool {
        false
    }

    /// Whether there is one control value at each analysis station.
    fn per_station(&self) -> bool {
        false
    }
}

open_set! {
    /// The curve through the control values.
    CurveKind: Basis {
        "b-spline" => BSpline,
        "bezier" => Bezier,
        "linear" => Linear,
        "steps" => Steps,
        "stations" => Stations,
    }
}

impl CurveKind {
    pub fn smooth() -> Self {
        Self(std::sync::Arc::new(BSpline {}))
    }

    pub fn stations() -> Self {
        Self(std::sync::Arc::new(Stations {}))
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Serialize, Deserialize, JsonSchema)]
        #[serde(deny_unknown_fields)]
        struct $name {}
    )*};
}

kinds! {
    /// A cubic B-spline, in which each point acts locally.
    BSpline;
    /// One Bezier curve, in which each point acts everywhere.
    Bezier;
    /// Straight lines between equally spaced points; two points make a linear trend.
    Linear;
    /// A constant value on each of `points` equal pieces.
    Steps;
    /// One value at each analysis station within the span, with straight lines between.
    Stations;
}

/// Knot `i` of a clamped uniform B-spline.
fn knot(i: usize, count: usize, degree: usize) -> f64 {
    (i.clamp(degree, count) - degree) as f64 / (count - degree) as f64
}

/// The basis functions that are not zero at `u`, by the Cox-de Boor recursion over the knots `t`:
///
/// `N[i,p] = (u - t[i]) / (t[i+p] - t[i]) N[i,p-1] + (t[i+p+1] - u) / (t[i+p+1] - t[i+1]) N[i+1,p-1]`
fn spline_weights(count: usize, degree: usize, u: f64) -> (usize, Vec<f64>) {
    let first = ((u * (count - degree) as f64) as usize).min(count - degree - 1);
    let mut weights = vec![1.0];
    for order in 1..=degree {
        let mut carried = 0.0;
        for (j, weight) in weights.iter_mut().enumerate() {
            let top = first + degree + 1 + j;
            let (left, right) = (knot(top - order, count, degree), knot(top, count, degree));
            let share = *weight / (right - left);
            (*weight, carried) = (carried + (right - u) * share, (u - left) * share);
        }
        weights.push(carried);
    }
    (first, weights)
}

fn line_weights(places: &[f64], u: f64) -> (usize, Vec<f64>) {
    let i = interval(places, u);
    let Some(next) = places.get(i + 1) else { return (0, vec![1.0]) };
    let t = ((u - places[i]) / (next - places[i])).clamp(0.0, 1.0);
    (i, vec![1.0 - t, t])
}

#[typetag::serde(name = "b-spline")]
impl Basis for BSpline {
    fn places(&self, count: usize) -> Vec<f64> {
        // The Greville abscissae: the mean of the knots within each basis function.
        let degree = (count - 1).min(3);
        let greville = |i: usize| (1..=degree).map(|k| knot(i + k, count, degree)).sum::<f64>();
        (0..count).map(|i| if degree == 0 { 0.5 } else { greville(i) / degree as f64 }).collect()
    }

    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>) {
        spline_weights(places.len(), (places.len() - 1).min(3), u)
    }

    fn fades(&self) -> bool {
        true
    }
}

#[typetag::serde(name = "bezier")]
impl Basis for Bezier {
    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>) {
        spline_weights(places.len(), places.len() - 1, u)
    }

    fn fades(&self) -> bool {
        true
    }
}

#[typetag::serde(name = "linear")]
impl Basis for Linear {
    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>) {
        line_weights(places, u)
    }
}

#[typetag::serde(name = "steps")]
impl Basis for Steps {
    fn places(&self, count: usize) -> Vec<f64> {
        (0..count).map(|i| (i as f64 + 0.5) / count as f64).collect()
    }

    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>) {
        spline_weights(places.len(), 0, u)
    }
}

#[typetag::serde(name = "stations")]
impl Basis for Stations {
    fn weights(&self, places: &[f64], u: f64) -> (usize, Vec<f64>) {
        line_weights(places, u)
    }

    fn per_station(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn smooth_bases_reproduce_a_straight_line_with_positive_weights() {
        for basis in [&BSpline {} as &dyn Basis, &Bezier {}, &Linear {}] {
            for count in 2..12 {
                let places = basis.places(count);
                for u in list_places(38) {
                    let (first, weights) = basis.weights(&places, u);
                    let line: f64 =
                        weights.iter().zip(&places[first..]).map(|(w, x)| w * (2.0 + x)).sum();
                    assert!((line - 2.0 - u).abs() < 1e-12, "{basis:?} of {count} at {u}");
                    assert!(weights.iter().all(|&w| w > -1e-15));
                }
            }
        }
    }
}
