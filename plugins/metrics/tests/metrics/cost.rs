use std::sync::Arc;

use bladewright_api::metric::MetricInput;
use bladewright_metrics::{CostOfEnergy, RelativeCost};
use bladewright_test_support::{Checked, assert_close};
use proptest::prelude::*;
use serde_json::json;

use crate::turbine::{HUB, RADII, TIP, as_tables, turbine};
use crate::{assert_exact_tangents, refusal, response, run, seeded};

fn with_baseline(mut input: MetricInput) -> MetricInput {
    input.baseline = Some(Arc::new(input.clone()));
    input
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_input_blade_costs_exactly_one(
        sizes in prop::array::uniform11((0.1..6.0, 1.0..900.0)),
        fixed_share in 0.0..1.0,
    ) {
        let mut input = turbine(&RADII);
        for (section, (chord, mass)) in input.sections.iter_mut().paired(sizes) {
            (section.layup.chord, section.properties.mass[0][0]) = (chord, mass);
        }
        let output = run::<RelativeCost>(json!({ "fixed_share": fixed_share }), &with_baseline(input));
        prop_assert_eq!(response(&output, "relative_cost"), Some(1.0));
    }
}

#[test]
fn the_variable_cost_follows_mass_times_chord() {
    let mut input = with_baseline(turbine(&RADII));
    for section in &mut input.sections {
        section.layup.chord *= 1.1;
        section.properties.mass[0][0] *= 1.2;
    }
    let cost = response(&run::<RelativeCost>(json!({}), &input), "relative_cost").unwrap();
    assert_close("cost", cost, 0.1 + 0.9 * 1.1 * 1.2, 1e-14);
}

#[test]
fn the_cost_of_energy_is_the_bill_over_the_energy() {
    let options = json!({
        "prices": { "carbon": 20.0 }, "blade_fixed_cost": 5e4, "capital_cost": 6e6,
        "annual_cost": 2e5, "fixed_charge_rate": 0.08,
    });
    let output = run::<CostOfEnergy>(options, &turbine(&RADII));
    let blade = (TIP - HUB) * (200.0 * 2.0 * 1.1 + 50.0 * 20.0) + 5e4;
    assert_close("blade", response(&output, "blade_cost").unwrap(), blade, 1e-14);
    let energy = (0.08 * (3.0 * blade + 6e6) + 2e5) / 2e7;
    assert_close("energy", response(&output, "cost_of_energy").unwrap(), energy, 1e-14);
    assert!(output.notes.is_empty());
}

#[test]
fn what_is_missing_is_named() {
    let mut input = turbine(&RADII);
    assert!(run::<CostOfEnergy>(json!({}), &input).notes[0].contains("`capital_cost`"));
    let misspelt = refusal::<CostOfEnergy>(json!({ "prices": { "glas": 1.0 } }), &input);
    assert!(misspelt.contains("glas,") && misspelt.contains("glass, carbon"), "{misspelt}");
    let output = run::<CostOfEnergy>(json!({}), &as_tables(input.clone()));
    assert_eq!(response(&output, "blade_cost"), None);
    input.sections[0].properties.material_masses[2] = 1.0;
    assert!(refusal::<CostOfEnergy>(json!({}), &input).contains("material steel has no price"));
}

#[test]
fn tangents_match_differences() {
    let input = with_baseline(turbine(&RADII));
    assert_exact_tangents::<CostOfEnergy>(json!({ "capital_cost": 1e6 }), &input);
    assert_exact_tangents::<RelativeCost>(json!({}), &input);
    assert_exact_tangents::<RelativeCost>(json!({}), &with_baseline(as_tables(input)));
}
