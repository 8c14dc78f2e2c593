//! Sizes that a study gives, and that an optimiser can then vary.

use bladewright_api::section::SectionInput;
use bladewright_api::{Error, Parameter, Real, Result, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A finite-difference step may take a size of zero this far below zero.
const SLACK: f64 = 1e-5;

/// A size along the blade.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a number, or a table { span = [...], values = [...] }")]
pub enum Size {
    /// The same at every span.
    Constant(f64),
    /// A curve.
    Spanwise {
        /// Ascending span fractions, from 0 at the root to 1 at the tip.
        span: Vec<f64>,
        /// The size at each.
        values: Vec<f64>,
    },
}

impl Size {
    fn parameter(&self, name: &str, unit: &str) -> Result<Parameter> {
        let (span, values) = match self {
            Self::Constant(value) => (vec![0.0, 1.0], vec![*value; 2]),
            Self::Spanwise { span, values } => (span.clone(), values.clone()),
        };
        let refuse = |cause: &str| Err(Error::input(format!("option `{name}`: {cause}")));
        if span.is_empty() || span.len() != values.len() {
            return refuse("`span` and `values` must be equally long, and not empty");
        }
        if !span.is_sorted_by(|a, b| a < b) || !span.iter().all(|s| (0.0..=1.0).contains(s)) {
            return refuse("`span` must ascend within 0 to 1");
        }
        if !values.iter().all(|value| (0.0..f64::INFINITY).contains(value)) {
            return refuse("a size must be zero or more");
        }
        Ok(make!(Parameter { name: name.into(), unit: unit.into(), span, values }))
    }
}

/// The sizes of a model, of which the given ones are its parameters.
#[derive(Debug)]
pub struct Sizes<const N: usize> {
    names: [&'static str; N],
    /// For each size, its place among the parameters.
    places: [Option<usize>; N],
    pub parameters: Vec<Parameter>,
}

impl<const N: usize> Sizes<N> {
    /// Takes each size's name, unit and option.
    pub fn new(options: [(&'static str, &str, &Option<Size>); N]) -> Result<Self> {
        let (mut places, mut parameters) = ([None; N], Vec::new());
        for (place, (name, unit, size)) in places.iter_mut().zip(options) {
            if let Some(size) = size {
                *place = Some(parameters.len());
                parameters.push(size.parameter(name, unit)?);
            }
        }
        Ok(Self { names: options.map(|option| option.0), places, parameters })
    }

    /// The sizes at one section.
    pub fn at<T: Real>(&self, input: &SectionInput<T>) -> Result<[GivenSize<T>; N]> {
        let (expected, found) = (self.parameters.len(), input.parameters.len());
        if expected != found {
            return Err(Error::input(format!("{expected} sizes were declared and {found} came")));
        }
        for (parameter, value) in self.parameters.iter().zip(&input.parameters) {
            let (name, value) = (&parameter.name, value.value());
            if !(-SLACK..f64::INFINITY).contains(&value) {
                return Err(Error::input(format!("`{name}` is {value}; it must be zero or more")));
            }
        }
        let (chord, thickness) = (input.layup.chord.value(), input.layup.thickness.value());
        if !(chord > 0.0 && thickness > 0.0 && (chord * thickness).is_finite()) {
            return Err(Error::input(format!(
                "the chord is {chord} m and the relative thickness {thickness}; both must be positive"
            )));
        }
        let value = |k: usize| self.places[k].map(|place| input.parameters[place]);
        Ok(std::array::from_fn(|k| GivenSize { name: self.names[k], value: value(k) }))
    }
}

/// One size at one section, if the study gives it.
#[derive(Clone, Copy)]
pub struct GivenSize<T> {
    name: &'static str,
    pub value: Option<T>,
}

impl<T: Real> GivenSize<T> {
    /// The given size, or else the one derived from the layup, if the section has one.
    pub fn or_derived(self, derived: Option<T>) -> Result<T> {
        self.value.or(derived).ok_or_else(|| {
            Error::input(format!(
                "the option `{}` is not given, and the turbine has no layers to derive it from; \
                 give it (0 leaves a part out)",
                self.name
            ))
        })
    }
}
