//! Limits on responses, and the rows that an optimiser sees of them.

use bladewright_api::math::smooth_max;
use bladewright_api::optimizer::Limits;
use bladewright_api::{Error, ResponseShape, Result};
use bladewright_autodiff::{Jet, SHARPNESS, smooth};
use bladewright_design::Responses;
use bladewright_formats::number::number;
use bladewright_input::require;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::selector::Selector;

/// A limit on a response, in the response's unit. On a list it holds for every entry.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Constraint {
    /// The response.
    pub response: Selector,
    /// The lower limit.
    min: Option<Level>,
    /// The upper limit.
    max: Option<Level>,
    /// The required value.
    equals: Option<Level>,
    /// Whether a maximum over many places is one Kreisselmeier-Steinhauser constraint, rather than
    /// one constraint per place.
    #[serde(default)]
    aggregate: bool,
}

/// A number, or the input blade's value: "initial", "0.95 * initial", "initial - 2". In the same
/// forms, "previous" is the value of the last stage's design.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a number, or \"initial\"")]
pub(super) enum Level {
    Number(f64),
    Relative(String),
}

/// One of a constraint's three levels.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Min,
    Max,
    Equals,
}

impl Level {
    fn looks_back(&self) -> bool {
        matches!(self, Self::Relative(text) if text.contains("previous"))
    }

    /// The factor on the initial or previous value, and the addition.
    fn terms(&self) -> Option<(f64, f64)> {
        let text = match self {
            Self::Number(value) => return Some((0.0, *value)),
            Self::Relative(text) => text.replace(' ', ""),
        };
        let (before, after) = text.split_once("initial").or(text.split_once("previous"))?;
        let factor = if before.is_empty() { 1.0 } else { number(before.strip_suffix('*')?)? };
        match after.chars().next() {
            None => Some((factor, 0.0)),
            Some('*') => Some((factor * number(&after[1..])?, 0.0)),
            Some('+' | '-') => Some((factor, number(after)?)),
            _ => None,
        }
    }

    pub fn at(&self, initial: f64, previous: f64) -> f64 {
        let base = if self.looks_back() { previous } else { initial };
        self.terms().map_or(base, |(factor, addition)| factor * base + addition)
    }

    /// The level at a share of the way to another; none unless both are sound and do not look back.
    pub fn towards(&self, other: &Self, share: f64) -> Option<Self> {
        let terms = |level: &Self| level.terms().filter(|_| !level.looks_back());
        let (from, to) = (terms(self)?, terms(other)?);
        let blend = |a: f64, b: f64| a * (1.0 - share) + b * share;
        Some(Self::Relative(format!("{} * initial {:+}", blend(from.0, to.0), blend(from.1, to.1))))
    }
}

/// The numbers of a response that a limit is put on.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Value,
    /// Each part of a maximum or minimum, this many of them.
    Parts(usize),
    Aggregate,
}

/// One limit on one number of a response.
#[derive(Clone, Debug)]
pub struct Limit {
    pub response: Selector,
    pub range: Limits,
    /// What a violation is relative to.
    pub scale: f64,
    form: Form,
    /// By how much the smooth form is known to overestimate the true value.
    pub allowance: f64,
}

impl Constraint {
    pub fn between(response: Selector, min: f64, max: f64) -> Self {
        let [min, max] = [min, max].map(|level| Some(Level::Number(level)));
        Self { response, min, max, equals: None, aggregate: false }
    }

    /// Adds a limit to a list, in place of those there that it would contradict or hide.
    pub(super) fn impose(all: &mut Vec<Self>, response: &Selector, side: Side, level: Level) {
        let mut aggregate = false;
        for own in all.iter_mut().filter(|own| own.response == *response) {
            own.min.take_if(|_| side != Side::Max);
            own.max.take_if(|_| side != Side::Min);
            own.equals = None;
            aggregate |= own.aggregate;
        }
        let [min, max, equals] =
            [Side::Min, Side::Max, Side::Equals].map(|at| (at == side).then(|| level.clone()));
        all.push(Self { response: response.clone(), min, max, equals, aggregate });
    }

    /// Whether it refers to the last stage's design.
    pub fn looks_back(&self) -> bool {
        [&self.min, &self.max, &self.equals].into_iter().flatten().any(Level::looks_back)
    }

    pub fn check(&self, key: &str) -> Result<()> {
        let limited = self.equals.is_some() != (self.min.is_some() || self.max.is_some());
        require(limited, key, "give `min`, `max` or both, or else `equals`")?;
        for (name, level) in [("min", &self.min), ("max", &self.max), ("equals", &self.equals)] {
            let cause = "expected a number, or a form like \"initial\", \"0.95 * initial\" or \"initial - 2\"";
            require(
                level.iter().all(|level| level.terms().is_some()),
                &format!("{key}.{name}"),
                cause,
            )?;
        }
        Ok(())
    }

    /// The limits, given the response's shape, and the responses of the input blade and of the last
    /// stage's design.
    pub fn limits(
        &self,
        shape: ResponseShape,
        initial: &Responses,
        previous: &Responses,
    ) -> Result<Vec<Limit>> {
        let (whole, values) = (self.response.response(initial)?, self.response.values(initial)?);
        let earlier = self.response.values(previous)?;
        let least = shape == ResponseShape::Minimum;
        let mut limits = Vec::new();
        for (i, value) in values.iter().enumerate() {
            let previous = earlier.get(i).unwrap_or(value).value;
            let entry = self.response.entry.or((values.len() > 1).then_some(i));
            let [min, max, equals] = [&self.min, &self.max, &self.equals]
                .map(|level| level.as_ref().map(|level| level.at(value.value, previous)));
            if let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) {
                return Err(Error::input(format!("`min` is {min}, which is above `max`, {max}")));
            }
            // Only the side that holds a maximum down can be put on each of its parts.
            let split = match whole.parts.len() {
                0 => Form::Value,
                _ if self.aggregate && !least => Form::Aggregate,
                count => Form::Parts(count),
            };
            let sides = [
                min.map(|min| (min, Limits::new(min, f64::INFINITY), least)),
                max.map(|max| (max, Limits::new(f64::NEG_INFINITY, max), !least)),
                equals.map(|level| (level, Limits::new(level, level), false)),
            ];
            limits.extend(sides.into_iter().flatten().map(|(level, range, on_parts)| {
                Limit {
                    response: Selector { name: whole.name.clone(), entry },
                    range,
                    scale: [level.abs(), value.value.abs()]
                        .into_iter()
                        .find(|&size| size > 1e-9)
                        .unwrap_or(1.0),
                    form: if on_parts { split } else { Form::Value },
                    allowance: 0.0,
                }
            }));
        }
        Ok(limits)
    }
}

impl Limit {
    /// The limit itself.
    pub fn level(&self) -> f64 {
        self.range.upper.or(self.range.lower).unwrap_or_default()
    }

    /// Whether its rows are the parts of the response.
    pub fn is_on_parts(&self) -> bool {
        matches!(self.form, Form::Parts(_))
    }

    /// The range of each of its rows.
    pub fn row_limits(&self) -> Vec<Limits> {
        let (lower, upper) = self.range.ends();
        let count = if let Form::Parts(count) = self.form { count } else { 1 };
        vec![Limits::new(lower / self.scale, (upper + self.allowance) / self.scale); count]
    }

    /// The rows' values, not yet divided by the scale.
    pub fn rows(&self, responses: &Responses) -> Result<Vec<Jet>> {
        let parts = &self.response.response(responses)?.parts;
        match self.form {
            Form::Value => Ok(vec![self.response.value(responses)?.clone()]),
            Form::Aggregate => smooth!(parts, |parts| Ok(vec![smooth_max(parts, SHARPNESS)])),
            Form::Parts(count) if count == parts.len() => Ok(parts.clone()),
            Form::Parts(_) => Err(Error::not_converged(format!(
                "the number of parts of `{}` has changed",
                self.response
            ))),
        }
    }

    /// How far the true value lies beyond the limit, relative to its scale.
    pub fn violation(&self, responses: &Responses) -> Result<f64> {
        Ok(self.range.violation(self.response.value(responses)?.value) / self.scale)
    }
}
