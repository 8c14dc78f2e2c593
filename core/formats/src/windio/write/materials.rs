//! The material database.

use bladewright_api::Material;
use bladewright_turbine::Turbine;
use serde_json::{Map, Value};

use super::{entries, set, take_entry, unique_names};

/// Returns the name that each material is written under.
pub(super) fn write(turbine: &Turbine, original: &Turbine, document: &mut Value) -> Vec<String> {
    let names = unique_names(turbine.materials.iter().map(|material| &*material.name));
    let mut others = entries(document.get("materials"));
    let mut database = Vec::new();
    for (material, name) in turbine.materials.iter().zip(&names) {
        let mut entry = take_entry(&mut others, name);
        if !(original.materials.contains(material) && entry.contains_key("E")) {
            describe(material, &mut entry);
        }
        database.push(entry);
    }
    document["materials"] = database.into_iter().chain(others).collect();
    names
}

fn describe(material: &Material, entry: &mut Map<String, Value>) {
    // windIO has zero for an unknown strength.
    let strengths =
        |all: [Option<f64>; 3]| (all != [None; 3]).then(|| all.map(Option::unwrap_or_default));
    let properties = [
        ("E", Some(material.youngs_moduli)),
        ("G", Some(material.shear_moduli)),
        ("nu", Some(material.poisson_ratios)),
        ("Xt", strengths(material.tensile_strengths)),
        ("Xc", strengths(material.compressive_strengths)),
        ("S", strengths(material.shear_strengths)),
    ];
    let is_isotropic = properties.iter().filter_map(|(_, all)| *all).all(|all| all == [all[0]; 3]);
    set(entry, "orth", Some(u8::from(!is_isotropic)));
    set(entry, "rho", Some(material.density));
    for (key, values) in properties {
        set(
            entry,
            key,
            values.map(|all| if is_isotropic { Value::from(all[0]) } else { all.into() }),
        );
    }
    // The other constants of an S-N curve are not kept, as they may go with a list of slopes.
    if entry.get("m").is_some_and(Value::is_array) {
        entry.retain(|key, _| !["A", "R", "N"].contains(&key.as_str()));
    }
    set(entry, "m", material.fatigue_slope);
    set(entry, "ply_t", material.ply_thickness);
    set(entry, "unit_cost", material.price);
    set(entry, "waste", material.waste);
}
