//! The `[[optimize.variables]]` tables.

use bladewright_api::{Error, Result};
use bladewright_input::{AtKey, Names, parse, require};
use bladewright_turbine::{Quantity, suggestion};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::curves::CurveKind;
use crate::group::Action;
use crate::spans::whole_span;
use crate::target::{Target, TargetInfo};

/// A group of design variables. Give one of `scale`, `offset`, `bounds` and `choices`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Variables {
    /// What they change: `chord`, `twist`, `thickness`, `pitch_axis`, `length`, `prebend`, `sweep`,
    /// `airfoils`, `layers.NAME.thickness` (or `fibre_angle`, `width`, `offset`), `webs.NAME.offset`,
    /// `control.KEY` or `models.ROLE.PARAMETER`. A list of targets shares the same variables.
    pub(crate) target: Names,
    /// The curve. The default is `b-spline` along the span, and `stations` for anything else.
    pub(crate) curve: Option<CurveKind>,
    /// The number of control values. The default is 6 along the span, and 1 for `length`.
    pub(crate) points: Option<usize>,
    /// The part of the blade that changes.
    #[serde(default = "whole_span")]
    pub(crate) span: [f64; 2],
    /// The range of a factor on the input's value.
    scale: Option<[f64; 2]>,
    /// The range of an addition to the input's value, in the target's unit.
    offset: Option<[f64; 2]>,
    /// The range of a curve that replaces the input's, in the target's unit.
    bounds: Option<[f64; 2]>,
    /// For `airfoils`: the names to choose from at each airfoil position within the span.
    choices: Option<Vec<String>>,
    /// Makes each control value a whole multiple of this, such as the thickness of a ply.
    pub(crate) step: Option<f64>,
    /// Where every control value starts, instead of at the input blade.
    pub(crate) start: Option<f64>,
}

impl Variables {
    /// Variables that move every part of the design, for a gradient check of a study that has none.
    pub fn for_checking(targets: &[TargetInfo]) -> Result<Vec<Self>> {
        let thickest = |layer: &&TargetInfo| {
            -layer.base.values.iter().sum::<f64>() / layer.base.values.len() as f64
        };
        let mut layers: Vec<&TargetInfo> = targets
            .iter()
            .filter(|k| matches!(k.target, Target::Blade(Quantity::LayerThickness(_))))
            .collect();
        layers.sort_by(|a, b| thickest(a).total_cmp(&thickest(b)));
        let others = targets.iter().filter(|k| {
            matches!(
                k.target,
                Target::Blade(Quantity::Chord | Quantity::Twist) | Target::Parameter(..)
            )
        });
        let table = |info: &TargetInfo| {
            let range =
                if info.unit == "deg" { ("offset", [-5.0, 5.0]) } else { ("scale", [0.5, 1.5]) };
            let points = if info.spanwise { 4 } else { 1 };
            parse(json!({ "target": info.name, "points": points, range.0: range.1 }))
        };
        others.chain(layers).map(table).collect()
    }

    /// How the variables act on their first target, and their range.
    pub(crate) fn action(&self, lead: &TargetInfo, key: &str) -> Result<(Action, [f64; 2])> {
        let chosen = lead.target == Target::Airfoils;
        let (action, range, name) =
            match (self.scale, self.offset, self.bounds, &self.choices) {
                (Some(range), None, None, None) if !chosen => (Action::Scale, range, "scale"),
                (None, Some(range), None, None) if !chosen => (Action::Offset, range, "offset"),
                (None, None, Some(range), None) if !chosen => (Action::Replace, range, "bounds"),
                (None, None, None, Some(choices)) if chosen && self.step.is_none() => {
                    let names = lead.choices.iter().map(String::as_str);
                    let index = |choice: &String| {
                        names.clone().position(|name| name == choice).ok_or_else(|| {
                            let hint = suggestion(choice, names.clone());
                            Error::input(format!("the turbine has no airfoil `{choice}`{hint}"))
                                .at_key(format!("{key}.choices"))
                        })
                    };
                    let airfoils = choices.iter().map(index).collect::<Result<Vec<_>>>()?;
                    (Action::Choose(airfoils), [0.0, choices.len() as f64 - 1.0], "choices")
                }
                _ if chosen => {
                    return Err(Error::input("`airfoils` takes `choices`, and no range or step")
                        .at_key(key));
                }
                _ => {
                    return Err(Error::input("give exactly one of `scale`, `offset` and `bounds`")
                        .at_key(key));
                }
            };
        let key = format!("{key}.{name}");
        require(range[0] <= range[1], &key, "is empty: the lower end comes first")?;
        let scalable =
            action != Action::Scale || lead.base.values.iter().any(|&value| value != 0.0);
        require(
            scalable,
            &key,
            "the input is zero everywhere, so a factor does nothing; use `offset`",
        )?;
        Ok((action, range))
    }
}
