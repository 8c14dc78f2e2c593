//! The design space that a study's variables span.

use bladewright_api::optimizer::{Limits, Variable, VariableKind};
use bladewright_api::{Error, Result, make};
use bladewright_autodiff::Jet;
use bladewright_input::{AtKey, require, require_span};
use bladewright_turbine::Quantity;
use serde_json::{Value, json};

use crate::curves::CurveKind;
use crate::design::Design;
use crate::group::{Action, Group};
use crate::spans::merge_spans;
use crate::target::{Target, TargetInfo, find_target};
use crate::variables::Variables;

const MAX_VARIABLES: usize = 20_000;

/// What one variable is, for the user.
#[derive(Clone)]
pub struct Label {
    /// The target, and how the variable acts on it.
    pub name: String,
    pub span: Option<f64>,
    pub unit: String,
    /// The shown value per unit of the variable.
    pub step: f64,
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)?;
        self.span.map_or(Ok(()), |span| write!(f, " at span {span:.2}"))
    }
}

/// All design variables of an optimisation.
#[derive(Clone)]
pub struct Space {
    pub(crate) groups: Vec<Group>,
    /// Every target that the study has.
    pub(crate) targets: Vec<TargetInfo>,
    pub variables: Vec<Variable>,
    pub labels: Vec<Label>,
    /// The values of earlier stages' variables, which follow the free ones in a design.
    pub held: Vec<f64>,
}

impl Space {
    /// Checks the tables, which are at `key` in the study, and fills in their defaults.
    pub fn new(tables: &mut [Variables], targets: &[TargetInfo], key: &str) -> Result<Self> {
        let mut space = Self {
            groups: vec![],
            targets: targets.into(),
            variables: vec![],
            labels: vec![],
            held: vec![],
        };
        for (i, table) in tables.iter_mut().enumerate() {
            space.add(table, &format!("{key}[{i}]"))?;
            require(
                space.variables.len() <= MAX_VARIABLES,
                key,
                &format!("the limit is {MAX_VARIABLES} variables"),
            )?;
        }
        Ok(space)
    }

    fn add(&mut self, table: &mut Variables, key: &str) -> Result<()> {
        let at = |name: &str| format!("{key}.{name}");
        let names = table.target.as_slice().to_vec();
        let named = names.iter().map(|name| find_target(&self.targets, name).cloned());
        let named =
            named.collect::<Result<Vec<_>>>().map_err(|error| error.at_key(at("target")))?;
        let lead =
            named.first().ok_or_else(|| Error::input("names no target").at_key(at("target")))?;
        let alike = named.iter().all(|k| {
            k.spanwise == lead.spanwise
                && (k.target == Target::Airfoils) == (lead.target == Target::Airfoils)
        });
        require(alike, &at("target"), "targets that share variables must be of one kind")?;
        require_span(table.span, &at("span"))?;
        let (action, [low, high]) = table.action(lead, key)?;
        let step = table.step.unwrap_or(1.0);
        require(step > 0.0, &at("step"), "must be positive")?;

        let smooth = lead.spanwise || table.points.is_some() && lead.stations.len() > 1;
        let curve = table
            .curve
            .get_or_insert_with(if smooth { CurveKind::smooth } else { CurveKind::stations })
            .clone();
        let [start, end] = table.span;
        let mut pinned = [false; 2];
        let places = if curve.per_station() {
            let inside = lead.stations.iter().map(|span| (span - start) / (end - start));
            let places = merge_spans(inside.filter(|u| (-1e-9..=1.0 + 1e-9).contains(u)), &[]);
            require(!places.is_empty(), &at("span"), "holds no station")?;
            let cause =
                format!("the target has {} values within the span, each a variable", places.len());
            require(
                table.points.is_none_or(|points| points == places.len()),
                &at("points"),
                &cause,
            )?;
            places
        } else {
            require(
                lead.target != Target::Airfoils,
                key,
                "`airfoils` takes no `curve` or `points`",
            )?;
            let usual = if lead.target == Target::Blade(Quantity::Length) { 1 } else { 6 };
            let points = *table.points.get_or_insert(usual.min(lead.stations.len().max(1)));
            require(
                (1..=MAX_VARIABLES).contains(&points),
                &at("points"),
                &format!("must be from 1 to {MAX_VARIABLES}"),
            )?;
            if curve.fades() && points > 1 && action != Action::Replace {
                pinned = [start > 0.0, end < 1.0];
            }
            curve.places(points + usize::from(pinned[0]) + usize::from(pinned[1]))
        };
        let targets = named.iter().map(|info| info.target).collect();
        let group = Group {
            targets,
            curve,
            places,
            pinned,
            span: table.span,
            action,
            step,
            first: self.variables.len(),
        };

        let kind = match (&group.action, table.step) {
            (Action::Choose(_), _) => VariableKind::Categorical,
            (_, Some(_)) => VariableKind::Integer,
            _ => VariableKind::Continuous,
        };
        let bounds = match kind {
            VariableKind::Integer => {
                Limits::new((low / step - 1e-9).ceil(), (high / step + 1e-9).floor())
            }
            _ => Limits::new(low, high),
        };
        require(bounds.lower <= bounds.upper, &at("step"), "has no multiple within the range")?;
        for span in group.spans() {
            let base = bladewright_api::math::linear;
            let (initial, verb, unit) = match &group.action {
                Action::Scale => (1.0, "scale", ""),
                Action::Offset => (0.0, "offset", lead.unit.as_str()),
                Action::Replace => (lead.base.at(span), "value", lead.unit.as_str()),
                Action::Choose(airfoils) => {
                    let own = base(&lead.base.span, &lead.base.values, span).round() as usize;
                    (
                        airfoils.iter().position(|&airfoil| airfoil == own).unwrap_or(0) as f64,
                        "choice",
                        "",
                    )
                }
            };
            let initial = table.start.unwrap_or(initial) / step;
            let initial = if kind == VariableKind::Continuous { initial } else { initial.round() };
            self.variables.push(make!(Variable { initial, bounds: bounds.clone(), kind }));
            let span = (lead.spanwise || lead.target == Target::Airfoils).then_some(span);
            self.labels.push(Label {
                name: format!("{} {verb}", names.join(" & ")),
                span,
                unit: unit.into(),
                step,
            });
        }
        self.groups.push(group);
        Ok(())
    }

    /// The design at a point. With `differentiated`, its responses will carry gradients.
    pub fn design(&self, point: &[f64], differentiated: bool) -> Design<'_> {
        let jet =
            |(i, &x): (usize, &f64)| if differentiated { Jet::variable(x, i) } else { x.into() };
        let held = self.held.iter().map(|&x| Jet::from(x));
        Design::new(&self.groups, point.iter().enumerate().map(jet).chain(held).collect())
    }

    pub fn is_continuous(&self, variable: usize) -> bool {
        self.variables[variable].kind == VariableKind::Continuous
    }

    /// The distance between a variable's bounds.
    pub fn range(&self, variable: usize) -> f64 {
        let (lower, upper) = self.variables[variable].bounds.ends();
        upper - lower
    }

    /// Refuses a point that does not have one finite number per variable.
    pub fn check_point(&self, point: &[f64]) -> Result<()> {
        let count = self.variables.len();
        match point.len() == count && point.iter().all(|x| x.is_finite()) {
            true => Ok(()),
            false => Err(Error::input(format!(
                "a point needs {count} finite numbers, and this one has {} numbers",
                point.len()
            ))),
        }
    }

    /// The starting point, within the bounds.
    pub fn start(&self) -> Vec<f64> {
        let inside = |v: &Variable| v.initial.clamp(v.bounds.ends().0, v.bounds.ends().1);
        self.variables.iter().map(inside).collect()
    }

    /// The study keys that a design changes, with their values: what a turbine file cannot hold.
    pub fn study_keys(&self, design: &Design, spans: &[f64]) -> Vec<(String, Value)> {
        let outside =
            |info: &&TargetInfo| matches!(info.target, Target::Control(_) | Target::Parameter(..));
        let changed =
            self.targets.iter().filter(outside).filter(|info| design.changes(info.target));
        let key = |info: &TargetInfo| {
            let at = |spans: &[f64]| -> Vec<f64> {
                spans
                    .iter()
                    .map(|&span| design.at(info.target, span, info.base.at(span)).value)
                    .collect()
            };
            let value = match at(&info.stations)[..] {
                _ if info.spanwise => {
                    let span = merge_spans(spans.iter().copied(), &info.base.span);
                    json!({ "values": at(&span), "span": span })
                }
                [one] => json!(one),
                ref list => json!(list),
            };
            (info.name.clone(), value)
        };
        changed.map(key).collect()
    }
}
