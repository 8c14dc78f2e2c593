//! The six ways of making a mutant in Perfiliev (2013), section 3.2, after Price, Storn and
//! Lampinen, Differential Evolution (2005).

use rand::Rng;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The width of the jitter on the weight.
const JITTER: f64 = 1e-3;

/// How a mutant is made, from the weight F and random members x0, x1 and x2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    /// x0 + F (x1 - x2).
    Classic,
    /// target + F (best - target) + F (x1 - x2).
    TargetToBest,
    /// best + F (x1 - x2), with F slightly different for each variable.
    BestWithJitter,
    /// As `classic`, with a weight from F to 1 drawn for each mutant.
    PerVectorDither,
    /// As `classic`, with a weight from F to 1 drawn for each variable.
    PerParameterDither,
    /// By the toss of a coin, `classic` or x0 + (F + 1) / 2 (x1 + x2 - 2 x0).
    EitherOr,
}

/// The members that one mutant is made from.
pub(super) struct Parents<'a> {
    pub target: &'a [f64],
    pub best: &'a [f64],
    /// Distinct from each other and from the target.
    pub random: [&'a [f64]; 3],
}

impl Strategy {
    /// The default F. It is low with dither, which only ever raises it. It is high for the
    /// strategies that follow the best member, which need long steps to keep the population
    /// diverse.
    pub(super) fn default_weight(self) -> f64 {
        match self {
            Self::PerVectorDither | Self::PerParameterDither => 0.3,
            Self::Classic | Self::EitherOr => 0.7,
            Self::TargetToBest | Self::BestWithJitter => 0.8,
        }
    }

    pub(super) fn mutant(self, parents: &Parents, weight: f64, random: &mut impl Rng) -> Vec<f64> {
        let Parents { target, best, random: [x0, x1, x2] } = *parents;
        let dithered = |draw: f64| weight + (1.0 - weight) * draw;
        let shared_draw: f64 = random.random();
        let gene = |j: usize| {
            let difference = x1[j] - x2[j];
            match self {
                Self::TargetToBest => target[j] + weight * (best[j] - target[j] + difference),
                Self::BestWithJitter => {
                    best[j] + (weight + JITTER * (random.random::<f64>() - 0.5)) * difference
                }
                Self::PerVectorDither => x0[j] + dithered(shared_draw) * difference,
                Self::PerParameterDither => x0[j] + dithered(random.random()) * difference,
                Self::EitherOr if shared_draw >= 0.5 => {
                    x0[j] + 0.5 * (weight + 1.0) * (x1[j] + x2[j] - 2.0 * x0[j])
                }
                Self::Classic | Self::EitherOr => x0[j] + weight * difference,
            }
        };
        (0..target.len()).map(gene).collect()
    }

    /// The member that the mutant is a variation of.
    pub(super) fn base<'a>(self, parents: &Parents<'a>) -> &'a [f64] {
        match self {
            Self::TargetToBest | Self::BestWithJitter => parents.best,
            _ => parents.random[0],
        }
    }
}
