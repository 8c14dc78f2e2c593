//! The assembly, the hub, the shaft's tilt and the controller's set points.

use bladewright_turbine::Turbine;
use serde_json::{Value, json};

use super::{set, table};

/// A sphere's drag coefficient, for a hub whose file gives none: the schema requires one.
const HUB_DRAG: f64 = 0.5;

/// A value beyond the schema's range is written as the nearest within it. The true one goes under
/// our own key.
pub(super) fn write(turbine: &Turbine, original: &Turbine, document: &mut Value) {
    let (operation, environment) = (&turbine.operation, &turbine.environment);
    // Cone and tilt are counted away from the tower.
    let away = |angle: f64| if turbine.downwind { 0.0 - angle } else { angle };
    let (cone, tilt) = (away(turbine.cone).clamp(0.0, 50.0), away(turbine.tilt).clamp(0.0, 20.0));
    let hub_radius = turbine.hub_radius.min(15.0);
    let diameter = 2.0 * (hub_radius + turbine.blade.length.at(1.0)) * cone.to_radians().cos();
    // A class that windIO's schema does not list is written under our own key instead.
    let listed =
        |class: &Option<String>, all: [&str; 4]| class.clone().filter(|c| all.contains(&&**c));
    let assembly = table(document, "assembly");
    set(assembly, "turbine_class", listed(&environment.wind_class, ["I", "II", "III", "IV"]));
    set(assembly, "turbulence_class", listed(&environment.turbulence_class, ["A", "B", "C", "D"]));
    set(assembly, "number_of_blades", Some(turbine.blades.min(10)));
    set(assembly, "rotor_orientation", Some(if turbine.downwind { "Downwind" } else { "Upwind" }));
    set(assembly, "hub_height", turbine.hub_height);
    set(assembly, "rotor_diameter", Some(diameter).filter(|&diameter| diameter <= 1000.0));
    set(assembly, "rated_power", operation.rated_power);
    set(assembly, "lifetime", environment.lifetime);
    set(assembly, "cut_in_wind_speed", operation.cut_in);
    set(assembly, "cut_out_wind_speed", operation.cut_out);

    table(document, "components.blade");
    let hub = table(document, "components.hub");
    set(hub, "diameter", Some(2.0 * hub_radius));
    set(hub, "cone_angle", Some(cone));
    hub.entry("cd").or_insert(HUB_DRAG.into());
    let shaft = table(document, "components.drivetrain.outer_shape");
    set(shaft, "uptilt", Some(tilt));
    set(shaft, "overhang", turbine.overhang.map(|overhang| overhang.min(20.0)));
    write_control(turbine, original, document);
}

fn write_control(turbine: &Turbine, original: &Turbine, document: &mut Value) {
    let operation = &turbine.operation;
    let (control, before) = (table(document, "control"), &original.operation);
    let set_points = [
        ("rated_power", operation.rated_power, before.rated_power),
        (
            "min_rotor_speed",
            operation.fixed_speed.or(operation.min_rotor_speed),
            before.min_rotor_speed,
        ),
        (
            "rated_rotor_speed",
            operation.fixed_speed.or(operation.max_rotor_speed),
            before.max_rotor_speed,
        ),
        ("optimal_tsr", operation.tip_speed_ratio, before.tip_speed_ratio),
        ("fine_pitch", operation.fine_pitch, before.fine_pitch),
    ];
    for (key, value, before) in set_points {
        if value != before || !control.contains_key(key) {
            set(control, key, value);
        }
    }
    if operation.min_pitch_table != before.min_pitch_table || operation.min_pitch_table.is_some() {
        let rows = operation.min_pitch_table.as_ref();
        let rows = rows.map(|t| json!({ "wind_speed": t.wind_speeds, "min_pitch": t.pitches }));
        set(control, "min_pitch_table", rows);
    }
    // These keys of WISDEM are not in the schema, so they are updated if present but never added.
    let extras = [
        ("max_allowable_blade_tip_speed", operation.max_tip_speed),
        ("peak_thrust_shaving", operation.peak_shaving),
    ];
    for (key, value) in extras {
        if control.contains_key(key) {
            set(control, key, value);
        }
    }
}
