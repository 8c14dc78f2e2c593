//! Keys of a study that are likely in another unit. The turbine has its own check.

use bladewright_api::Result;
use bladewright_design::Target;
use bladewright_turbine::{Operation, is_round_in_degrees};
use serde_json::Value;

use super::analyzer::Analyzer;

pub(super) fn unit_warnings(analyzer: &Analyzer) -> Result<Vec<String>> {
    let (keys, control) = (analyzer.study.keys()?, &analyzer.study.control);
    let mut warnings = Vec::new();
    if analyzer.has_rotor() {
        let (rated_power, max_rotor_speed) = (control.rated_power, control.max_rotor_speed);
        let operation = Operation { rated_power, max_rotor_speed, ..Operation::default() };
        warnings = analyzer.turbine().operating_warnings(&operation);
    }
    let density = analyzer.climate.air.density;
    if density > 5.0 && analyzer.turbine().environment.in_water != Some(true) {
        warnings.push(format!("the air's density is {density} kg/m³; is it in g/m³?"));
    }
    for (i, case) in entries(&keys["load_cases"]) {
        for key in ["pitch", "yaw", "azimuth"] {
            if let Some(angle) = case[key].as_f64().filter(|&x| is_round_in_degrees(x)) {
                warnings.push(format!("`load_cases[{i}].{key}` is {angle} deg; is it in radians?"));
            }
        }
    }
    warnings.extend(oversized(analyzer, &keys["optimize"]["variables"]));
    Ok(warnings)
}

/// Model parameters and ranges of variables that are too large to be meant.
fn oversized(analyzer: &Analyzer, variables: &Value) -> Vec<String> {
    let (chord, targets) = (analyzer.turbine().blade.chord.magnitude(), &analyzer.targets);
    let lengths = targets.iter().filter(|info| info.unit == "m" && chord > 0.0);
    let parameters = lengths.clone().filter(|info| matches!(info.target, Target::Parameter(..)));
    let mut warnings: Vec<String> = parameters
        .map(|info| (&info.name, info.base.magnitude()))
        .filter(|&(_, size)| size > 2.0 * chord)
        .map(|(name, size)| {
            format!("`{name}` reaches {size} m, far beyond the chord; is it in mm?")
        })
        .collect();
    for (i, table) in entries(variables) {
        let lowest = |key: &str| table[key][0].as_f64().unwrap_or_default();
        let name = table["target"].as_str().or(table["target"][0].as_str());
        let own = lengths.clone().find(|info| Some(info.name.as_str()) == name);
        let size = own.map(|info| info.base.magnitude()).filter(|&size| size > 0.0);
        let doubts = [
            ("scale", lowest("scale") >= 10.0, "per cent"),
            ("bounds", size.is_some_and(|size| lowest("bounds") > 20.0 * size), "mm"),
        ];
        for (key, _, unit) in doubts.into_iter().filter(|doubt| doubt.1) {
            warnings.push(format!(
                "`optimize.variables[{i}].{key}` starts far above the input blade; is it in {unit}?"
            ));
        }
    }
    warnings
}

fn entries(list: &Value) -> impl Iterator<Item = (usize, &Value)> {
    list.as_array().into_iter().flatten().enumerate()
}
