//! The responses that are integrals of the sections along the blade.

use bladewright_autodiff::Jet;
use bladewright_design::Responses;
use bladewright_turbine::Turbine;

use super::sections::{SectionProperties, Sections};

/// The response whose members are the masses of the materials.
pub const MATERIAL_MASS: &str = "material_mass";

/// Adds length, surface, masses and mean coupling by the trapezoid rule, and the model's warnings.
pub fn add_integrals(turbine: &Turbine, blade: &Sections, responses: &mut Responses) {
    let integral = |value: &dyn Fn(&SectionProperties) -> Jet| {
        let terms = blade
            .sections
            .iter()
            .zip(&blade.lengths)
            .map(|(at, length)| value(&at.properties).times(length));
        Jet::sum(terms.collect::<Vec<_>>().iter().map(|term| (1.0, term)))
    };
    let length = integral(&|_| 1.0.into());
    let (distributed, points) =
        (integral(&|section| section.mass[2][2].clone()), &turbine.blade.point_masses);
    responses.add_number(
        "blade_mass",
        points.iter().fold(distributed, |sum, point| sum.shifted(point.mass)),
    );
    responses
        .add_number("bend_twist_coupling", integral(&SectionProperties::coupling).over(&length));
    responses.add_number("blade_length", length);
    if !turbine.blade.chord.is_empty() {
        responses.add_number("surface_area", integral(&|section| section.perimeter.clone()));
    }

    let Some(first) = blade.sections.first().and_then(|section| section.solution.as_ref()) else {
        return;
    };
    for (i, material) in first.materials().iter().enumerate() {
        let mass = integral(&|section| section.material_masses.get(i).cloned().unwrap_or_default());
        if mass.value > 0.0 || first.input.layup.layers.iter().any(|layer| layer.material == i) {
            responses.add_number(&format!("{MATERIAL_MASS}.{}", material.name), mass);
        }
    }
    // The same remark on many sections is said once, with their spans.
    let mut remarks = indexmap::IndexMap::<&str, Vec<f64>>::new();
    for solution in blade.sections.iter().filter_map(|section| section.solution.as_ref()) {
        solution
            .output()
            .notes
            .iter()
            .for_each(|note| remarks.entry(note).or_default().push(solution.span));
    }
    for (note, spans) in remarks {
        responses.warn(match spans[..] {
            [first, .., last] => {
                format!("{} sections from span {first:.2} to {last:.2}: {note}", spans.len())
            }
            _ => format!("section at span {:.2}: {note}", spans[0]),
        });
    }
}
