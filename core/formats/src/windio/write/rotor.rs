//! The assembly, the hub, the shaft's tilt and the controller's set points.

use bladewright_turbine::Turbine;
use serde_json::Value;

use super::{Node, read, set, table};
use crate::text::Text;

/// A sphere's drag coefficient, for a hub whose file gives none: the schema requires one.
const HUB_DRAG: f64 = 0.5;

pub(super) fn write(turbine: &Turbine, original: &Turbine, document: &mut Value, label: &Text) {
    let upwind = if read::is_downwind(&Node::root(document, label)) { -1.0 } else { 1.0 };
    let (operation, environment) = (&turbine.operation, &turbine.environment);
    let diameter = |turbine: &Turbine| {
        2.0 * (turbine.hub_radius + turbine.blade.length.at(1.0)) * turbine.cone.to_radians().cos()
    };
    // A class that windIO's schema does not list is written under our own key instead.
    let listed =
        |class: &Option<String>, all: [&str; 4]| class.clone().filter(|c| all.contains(&&**c));
    let assembly = table(document, "assembly");
    set(assembly, "turbine_class", listed(&environment.wind_class, ["I", "II", "III", "IV"]));
    set(assembly, "turbulence_class", listed(&environment.turbulence_class, ["A", "B", "C", "D"]));
    set(assembly, "number_of_blades", Some(turbine.blades));
    set(assembly, "hub_height", turbine.hub_height);
    if diameter(turbine) != diameter(original) {
        set(assembly, "rotor_diameter", Some(diameter(turbine)));
    }
    set(assembly, "rated_power", operation.rated_power);
    set(assembly, "lifetime", environment.lifetime);
    set(assembly, "cut_in_wind_speed", operation.cut_in);
    set(assembly, "cut_out_wind_speed", operation.cut_out);

    table(document, "components.blade");
    let hub = table(document, "components.hub");
    set(hub, "diameter", Some(2.0 * turbine.hub_radius));
    set(hub, "cone_angle", Some(upwind * turbine.cone));
    hub.entry("cd").or_insert(HUB_DRAG.into());
    set(
        table(document, "components.drivetrain.outer_shape"),
        "uptilt",
        Some(upwind * turbine.tilt),
    );

    let (control, before) = (table(document, "control"), &original.operation);
    let set_points = [
        ("rated_power", operation.rated_power, before.rated_power),
        ("min_rotor_speed", operation.min_rotor_speed, before.min_rotor_speed),
        ("rated_rotor_speed", operation.max_rotor_speed, before.max_rotor_speed),
        ("optimal_tsr", operation.tip_speed_ratio, before.tip_speed_ratio),
        ("fine_pitch", operation.fine_pitch, before.fine_pitch),
    ];
    for (key, value, before) in set_points {
        if value != before || !control.contains_key(key) {
            set(control, key, value);
        }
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
