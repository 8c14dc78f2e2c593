//! Tables of 6x6 stiffness and mass matrices.

use bladewright_api::math::Matrix6;
use bladewright_turbine::{Blade, ElasticSection, Turbine};
use serde_json::{Value, json};

use super::table;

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
        properties.entry("structural_damping").or_insert(json!({ "mu": vec![0.0; 6] }));
    }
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
