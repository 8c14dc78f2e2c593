//! Every model solves every station of every turbine, with the right tangents.

use bladewright_api::data::{numbers, values};
use bladewright_api::math::invert_definite;
use bladewright_api::section::SectionOutput;
use bladewright_api::{CrossSection, Dual};
use bladewright_conceptual_sections::{Ellipse, Sector};
use bladewright_test_support::{Checked, Subject, assert_close, tangent_error};
use bladewright_thin_walled::ThinWalled;
use bladewright_turbine::layup::Lamination;
use bladewright_turbine::{Quantity, Turbine};

use crate::turbines::*;

fn solves<M: CrossSection>(model: &M, name: &str, turbine: &Turbine) {
    let lamination = Lamination::new(turbine).unwrap();
    for span in (0..=100).map(|i| f64::from(i) / 100.0) {
        let place = format!("{} on {name} at {span}", M::NAME);
        let input = input(turbine, lamination.layup(span, &turbine.blade.sizes(span)).unwrap());
        let output = model.solve(&input).expect(&place).output;
        assert!(numbers(&output).iter().all(|x: &f64| x.is_finite()), "{place}");
        assert!(invert_definite(&output.stiffness).is_some(), "{place}");
        assert_close(&place, output.material_masses.iter().sum(), output.mass[2][2], 1e-12);
        assert!(!output.points.is_empty() && !output.panels.is_empty(), "{place}");
        for (k, panel) in output.panels.iter().enumerate() {
            assert!(invert_definite(&panel.bending_stiffness).is_some(), "{place}");
            assert!(output.panels[..k].iter().all(|other| other.name != panel.name), "{place}");
        }
    }
}

/// One lane for each kind of design variable.
fn seed(quantity: Quantity, value: f64) -> Dual {
    let (lane, rate) = match quantity {
        Quantity::Chord => (0, value),
        Quantity::Twist => (1, 10.0),
        Quantity::Thickness => (2, value),
        Quantity::LayerThickness(layer) => (3 + layer % 2, value),
        Quantity::FibreAngle(layer) => (5, 10.0 + layer as f64),
        Quantity::LayerWidth(_) => (6, value),
        Quantity::WebOffset(_) => (7, 0.1),
        _ => (0, 0.0),
    };
    Dual::from_fn(value, |k| if k == lane { rate } else { 0.0 })
}

fn has_tangents<M: CrossSection>(model: &M, name: &str, turbine: &Turbine) {
    let lamination = Lamination::new(turbine).unwrap();
    let case = "Derivatives of all three models on NREL 5, IEA 15 and IEA 22";
    let claim = Subject::Sections.claim(case, "Central differences").tolerance(1e-5).pin(4e-6);
    for span in [0.0, 0.07, 0.2, 0.45, 0.7, 0.9, 0.98, 1.0] {
        let layup = lamination.layup(span, &turbine.blade.sizes_with(span, seed)).unwrap();
        let seeded = input(turbine, layup);
        let base = model.solve(&values(&seeded)).unwrap().output;
        let check = |what: &str, pick: &dyn Fn(&SectionOutput) -> Vec<f64>| {
            let error = tangent_error(|input| model.solve(input), &seeded, 1e-6, pick);
            claim.at(format!("{} on {name} at {span}, {what}", M::NAME)).hold_relative(error);
        };
        check("stiffness", &|out| scaled(&out.stiffness, &base.stiffness));
        check("mass", &|out| scaled(&out.mass, &base.mass));
        check("stress", &|out| out.points.iter().flat_map(|p| numbers(&p.stress)).collect());
        let sizes = numbers(&base.panels);
        check("panels", &|out| {
            let relative = |(x, size): (f64, &f64)| x / (size.abs() + 1.0);
            numbers(&out.panels).into_iter().paired(&sizes).map(relative).collect()
        });
    }
}

fn check(model: &impl CrossSection) {
    for name in ALL {
        let turbine = read(name);
        solves(model, name, &turbine);
        has_tangents(model, name, &turbine);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn thin_walled() {
    check(&ThinWalled);
}

#[test]
#[ignore = "needs the reference data"]
fn ellipse() {
    check(&with_defaults::<Ellipse>());
}

#[test]
#[ignore = "needs the reference data"]
fn sector() {
    check(&with_defaults::<Sector>());
}
