//! Pareto fronts: the `[optimize.pareto]` table, and the problem of each point.

use bladewright_api::{Error, Result};
use bladewright_input::{AtKey, require};
use bladewright_report::Outcome;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::constraint::{Constraint, Level, Side};
use super::selector::Selector;
use super::{MAX_RUNS, Optimize};

const KEY: &str = "optimize.pareto";

/// A front, of which each point is an optimisation from the input blade. Give `weights` or `sweep`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pareto {
    /// For each point, a factor on the weight of each term of the objective. A count spreads that
    /// many points from the first of two terms alone to the second alone.
    weights: Option<Factors>,
    /// A limit that takes another value at each point.
    pub sweep: Option<Sweep>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a count, or a list of lists of factors")]
enum Factors {
    Count(usize),
    Rows(Vec<Vec<f64>>),
}

/// The values of a limit. Give one of `min`, `max` and `equals`; it replaces the study's own.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    /// The response.
    pub response: Selector,
    /// The lower limits.
    min: Option<Levels>,
    /// The upper limits.
    max: Option<Levels>,
    /// The required values.
    equals: Option<Levels>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a list of limits, or a table of `from`, `to` and `points`"
)]
enum Levels {
    List(Vec<Level>),
    /// Evenly spaced limits, both ends included.
    Spread {
        from: Level,
        to: Level,
        points: usize,
    },
}

/// A weight or a limit of one point.
#[derive(Clone, Serialize, Deserialize)]
pub struct FrontSetting {
    pub name: String,
    pub unit: String,
    pub value: f64,
}

enum Point<'a> {
    Factors(Vec<f64>),
    Limit(&'a Selector, Side, Level),
}

fn shares(count: usize, key: &str) -> Result<impl Iterator<Item = f64> + use<>> {
    require((2..=MAX_RUNS).contains(&count), key, &format!("needs 2 to {MAX_RUNS} points"))?;
    Ok((0..count).map(move |i| i as f64 / (count - 1) as f64))
}

impl Pareto {
    pub fn count(&self) -> Result<usize> {
        self.points().map(|points| points.len())
    }

    fn points(&self) -> Result<Vec<Point<'_>>> {
        let key = format!("{KEY}.weights");
        match (&self.weights, &self.sweep) {
            (Some(Factors::Count(count)), None) => {
                Ok(shares(*count, &key)?.map(|t| Point::Factors(vec![1.0 - t, t])).collect())
            }
            (Some(Factors::Rows(rows)), None) => {
                shares(rows.len(), &key).map(drop)?;
                let cause = "a factor must not be negative: the objective's weights give the signs";
                require(rows.iter().flatten().all(|&factor| factor >= 0.0), &key, cause)?;
                Ok(rows.iter().cloned().map(Point::Factors).collect())
            }
            (None, Some(sweep)) => sweep.points(),
            _ => Err(Error::input("give exactly one of `weights` and `sweep`").at_key(KEY)),
        }
    }
}

impl Sweep {
    fn points(&self) -> Result<Vec<Point<'_>>> {
        let key = format!("{KEY}.sweep");
        let (side, levels) = match (&self.min, &self.max, &self.equals) {
            (Some(levels), None, None) => (Side::Min, levels),
            (None, Some(levels), None) => (Side::Max, levels),
            (None, None, Some(levels)) => (Side::Equals, levels),
            _ => {
                return Err(
                    Error::input("give exactly one of `min`, `max` and `equals`").at_key(key)
                );
            }
        };
        let levels: Option<Vec<Level>> = match levels {
            Levels::List(list) => {
                shares(list.len(), &key)?.zip(list).map(|(_, l)| l.towards(l, 0.0)).collect()
            }
            Levels::Spread { from, to, points } => {
                shares(*points, &key)?.map(|share| from.towards(to, share)).collect()
            }
        };
        let cause = "a limit is a number, or a form like \"0.95 * initial\" or \"initial - 2\"";
        let levels = levels.ok_or_else(|| Error::input(cause).at_key(key))?;
        Ok(levels.into_iter().map(|level| Point::Limit(&self.response, side, level)).collect())
    }
}

impl Optimize {
    fn point(&self, index: usize) -> Result<Option<Point<'_>>> {
        let points = self.pareto.as_ref().map(Pareto::points).transpose()?;
        Ok(points.and_then(|points| points.into_iter().nth(index)))
    }

    pub(crate) fn check_front(&self) -> Result<()> {
        let Some(pareto) = &self.pareto else { return Ok(()) };
        require(self.traded()?.len() > 1, KEY, "a front needs two different responses")?;
        pareto.points()?.into_iter().try_for_each(|point| self.with(point).map(drop))
    }

    /// The problem of one point; the study's own if it has no front.
    pub fn at_point(&self, index: usize) -> Result<Self> {
        self.point(index)?.map_or_else(|| Ok(self.clone()), |point| self.with(point))
    }

    fn with(&self, point: Point) -> Result<Self> {
        let mut problem = Self { pareto: None, ..self.clone() };
        match point {
            Point::Limit(response, side, level) => {
                Constraint::impose(&mut problem.constraints, response, side, level);
            }
            Point::Factors(factors) => {
                let (key, objective) = (format!("{KEY}.weights"), self.objective()?);
                let own = objective.weights();
                let weights: Vec<f64> =
                    own.iter().zip(&factors).map(|(a, b)| a * b + 0.0).collect();
                problem.objective = objective.reweighted(&weights);
                let cause = "needs a `weighted-sum` or `desirability` objective";
                require(problem.objective.is_some(), &key, cause)?;
                let cause =
                    format!("each point needs a list of {} factors, one per term", own.len());
                require(own.len() == factors.len(), &key, &cause)?;
                let cause = "leaves a point with no weight that is not zero";
                require(weights.iter().any(|&weight| weight != 0.0), &key, cause)?;
            }
        }
        Ok(problem)
    }

    /// The responses that are traded against each other, a swept one first.
    pub fn traded(&self) -> Result<Vec<Selector>> {
        let swept = self.swept();
        let terms = self.objective()?.responses().into_iter().filter(|term| Some(*term) != swept);
        Ok(swept.into_iter().chain(terms).cloned().collect())
    }

    pub(crate) fn swept(&self) -> Option<&Selector> {
        Some(&self.pareto.as_ref()?.sweep.as_ref()?.response)
    }

    /// The weights or the limit of a point, whose result is `outcome`.
    pub fn settings(&self, index: usize, outcome: &Outcome) -> Result<Vec<FrontSetting>> {
        Ok(match self.point(index)? {
            None => Vec::new(),
            Some(Point::Limit(response, _, level)) => {
                let initial = response.read(&outcome.initial_responses);
                let (unit, value) = (response.unit(outcome), level.at(initial, initial));
                Vec::from_iter(value.is_finite().then(|| FrontSetting {
                    name: "limit".into(),
                    unit,
                    value,
                }))
            }
            Some(point) => {
                let problem = self.with(point)?;
                let objective = problem.objective()?;
                let weight = |(term, value)| FrontSetting {
                    name: format!("{term}_weight"),
                    unit: String::new(),
                    value,
                };
                objective.responses().into_iter().zip(objective.weights()).map(weight).collect()
            }
        })
    }
}
