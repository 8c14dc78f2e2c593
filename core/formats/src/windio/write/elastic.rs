//! Tables of 6x6 stiffness and mass matrices, their damping, and point masses.

use bladewright_api::math::Matrix6;
use bladewright_turbine::{Blade, ElasticSection, Turbine};
use serde_json::{Map, Value, json};

use super::{common_grid, set, table};
use crate::windio::damping;

pub(super) fn write(turbine: &Turbine, original: &Turbine, document: &mut Value) {
    let (sections, is_published) =
        (&turbine.blade.elastic, turbine.blade.elastic == original.blade.elastic);
    let is_stale =
        is_published && !turbine.blade.layers.is_empty() && !same_sections(turbine, original);
    if sections.is_empty() || is_stale {
        if let Some(Value::Object(structure)) =
            table(document, "components.blade").get_mut("structure")
        {
            structure.shift_remove("elastic_properties");
        }
        return;
    }
    let structure = table(document, "components.blade.structure");
    for required in ["anchors", "layers"] {
        structure.entry(required).or_insert(json!([]));
    }
    let properties = table(document, "components.blade.structure.elastic_properties");
    if !(is_published && properties.contains_key("stiffness_matrix")) {
        properties.insert("stiffness_matrix".into(), stiffness(sections));
        properties.insert("inertia_matrix".into(), inertia(sections));
    }
    let is_kept = is_published && turbine.blade.damping == original.blade.damping;
    if !(is_kept && properties.contains_key("structural_damping")) {
        let mu = damping::coefficients(&turbine.blade);
        properties.insert("structural_damping".into(), json!({ "mu": mu }));
    }
}

/// A mass that is the file's joint stays so. The others need a stiffness table to go with.
pub(super) fn write_point_masses(blade: &Blade, node: &mut Map<String, Value>) {
    let Some(Value::Object(structure)) = node.get_mut("structure") else { return };
    let mut masses = blade.point_masses.clone();
    if let Some(Value::Object(joint)) = structure.get_mut("joint") {
        let span = joint.get("position").and_then(Value::as_f64);
        let own = masses.iter().position(|point| Some(point.span) == span);
        joint.insert("mass".into(), own.map_or(0.0, |i| masses.remove(i).mass).into());
    }
    let Some(Value::Object(properties)) = structure.get_mut("elastic_properties") else { return };
    let grid = common_grid([&vec![0.0, 1.0], &masses.iter().map(|point| point.span).collect()]);
    let at = |span: &f64| {
        let there = masses.iter().filter(|point| (point.span - span).abs() < 1e-13);
        there.fold(0.0, |sum, point| sum + point.mass)
    };
    let column: Vec<f64> = grid.iter().map(at).collect();
    set(
        properties,
        "point_mass",
        (!masses.is_empty()).then(|| json!({ "grid": grid, "mass": column })),
    );
}

/// Whether two turbines agree in everything that their section properties depend on.
fn same_sections(one: &Turbine, other: &Turbine) -> bool {
    let sizes = |blade: &Blade| {
        [&blade.chord, &blade.twist, &blade.thickness, &blade.pitch_axis].map(Clone::clone)
    };
    let shapes = |turbine: &Turbine| -> Vec<_> {
        let places = turbine.blade.airfoils.iter();
        places
            .map(|place| (place.span, turbine.airfoils[place.airfoil].coordinates.clone()))
            .collect()
    };
    let (a, b) = (&one.blade, &other.blade);
    (&a.layers, &a.webs, &one.materials) == (&b.layers, &b.webs, &other.materials)
        && (sizes(a), shapes(one)) == (sizes(b), shapes(other))
}

fn stiffness(sections: &[ElasticSection]) -> Value {
    let mut columns = json!({ "grid": sections.iter().map(|s| s.span).collect::<Value>() });
    for (i, j) in (0..6).flat_map(|i| (i..6).map(move |j| (i, j))) {
        columns[format!("K{}{}", i + 1, j + 1)] =
            sections.iter().map(|s| s.stiffness[i][j]).collect();
    }
    columns
}

fn inertia(sections: &[ElasticSection]) -> Value {
    let column = |of: fn(&Matrix6) -> f64| sections.iter().map(|s| of(&s.mass)).collect::<Value>();
    json!({
        "grid": sections.iter().map(|s| s.span).collect::<Value>(),
        "mass": column(|m| m[0][0]),
        "cm_x": column(|m| if m[0][0] > 0.0 { m[1][5] / m[0][0] } else { 0.0 }),
        "cm_y": column(|m| if m[0][0] > 0.0 { m[2][3] / m[0][0] } else { 0.0 }),
        "i_edge": column(|m| m[3][3]),
        "i_flap": column(|m| m[4][4]),
        "i_plr": column(|m| m[5][5]),
        "i_cp": column(|m| 0.0 - m[3][4]),
    })
}
