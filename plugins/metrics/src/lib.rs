//! Noise, cost, fatigue and buckling metrics. See `docs/metrics.md`.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod blade;
mod buckling;
mod cost;
mod fatigue;
mod noise;
mod options;
mod smooth;

pub use buckling::Buckling;
pub use cost::{CostOfEnergy, RelativeCost};
pub use fatigue::AnalyticalFatigue;
pub use noise::{Bpm, Lowson};

bladewright_abi::export_plugin!(
    metric: Buckling,
    metric: Lowson,
    metric: Bpm,
    metric: RelativeCost,
    metric: CostOfEnergy,
    metric: AnalyticalFatigue,
);

/// Implements `Metric` for a model whose `evaluate` is generic over its numbers, so that the same
/// formulas give the values and the tangents.
macro_rules! closed_form_metric {
    ($model:ty) => {
        impl bladewright_api::Metric for $model {
            fn solve(
                &self,
                input: &MetricInput,
            ) -> Result<bladewright_api::Solution<'_, bladewright_api::metric::Metrics>> {
                let solution = bladewright_api::Solution::new(self.evaluate(input)?);
                Ok(solution.with_tangents(|input| self.evaluate(input)))
            }
        }
    };
}
use closed_form_metric;
