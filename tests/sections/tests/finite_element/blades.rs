//! The layups of the reference turbines.

use std::sync::Arc;

use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_api::section::SectionInput;
use bladewright_api::{CrossSection, Dual, make};
use bladewright_test_support::{Checked, reference};
use bladewright_turbine::layup::Lamination;
use bladewright_turbine::{Quantity, Turbine};

use crate::{claim, refined, solve, tangents};

const TURBINES: [&str; 9] = [
    "windio-v1/nrel5mw.yaml",
    "windio-v1/IEA-15-240-RWT.yaml",
    "windio-v1/IEA-22-280-RWT.yaml",
    "windio-v2/nrel5mw.yaml",
    "windio-v2/IEA-15-240-RWT.yaml",
    "windio-v2/IEA-22-280-RWT.yaml",
    "windio-v2-official/IEA-15-240-RWT.yaml",
    "windio-v2-official/IEA-22-280-RWT.yaml",
    "iea15-hawc2-beamdyn/IEA-15-240-RWT.yaml",
];

struct Blade {
    turbine: Turbine,
    lamination: Lamination,
}

impl Blade {
    fn read(name: &str) -> Self {
        let turbine =
            bladewright_formats::read_turbine(&reference(&format!("turbines/{name}"))).unwrap();
        Self { lamination: Lamination::new(&turbine).unwrap(), turbine }
    }

    fn section(&self, span: f64) -> SectionInput {
        let layup = self.lamination.layup(span, &self.turbine.blade.sizes(span)).unwrap();
        make!(SectionInput { layup, materials: Arc::new(self.turbine.materials.clone()) })
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_station_of_every_turbine_is_solved() {
    let mut solved = Vec::new();
    for name in TURBINES {
        let blade = Blade::read(name);
        for span in (0..=32).map(|station| f64::from(station) / 32.0) {
            let mut input = blade.section(span);
            input.with_panels = true;
            let solution = refined(1).solve(&input).map(|solution| solution.output);
            let output = solution.unwrap_or_else(|error| panic!("{name} at {span}: {error}"));
            solved.push(invert_definite(&output.stiffness).is_some());
        }
    }
    claim("33 stations of nine windIO files, root to tip", "A positive definite stiffness")
        .hold_each(solved);
}

/// Mass, EA, the two principal bending stiffnesses and GJ, none of which depends on the frame.
fn invariants(stiffness: &Matrix6, mass: &Matrix6) -> [f64; 5] {
    let f = invert_definite(stiffness).unwrap();
    let (mean, radius) = ((f[3][3] + f[4][4]) / 2.0, ((f[3][3] - f[4][4]) / 2.0).hypot(f[3][4]));
    [mass[0][0], stiffness[2][2], 1.0 / (mean + radius), 1.0 / (mean - radius), 1.0 / f[5][5]]
}

#[test]
#[ignore = "needs the reference data"]
fn iea_22_matches_its_published_matrices() {
    let blade = Blade::read("windio-v1/IEA-22-280-RWT.yaml");
    let published = blade.turbine.blade.elastic.iter().filter(|s| (0.1..=0.9).contains(&s.span));
    let errors = published.map(|section| {
        let output = solve(&blade.section(section.span));
        let (ours, theirs) = (
            invariants(&output.stiffness, &output.mass),
            invariants(&section.stiffness, &section.mass),
        );
        std::array::from_fn(|k| (ours[k] / theirs[k] - 1.0).abs())
    });
    let errors: Vec<[f64; 5]> = errors.collect();
    assert!(errors.len() >= 10);
    let pins =
        [("mass", 0.005), ("EA", 0.011), ("flap EI", 0.009), ("edge EI", 0.008), ("GJ", 0.01)];
    for (k, (name, pin)) in pins.into_iter().enumerate() {
        let claim =
            claim(format!("IEA 22 from 10 to 90 % span, median: {name}"), "Its published matrices");
        claim.tolerance(0.05).pin(pin).hold_relative(errors.iter().map(|own| own[k]).median());
    }
}

#[test]
#[ignore = "needs the reference data"]
fn tangents_of_iea_15() {
    let blade = Blade::read("windio-v2/IEA-15-240-RWT.yaml");
    for span in [0.15, 0.8] {
        let sizes = blade.turbine.blade.sizes_with(span, |quantity, value| {
            let lane =
                [Quantity::Chord, Quantity::LayerThickness(2)].iter().position(|q| *q == quantity);
            lane.map_or(Dual::from(value), |lane| Dual::seeded(1.0, lane) * value)
        });
        let SectionInput { layup: baseline, materials, .. } = blade.section(span);
        let (layup, baseline) =
            (blade.lamination.layup(span, &sizes).unwrap(), Some(Arc::new(baseline)));
        let seeded = make!(SectionInput { layup, baseline, materials, with_points: true });
        tangents::check(&format!("IEA 15 at {span}"), &seeded, 1e-5);
    }
}
