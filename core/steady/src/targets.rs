//! The list of what design variables can act on in one study.

use bladewright_design::{Target, TargetInfo, list_places, merge_spans, parameter_curve};
use bladewright_models::{Models, Role};
use bladewright_turbine::{Blade, Curve, Quantity, Turbine};

use crate::grid::Grid;
use crate::rotor::control::{Control, VARIABLE_KEYS};

/// Every target of a study: the blade's curves, its airfoils, the control's keys, and the models'
/// own parameters.
pub fn targets(
    turbine: &Turbine,
    grid: &Grid,
    control: &Control,
    models: &Models,
) -> Vec<TargetInfo> {
    let planform = if grid.stations.is_empty() { &grid.sections } else { &grid.stations };
    let mut all = blade_curves(&turbine.blade, planform, &grid.sections);

    let places = turbine.blade.airfoils.iter().map(|place| (place.span, place.airfoil as f64));
    let (span, values): (Vec<_>, _) = places.unzip();
    if !span.is_empty() {
        let choices = turbine.airfoils.iter().map(|airfoil| airfoil.name.clone()).collect();
        let airfoils = list(Target::Airfoils, "airfoils".into(), "", Curve { span, values });
        all.push(TargetInfo { choices, ..airfoils });
    }
    for (key, unit) in VARIABLE_KEYS {
        let values = control.values(key);
        if !values.is_empty() {
            let base = Curve { span: list_places(values.len()), values };
            all.push(list(Target::Control(key), format!("control.{key}"), unit, base));
        }
    }
    for (role, key, model) in models.all() {
        let is_aerodynamic = matches!(role, Role::Aero | Role::Metric(_));
        let stations = if is_aerodynamic { planform } else { &grid.sections };
        for (i, parameter) in model.interface().parameters.iter().enumerate() {
            let spanwise = !parameter.span.is_empty();
            all.push(TargetInfo {
                target: Target::Parameter(role, i),
                name: format!("models.{key}.{}", parameter.name),
                unit: parameter.unit.clone(),
                base: parameter_curve(parameter),
                stations: if spanwise { stations.clone() } else { vec![0.5] },
                written_spans: Vec::new(),
                spanwise,
                choices: Vec::new(),
            });
        }
    }
    for info in &mut all {
        info.written_spans = match info.spanwise {
            true => merge_spans(grid.all_spans(), &info.base.span),
            false => info.stations.clone(),
        };
    }
    all
}

/// A target that has one value at each point of `base`.
fn list(target: Target, name: String, unit: &str, base: Curve) -> TargetInfo {
    let (unit, stations) = (unit.into(), base.span.clone());
    TargetInfo {
        target,
        name,
        unit,
        base,
        stations,
        written_spans: Vec::new(),
        spanwise: false,
        choices: Vec::new(),
    }
}

/// The planform's curves, which are read at `planform`, and the layup's, which are read at `sections`.
fn blade_curves(blade: &Blade, planform: &[f64], sections: &[f64]) -> Vec<TargetInfo> {
    use Quantity::*;
    let mut all = Vec::new();
    let mut add = |quantity, name: String, unit: &str, stations: &[f64]| {
        let base = match quantity {
            Length => Curve::constant(blade.length.at(1.0)),
            _ => blade.curve(quantity).clone(),
        };
        // These are zero where the turbine does not give them. The others do not exist then.
        if matches!(quantity, Twist | Prebend | Sweep | FibreAngle(_)) || !base.is_empty() {
            let curve = list(Target::Blade(quantity), name, unit, base);
            all.push(TargetInfo { stations: stations.into(), spanwise: true, ..curve });
        }
    };
    for (quantity, name, unit) in [
        (Chord, "chord", "m"),
        (Twist, "twist", "deg"),
        (Thickness, "thickness", ""),
        (PitchAxis, "pitch_axis", ""),
        (Length, "length", "m"),
        (Prebend, "prebend", "m"),
        (Sweep, "sweep", "m"),
    ] {
        add(quantity, name.into(), unit, planform);
    }
    for (i, layer) in blade.layers.iter().enumerate() {
        let name = |key: &str| format!("layers.{}.{key}", layer.name);
        add(LayerThickness(i), name("thickness"), "m", sections);
        add(FibreAngle(i), name("fibre_angle"), "deg", sections);
        add(LayerWidth(i), name("width"), "m", sections);
        add(LayerOffset(i), name("offset"), "m", sections);
    }
    for (i, web) in blade.webs.iter().enumerate() {
        add(WebOffset(i), format!("webs.{}.offset", web.name), "m", sections);
    }
    all
}
