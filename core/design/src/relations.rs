//! Linear relations between design variables: the `[[optimize.relations]]` tables.

use bladewright_api::optimizer::{Limits, LinearConstraint};
use bladewright_api::{Result, make};
use bladewright_autodiff::Jet;
use bladewright_input::{AtKey, require, require_span};
use bladewright_turbine::Quantity;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::space::Space;
use crate::spans::{merge_spans, whole_span};
use crate::target::{Target, TargetInfo, find_target};

/// A relation that the designed values must keep, in their own units.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Relation {
    /// A target only falls, or only rises, from the root through each station to the tip.
    Monotonic {
        /// The target.
        target: String,
        /// Whether it rises towards the tip.
        #[serde(default)]
        increasing: bool,
        /// The part of the blade where this holds.
        #[serde(default = "whole_span")]
        span: [f64; 2],
    },
    /// Targets have the same value at the control points of the first.
    Equal {
        /// The targets.
        targets: Vec<String>,
        /// The part of the blade where this holds.
        #[serde(default = "whole_span")]
        span: [f64; 2],
    },
    /// A weighted sum of targets stays within limits all along `span`, or equals a value at the
    /// control points of the first.
    Linear {
        /// The weight of each target, or of a product such as "chord * thickness" in which only
        /// one target has variables.
        terms: IndexMap<String, f64>,
        /// The lower limit.
        min: Option<f64>,
        /// The upper limit.
        max: Option<f64>,
        /// The required value.
        equals: Option<f64>,
        /// The part of the blade where this holds.
        #[serde(default = "whole_span")]
        span: [f64; 2],
    },
}

/// One row of a relation.
pub struct RelationRow {
    pub name: String,
    pub unit: String,
    pub constraint: LinearConstraint,
    scale: f64,
    constant: f64,
}

impl RelationRow {
    /// The sum that a value of the scaled constraint stands for.
    pub fn in_own_unit(&self, value: f64) -> f64 {
        value * self.scale + self.constant
    }
}

/// A weight on a product of targets at a span.
type Term<'a> = (f64, Vec<&'a TargetInfo>, f64);

impl Space {
    /// The linear constraints of the relations, whose tables are at `key` in the study.
    pub fn relate(&self, relations: &[Relation], key: &str) -> Result<Vec<RelationRow>> {
        let mut rows = Vec::new();
        for (i, relation) in relations.iter().enumerate() {
            let key = format!("{key}[{i}]");
            let before = rows.len();
            for (terms, limits) in self.sums(relation, &key)? {
                rows.extend(self.row(&terms, limits, &key)?);
            }
            require(rows.len() > before, &key, "no variable acts on it within its span")?;
        }
        Ok(rows)
    }

    fn sums(&self, relation: &Relation, key: &str) -> Result<Vec<(Vec<Term<'_>>, [f64; 2])>> {
        let (Relation::Monotonic { span, .. }
        | Relation::Equal { span, .. }
        | Relation::Linear { span, .. }) = relation;
        require_span(*span, &format!("{key}.span"))?;
        let named =
            |name: &str| find_target(&self.targets, name.trim()).map_err(|error| error.at_key(key));
        let within =
            |spans: Vec<f64>| spans.into_iter().filter(|at| (span[0]..=span[1]).contains(at));
        // Equality at every station would ask more of smooth curves than they have variables.
        let control_points = |lead: &TargetInfo| {
            let groups = self.groups.iter().filter(|group| group.targets.contains(&lead.target));
            merge_spans(groups.flat_map(|group| group.spans()), &[])
        };
        let (weighted, limits) = match relation {
            Relation::Monotonic { target, increasing, .. } => {
                let (target, sign) = (named(target)?, if *increasing { -1.0 } else { 1.0 });
                let ends = if target.spanwise { &whole_span()[..] } else { &[] };
                let spans: Vec<f64> = within(merge_spans(target.stations.clone(), ends)).collect();
                let fall = |pair: &[f64]| {
                    vec![(sign, vec![target], pair[0]), (-sign, vec![target], pair[1])]
                };
                return Ok(spans
                    .windows(2)
                    .map(|pair| (fall(pair), [0.0, f64::INFINITY]))
                    .collect());
            }
            Relation::Equal { targets, .. } => {
                require(targets.len() > 1, key, "needs at least two targets")?;
                let lead = named(&targets[0])?;
                let pair =
                    |other: &String| Ok(vec![(1.0, vec![lead]), (-1.0, vec![named(other)?])]);
                (targets[1..].iter().map(pair).collect::<Result<Vec<_>>>()?, [0.0; 2])
            }
            Relation::Linear { terms, min, max, equals, .. } => {
                let limited = equals.is_some() != min.or(*max).is_some();
                require(
                    limited && !terms.is_empty(),
                    key,
                    "needs `terms`, and `equals` or else `min` or `max`",
                )?;
                let factors = |name: &str| name.split('*').map(named).collect::<Result<Vec<_>>>();
                let terms = terms.iter().map(|(name, &weight)| Ok((weight, factors(name)?)));
                let limits = [
                    equals.or(*min).unwrap_or(f64::NEG_INFINITY),
                    equals.or(*max).unwrap_or(f64::INFINITY),
                ];
                (vec![terms.collect::<Result<_>>()?], limits)
            }
        };
        let mut sums = Vec::new();
        for terms in weighted {
            let lead = terms[0].1[0];
            let spans = if limits[0] == limits[1] {
                control_points(lead)
            } else {
                lead.written_spans.clone()
            };
            let at = |span| {
                terms.iter().map(|(weight, factors)| (*weight, factors.clone(), span)).collect()
            };
            sums.extend(within(spans).map(|span| (at(span), limits)));
        }
        Ok(sums)
    }

    /// The constraint on one sum, scaled to the order of one; none if no variable moves it.
    fn row(&self, terms: &[Term], [low, high]: [f64; 2], key: &str) -> Result<Option<RelationRow>> {
        let sum = |point: &[f64]| {
            let design = self.design(point, true);
            let value = |(_, factors, span): &Term| {
                let at = |info: &TargetInfo| design.at(info.target, *span, info.base.at(*span));
                factors.iter().fold(Jet::from(1.0), |product, info| product.times(&at(info)))
            };
            let values: Vec<Jet> = terms.iter().map(value).collect();
            let size: f64 =
                terms.iter().zip(&values).map(|(term, v)| (term.0 * v.value).abs()).sum();
            (Jet::sum(terms.iter().map(|term| term.0).zip(&values)), size)
        };
        let start = self.start();
        let (here, size) = sum(&start);
        let (there, _) = sum(&start.iter().map(|x| x + 0.5).collect::<Vec<_>>());
        let discrete = terms
            .iter()
            .flat_map(|term| &term.1)
            .any(|info| [Target::Airfoils, Target::Blade(Quantity::Length)].contains(&info.target));
        let cause = "is not linear in the variables: it names `airfoils` or `length`, a target that two groups scale, or a product of targets that both change";
        require(!discrete && here.partials().eq(there.partials()), key, cause)?;

        let scale = here.partials().fold(size, |top, (_, weight)| top.max(weight.abs()));
        let constant =
            here.value - here.partials().map(|(i, weight)| weight * start[i]).sum::<f64>();
        let (variables, weights) = here.partials().map(|(i, weight)| (i, weight / scale)).unzip();
        let limits = Limits::new((low - constant) / scale, (high - constant) / scale);
        let name = format!("{key} on {} at span {:.2}", terms[0].1[0].name, terms[0].2);
        let constraint = make!(LinearConstraint { variables, weights, limits });
        Ok((!here.is_constant()).then(|| RelationRow {
            name,
            unit: terms[0].1[0].unit.clone(),
            constraint,
            scale,
            constant,
        }))
    }
}
