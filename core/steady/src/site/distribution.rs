//! The distribution of the mean wind speed, and integrals over it.
//!
//! A Weibull distribution with scale `A` and shape `k` gives less wind than `v` for the fraction
//! `F(v) = 1 - exp(-(v / A)^k)` of the time. The Rayleigh distribution of IEC 61400-1 has `k = 2`
//! and `A = 2 v_mean / √π`.

use bladewright_api::math::linear;
use bladewright_api::{Real, Result};
use bladewright_autodiff::{Jet, smooth};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A Weibull distribution.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Weibull {
    /// The scale, m/s.
    pub scale: f64,
    /// The shape.
    pub shape: f64,
}

/// How often each wind speed occurs.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Histogram {
    /// The ascending middles of the bins, m/s.
    pub wind_speeds: Vec<f64>,
    /// Hours, counts or fractions in each bin, calms included. They are divided by their sum.
    pub frequencies: Vec<f64>,
}

#[derive(Clone, Debug)]
pub enum Distribution {
    Weibull(Weibull),
    /// With frequencies that sum to one.
    Histogram(Histogram),
}

/// A wind speed, and the fraction of all time that it stands for.
#[derive(Clone, Debug)]
pub struct Bin<T = Jet> {
    pub wind: T,
    pub probability: T,
}
bladewright_api::impl_data!(Bin { wind, probability });

/// The edges of bins round ascending middles. The outer bins are as wide as their neighbours' gap.
pub fn bin_edges(middles: &[f64]) -> Vec<f64> {
    let (first, last) = (middles[0], middles[middles.len() - 1]);
    let inner: Vec<f64> = middles.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
    let low = inner.first().map_or(first - 0.5, |edge| 2.0 * first - edge);
    let high = inner.last().map_or(last + 0.5, |edge| 2.0 * last - edge);
    [vec![low.max(0.0)], inner, vec![high]].concat()
}

impl Weibull {
    fn cumulative<T: Real>(&self, wind: T) -> T {
        -(-(wind / self.scale).powf(self.shape)).exp() + 1.0
    }

    /// Four Gauss points, weighted to hold exactly the probability between the two winds.
    fn quadrature<T: Real>(&self, [low, high]: [T; 2]) -> Vec<Bin<T>> {
        const GAUSS: [(f64, f64); 4] = [
            (0.069_431_844_202_973_71, 0.173_927_422_568_726_92),
            (0.330_009_478_207_571_87, 0.326_072_577_431_273_05),
            (0.669_990_521_792_428_1, 0.326_072_577_431_273_05),
            (0.930_568_155_797_026_3, 0.173_927_422_568_726_92),
        ];
        let points = GAUSS.map(|(place, weight)| {
            let wind = low + (high - low) * place;
            let x = wind / self.scale;
            (wind, x.powf(self.shape - 1.0) * (-x.powf(self.shape)).exp() * weight + 1e-100)
        });
        let total: T = points.iter().map(|point| point.1).sum();
        let share = (self.cumulative(high) - self.cumulative(low)) / total;
        points.map(|(wind, weight)| Bin { wind, probability: weight * share }).into()
    }
}

impl Distribution {
    /// The fraction of time with less wind.
    pub fn cumulative(&self, wind: f64) -> f64 {
        match self {
            Self::Weibull(weibull) => weibull.cumulative(wind),
            Self::Histogram(table) => {
                let shares = &table.frequencies;
                let below: Vec<f64> =
                    (0..=shares.len()).map(|n| shares[..n].iter().sum()).collect();
                linear(&bin_edges(&table.wind_speeds), &below, wind)
            }
        }
    }

    pub(super) fn mean(&self) -> f64 {
        match self {
            Self::Histogram(t) => {
                t.wind_speeds.iter().zip(&t.frequencies).map(|(v, p)| v * p).sum()
            }
            Self::Weibull(weibull) => {
                // The mean is the integral of the probability of more wind.
                let step = 0.002 * weibull.scale;
                (0..100_000)
                    .map(|i| 1.0 - weibull.cumulative((f64::from(i) + 0.5) * step))
                    .take_while(|&p| p > 1e-14)
                    .sum::<f64>()
                    * step
            }
        }
    }

    /// Bins that integrate a curve which is smooth between ascending `edges`. The edges are among
    /// them, with no probability, and the number of bins does not depend on where the edges are.
    pub fn bins(&self, edges: &[Jet], operating: [f64; 2]) -> Result<Vec<Bin>> {
        let edge = |wind: &Jet| Bin { wind: wind.clone(), probability: 0.0.into() };
        let mut bins: Vec<Bin> = edges.iter().map(edge).collect();
        match self {
            Self::Weibull(weibull) => {
                for pair in edges.windows(2) {
                    let ends = [pair[0].clone(), pair[1].clone()];
                    bins.extend(smooth!(&ends, |ends| Ok(weibull.quadrature(*ends)))?);
                }
            }
            Self::Histogram(table) => {
                let all = table.wind_speeds.iter().zip(&table.frequencies);
                let inside = all.filter(|(wind, _)| (operating[0]..=operating[1]).contains(wind));
                bins.extend(inside.map(|(&v, &p)| Bin { wind: v.into(), probability: p.into() }));
            }
        }
        Ok(bins)
    }
}
