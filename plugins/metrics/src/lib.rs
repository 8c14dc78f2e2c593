//! Noise, cost, fatigue and buckling metrics.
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

/// Makes a metric of a model whose `evaluate` is a closed form, generic over its numbers.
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
