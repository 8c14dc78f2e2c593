//! What a design variable can act on, and how a study names it.

use bladewright_api::{Error, Parameter, Result};
use bladewright_models::Role;
use bladewright_turbine::{Curve, Quantity, suggestion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A curve of the blade along the span.
    Blade(Quantity),
    /// A key of `[control]`.
    Control(&'static str),
    /// A model's declared parameter, by its index.
    Parameter(Role, usize),
    /// The airfoil at each of the blade's airfoil positions.
    Airfoils,
}

/// A target that this study has, as the input gives it.
#[derive(Clone)]
pub struct TargetInfo {
    pub target: Target,
    pub name: String,
    pub unit: String,
    /// The input's values. A scalar is constant, and a list is spread evenly from 0 to 1.
    pub base: Curve,
    /// Where the analysis reads it.
    pub stations: Vec<f64>,
    /// Where a written design has its values.
    pub written_spans: Vec<f64>,
    /// Whether it varies along the span, rather than being a scalar or a list.
    pub spanwise: bool,
    /// For a target whose value is an index, the name of each thing that it can choose.
    pub choices: Vec<String>,
}

/// The starting values of a model's parameter along the span.
pub fn parameter_curve(parameter: &Parameter) -> Curve {
    match parameter.span.len() == parameter.values.len() {
        true => Curve { span: parameter.span.clone(), values: parameter.values.clone() },
        false => Curve::constant(parameter.values.first().copied().unwrap_or_default()),
    }
}

/// The target of this name. The error lists the targets that the study has instead.
pub fn find_target<'a>(all: &'a [TargetInfo], name: &str) -> Result<&'a TargetInfo> {
    if let Some(found) = all.iter().find(|info| info.name == name) {
        return Ok(found);
    }
    let names = all.iter().map(|info| info.name.as_str());
    let owner = |name: &'_ str| name.rsplit_once('.').map(|(owner, _)| format!("{owner}."));
    let family = name.split_once('.').map(|(family, _)| format!("{family}."));
    let under = |prefix: &Option<String>| -> Vec<&str> {
        names.clone().filter_map(|name| name.strip_prefix(prefix.as_deref()?)).collect()
    };
    let (heading, mut listed) = match (under(&owner(name)), under(&family)) {
        (siblings, _) if !siblings.is_empty() => (owner(name), siblings),
        (_, members) if !members.is_empty() => (
            family,
            members.iter().map(|m| m.rsplit_once('.').map_or(*m, |(owner, _)| owner)).collect(),
        ),
        _ => (None, names.clone().filter_map(|name| name.split('.').next()).collect()),
    };
    listed.dedup();
    let heading = heading.unwrap_or("targets".into());
    Err(Error::input(format!(
        "this study has no target `{name}`{}\n{}: {}",
        suggestion(name, names.clone()),
        heading.trim_end_matches('.'),
        listed.join(", ")
    )))
}
