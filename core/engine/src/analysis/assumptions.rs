//! Lists the values that neither the study nor the turbine's files give.

use bladewright_report::{Content, Outcome};
use bladewright_turbine::{Assumption, Turbine};
use serde_json::Value;

use super::analyzer::Analyzer;

/// A key with a default: its unit, whether the turbine gives it, and what the default stands for.
type Defaulted = (&'static str, &'static str, bool, &'static str);

/// Adds the table `assumptions`. `stated` holds the study's keys as written, and `filled` as used.
pub(crate) fn show_assumptions(
    analyzer: &Analyzer,
    stated: &Value,
    filled: &Value,
    outcome: &mut Outcome,
) {
    let turbine = analyzer.turbine();
    let mut keys = if analyzer.has_rotor() { rotor_keys(turbine, stated) } else { Vec::new() };
    if analyzer.properties.are_solved() {
        keys.push(("analysis.material_factor", "", false, "The partial safety factor on strength"));
    }
    if analyzer.study.simulation.is_some() {
        keys.extend(simulation_keys(turbine));
    }
    let defaults = keys.into_iter().filter(|key| !key.2).map(|(key, unit, _, reason)| {
        let value = find(filled, key).map_or("none".into(), |value| shown(value, unit));
        Assumption::new(key, value, reason)
    });
    let mut all = turbine.assumptions.clone();
    all.extend(defaults.filter(|own| turbine.assumptions.iter().all(|read| read.key != own.key)));
    let cases: Vec<&str> = analyzer.load_cases().iter().map(|case| case.name()).collect();
    if !cases.is_empty() {
        all.push(Assumption::new(
            "load_cases",
            cases.join(", "),
            "Steady cases, which are no design load basis",
        ));
    }
    all.retain(|assumption| find(stated, &assumption.key).is_none());
    if all.is_empty() {
        return;
    }
    outcome
        .table("assumptions")
        .labels("key", all.iter().map(|own| &own.key))
        .labels("value", all.iter().map(|own| &own.value))
        .labels("reason", all.iter().map(|own| &own.reason));
    outcome.show(
        "Assumptions",
        "Values that no input gives",
        Content::Listing("assumptions".into()),
    );
}

#[rustfmt::skip]
fn rotor_keys(turbine: &Turbine, stated: &Value) -> Vec<Defaulted> {
    let (site, control) = (&turbine.environment, &turbine.operation);
    let states = |keys: &[&str]| keys.iter().any(|key| find(stated, key).is_some());
    let has_class = site.wind_class.is_some() || states(&["site.iec_class"]);
    let has_wind = has_class || site.mean_wind.or(site.weibull_shape).is_some() || states(&["site.weibull", "site.histogram"]);
    let has_turbulence = site.turbulence_class.is_some() || site.turbulence_intensity.is_some() || states(&["site.iec_class"]);
    let has_speeds = control.fixed_speed.is_some() || states(&["control.rotor_speeds"]);
    let has_limit = has_speeds || control.max_rotor_speed.or(control.max_tip_speed).is_some() || states(&["control.max_tip_speed"]);
    let profile = if turbine.hub_height.is_some() { "The normal wind profile of IEC 61400-1" } else { "The turbine has no hub height" };
    vec![
        ("site.iec_class", "", has_class || site.in_water == Some(true), "It sets the gusts and the storm"),
        ("site.mean_wind", "m/s", has_wind, "The mean of a Rayleigh distribution, which sets the annual energy"),
        ("site.turbulence_intensity", "", has_turbulence, "That of category B at 15 m/s"),
        ("site.shear", "", site.shear.is_some() && turbine.hub_height.is_some(), profile),
        ("site.air_density", "kg/m³", site.air_density.is_some(), "The standard value at sea level"),
        ("site.air_viscosity", "Pa s", site.air_viscosity.is_some(), "It sets the Reynolds number"),
        ("site.speed_of_sound", "m/s", site.speed_of_sound.is_some(), "It sets the Mach number"),
        ("site.lifetime", "years", site.lifetime.is_some(), "The usual design life"),
        ("control.rated_power", "W", control.rated_power.is_some() || has_speeds, "Power is not limited"),
        ("control.efficiency", "", control.efficiency.is_some(), "Power has no drivetrain losses"),
        ("control.cut_in", "m/s", control.cut_in.is_some(), "A usual value"),
        ("control.cut_out", "m/s", control.cut_out.is_some(), "A usual value"),
        ("control.fine_pitch", "deg", control.fine_pitch.is_some() || states(&["control.pitches"]), "The pitch below rated"),
        ("control.tip_speed_ratio", "", control.tip_speed_ratio.is_some() || has_speeds, "The rotor runs at the ratio of most power"),
        ("control.min_rotor_speed", "rpm", control.min_rotor_speed.is_some() || has_speeds, "The rotor speed has no lower limit"),
        ("control.max_rotor_speed", "rpm", has_limit, "The rotor speed rises until rated power"),
    ]
}

#[rustfmt::skip]
fn simulation_keys(turbine: &Turbine) -> [Defaulted; 7] {
    let has_damping = turbine.blade.damping.iter().all(Option::is_some);
    [
        ("simulation.damping", "", has_damping, "Flap, edge and torsion; usual values where the turbine has none"),
        ("simulation.tower.diameter", "m", turbine.tower_diameter.is_some(), "7 % of the rotor's radius"),
        ("simulation.tower.overhang", "m", turbine.overhang.is_some(), "8 % of the rotor's radius"),
        ("simulation.drivetrain_inertia", "kg m²", false, "13 % of the blades' inertia is added"),
        ("simulation.controller.frequency_ratio", "", false, "The controller is tuned from the steady states"),
        ("simulation.controller.pitch_rate", "deg/s", false, "The limit is 40 deg for each turn at the highest rotor speed"),
        ("simulation.slope", "", false, "The S-N exponent of glass fibre"),
    ]
}

fn find<'a>(keys: &'a Value, dotted: &str) -> Option<&'a Value> {
    dotted.split('.').try_fold(keys, |table, key| table.get(key)).filter(|value| !value.is_null())
}

fn shown(value: &Value, unit: &str) -> String {
    let text = match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    };
    format!("{text} {unit}").trim_end().into()
}
