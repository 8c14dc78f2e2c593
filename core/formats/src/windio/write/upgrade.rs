//! The parts of a version 1 document that are not modelled, in the keys and units of version 2.
//!
//! Only keys whose units are known are carried over. The rest is set aside as it is.

use bladewright_api::Result;
use serde_json::{Map, Value, json};

use super::{Node, Version, airfoils, read, table};

/// Keys of version 1, each with its name in version 2.
type Keys = &'static [(&'static str, &'static str)];

/// A table of version 1, one of version 2, and the keys that move between them with their units.
#[rustfmt::skip]
const MOVES: &[(&str, &str, Keys)] = &[
    ("", "", &[
        ("name", "name"), ("description", "comments"), ("comments", "comments"),
        ("assembly", "assembly"), ("materials", "materials"),
    ]),
    ("components.blade.internal_structure_2d_fem", "components.blade.structure", &[
        ("root", "root"), ("joint", "joint"),
    ]),
    ("components.nacelle.drivetrain", "components.drivetrain.outer_shape", &[
        ("distance_tt_hub", "distance_tt_hub"), ("distance_hub_mb", "distance_hub_mb"),
        ("distance_hub2mb", "distance_hub_mb"), ("distance_mb_mb", "distance_mb_mb"),
        ("distance_mb2mb", "distance_mb_mb"), ("overhang", "overhang"), ("drag_coefficient", "cd"),
    ]),
    ("components.nacelle.drivetrain", "components.drivetrain.gearbox", &[
        ("gear_ratio", "gear_ratio"), ("gearbox_efficiency", "efficiency"),
        ("damping_ratio", "damping_ratio"), ("gear_configuration", "gear_configuration"),
        ("planet_numbers", "planet_numbers"),
    ]),
    ("components.nacelle.drivetrain", "components.drivetrain.other_components", &[
        ("brake_mass_user", "brake_mass"), ("hvac_mass_coefficient", "hvac_mass_coefficient"),
        ("converter_mass_user", "converter_mass"), ("transformer_mass_user", "transformer_mass"),
        ("mb1Type", "mb1Type"), ("mb2Type", "mb2Type"), ("uptower", "uptower"),
    ]),
    ("components.nacelle.drivetrain", "components.drivetrain.generator", GENERATOR),
    ("components.nacelle.generator", "components.drivetrain.generator", GENERATOR),
    ("control.torque", "control", &[("max_torque_rate", "max_torque_rate")]),
];
const GENERATOR: Keys = &[
    ("generator_length", "length"),
    ("generator_radius_user", "radius"),
    ("generator_mass_user", "mass"),
    ("generator_rpm_efficiency_user", "rpm_efficiency"),
];
/// Parts of the drivetrain whose keys version 1 starts with their name.
const PARTS: [&str; 4] = ["lss", "hss", "nose", "bedplate"];
/// Keys of the pitch control in radians, and their new names.
const PITCH: [(&str, &str); 3] = [
    ("min_pitch", "min_pitch_limit"),
    ("max_pitch", "max_pitch_limit"),
    ("max_pitch_rate", "max_pitch_rate"),
];
/// The keys that our description holds. They are written from it, and need no conversion.
const MODELLED: [&str; 22] = [
    "airfoils",
    "components.blade.outer_shape_bem",
    "components.blade.internal_structure_2d_fem",
    "components.blade.elastic_properties_mb",
    "components.hub.cone_angle",
    "components.nacelle.drivetrain.uptilt",
    "control.supervisory",
    "control.pitch.ps_percent",
    "control.torque.tsr",
    "control.torque.VS_minspd",
    "control.torque.VS_maxspd",
    "environment.shear_exp",
    "environment.air_density",
    "environment.air_dyn_viscosity",
    "components.nacelle.drivetrain.uptilt_angle",
    "components.nacelle.outer_shape_bem.uptilt_angle",
    "components.nacelle.outer_shape_bem.overhang",
    "components.hub.outer_shape_bem.diameter",
    "components.hub.outer_shape_bem.cone_angle",
    "environment.air_speed_sound",
    "environment.weib_shape_parameter",
    "environment.V_mean",
];

/// The document in version 2, still without its rotor, and what is left of the old one.
pub(super) fn upgrade(root: &Node) -> Result<(Value, Value)> {
    let (mut old, mut new) = (root.value.clone(), json!({}));
    for (from, to, keys) in MOVES {
        for (old_key, new_key) in *keys {
            if let Some(value) = take(&mut old, &format!("{from}.{old_key}")) {
                table(&mut new, to).insert((*new_key).into(), value);
            }
        }
    }
    for (old_key, new_key) in PITCH {
        if let Some(angle) =
            take(&mut old, &format!("control.pitch.{old_key}")).and_then(|x| x.as_f64())
        {
            table(&mut new, "control").insert(new_key.into(), angle.to_degrees().into());
        }
    }
    let drivetrain = root.value["components"]["nacelle"]["drivetrain"].as_object();
    for key in drivetrain.into_iter().flat_map(Map::keys) {
        if let Some((part, property)) = key.split_once('_').filter(|(part, _)| PARTS.contains(part))
            && let Some(value) = take(&mut old, &format!("components.nacelle.drivetrain.{key}"))
        {
            table(&mut new, &format!("components.drivetrain.{part}"))
                .insert(property.into(), value);
        }
    }
    for keys in MODELLED {
        take(&mut old, keys);
    }
    take(&mut new, "assembly.global");
    take(&mut new, "assembly.control");
    upgrade_hub(&mut old, &mut new);
    for name in ["tower", "monopile"] {
        if let Some(tube) = take(&mut old, &format!("components.{name}")) {
            table(&mut new, "components").insert(name.into(), upgrade_tube(tube));
        }
    }
    for material in new.get_mut("materials").and_then(Value::as_array_mut).into_iter().flatten() {
        upgrade_material(table(material, ""));
    }
    let airfoils = root.list("airfoils")?.iter().map(upgrade_airfoil).collect::<Result<Value>>()?;
    new["airfoils"] = airfoils;
    prune(&mut old);
    Ok((new, if old == json!({}) { Value::Null } else { old }))
}

/// Removes the value at keys joined by dots.
fn take(value: &mut Value, keys: &str) -> Option<Value> {
    match keys.trim_start_matches('.').split_once('.') {
        Some((key, rest)) => take(value.get_mut(key)?, rest),
        None => value.as_object_mut()?.shift_remove(keys.trim_start_matches('.')),
    }
}

fn rename(table: &mut Map<String, Value>, old: &str, new: &str) {
    if let Some(value) = table.shift_remove(old) {
        table.insert(new.into(), value);
    }
}

/// Removes the tables that have become empty.
fn prune(value: &mut Value) {
    if let Value::Object(map) = value {
        map.values_mut().for_each(prune);
        map.retain(|_, inside| *inside != json!({}));
    }
}

/// Moves the hub's keys. None needs a change of unit, because the cone angle is written separately.
fn upgrade_hub(old: &mut Value, new: &mut Value) {
    let Some(Value::Object(mut hub)) = take(old, "components.hub") else { return };
    for key in ["elastic_properties_mb", "outer_shape_bem"] {
        if let Some(part) = hub.shift_remove(key) {
            table(old, "components.hub").insert(key.into(), part);
        }
    }
    rename(&mut hub, "drag_coefficient", "cd");
    *table(new, "components.hub") = hub;
}

/// Converts a tower or a monopile. It has no angles, so only its keys change.
fn upgrade_tube(mut tube: Value) -> Value {
    let axis = take(&mut tube, "outer_shape_bem.reference_axis");
    take(&mut tube, "internal_structure_2d_fem.reference_axis");
    rename(table(&mut tube, "outer_shape_bem"), "drag_coefficient", "cd");
    let keys = table(&mut tube, "");
    rename(keys, "outer_shape_bem", "outer_shape");
    rename(keys, "internal_structure_2d_fem", "structure");
    keys.extend(axis.map(|axis| ("reference_axis".into(), axis)));
    tube
}

fn upgrade_material(material: &mut Map<String, Value>) {
    rename(material, "component_id", "manufacturing_id");
    // Files give the fracture angle, about 53 deg, in either unit.
    if let Some(angle) = material.get("alp0").and_then(Value::as_f64).filter(|&angle| angle < 3.2) {
        material.insert("alp0".into(), angle.to_degrees().into());
    }
}

/// The first configuration, which is the one in use, is named `default`.
fn upgrade_airfoil(node: &Node) -> Result<Value> {
    let mut airfoil = node.value.clone();
    let keys = table(&mut airfoil, "");
    rename(keys, "relative_thickness", "rthick");
    let mut polars = Vec::new();
    for (i, name) in read::configurations(node)?.iter().enumerate() {
        // A broken polar that the blade does not use must not stop a result from being written.
        let Ok(sweeps) = read::sweeps(node, Version::One, name) else { continue };
        let sets: Value = sweeps.iter().map(airfoils::polar).collect();
        polars.push(
            json!({ "configuration": if i == 0 { "default" } else { name }, "re_sets": sets }),
        );
    }
    keys.insert("polars".into(), polars.into());
    Ok(airfoil)
}
