//! IEA 22 against its published matrices, and the mass of IEA 15.

use bladewright_api::CrossSection;
use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_api::section::SectionOutput;
use bladewright_conceptual_sections::{Ellipse, Sector};
use bladewright_test_support::{Checked, Subject, assert_close};
use bladewright_thin_walled::ThinWalled;
use bladewright_turbine::ElasticSection;
use bladewright_turbine::layup::Lamination;

use crate::turbines::*;

const PROPERTIES: [&str; 7] = ["mass", "EA", "flap EI", "edge EI", "GJ", "flap GA", "edge GA"];

/// Our sections beside the published ones, from 10 to 90 % span.
fn iea_22(model: &impl CrossSection) -> Vec<(SectionOutput, ElasticSection)> {
    let turbine = read("windio-v2/IEA-22-280-RWT");
    let lamination = Lamination::new(&turbine).unwrap();
    let stations = turbine.blade.elastic.iter().filter(|s| (0.1..=0.9).contains(&s.span));
    let solve = |published: &ElasticSection| {
        let layup = lamination.layup(published.span, &turbine.blade.sizes(published.span)).unwrap();
        (model.solve(&input(&turbine, layup)).unwrap().output, published.clone())
    };
    stations.map(solve).collect()
}

/// Bending stiffness is about the elastic centre and GJ about the shear centre.
fn properties(stiffness: &Matrix6, mass: &Matrix6) -> [f64; 7] {
    let (k, compliance) = (stiffness, invert_definite(stiffness).unwrap());
    let bending = |i: usize| k[i][i] - k[2][i] * k[2][i] / k[2][2];
    [mass[2][2], k[2][2], bending(4), bending(3), 1.0 / compliance[5][5], k[0][0], k[1][1]]
}

/// Holds the median magnitude of each property's error. Only `thin-walled` has tolerances.
fn compare<M: CrossSection>(model: &M, tolerances: Option<[f64; 7]>, pins: [f64; 7]) {
    let sections = iea_22(model);
    for (k, name) in PROPERTIES.into_iter().enumerate() {
        let errors = sections.iter().map(|(ours, theirs)| {
            let [ours, theirs] = [
                properties(&ours.stiffness, &ours.mass),
                properties(&theirs.stiffness, &theirs.mass),
            ];
            (ours[k] / theirs[k] - 1.0).abs()
        });
        let case = format!("`{}`, IEA 22: {name}", M::NAME);
        let mut claim = Subject::Sections.claim(case, "Published matrices").pin(pins[k]);
        if let Some(tolerances) = tolerances {
            claim = claim.tolerance(tolerances[k]);
        }
        claim.hold_relative(errors.median());
    }
}

#[test]
#[ignore = "needs the reference data"]
fn thin_walled_meets_iea_22() {
    let tolerances = [0.03, 0.03, 0.05, 0.05, 0.1, 0.1, 0.1];
    compare(&ThinWalled, Some(tolerances), [0.006, 0.002, 0.002, 0.022, 0.02, 0.031, 0.021]);
}

#[test]
#[ignore = "needs the reference data"]
fn conceptual_sections_are_plausible_on_iea_22() {
    // These models promise no accuracy on a real layup, so they have only regression pins.
    compare(&with_defaults::<Sector>(), None, [0.021, 0.004, 0.004, 0.04, 0.24, 0.34, 0.97]);
    compare(&with_defaults::<Ellipse>(), None, [0.009, 0.007, 0.13, 0.26, 0.08, 0.23, 0.13]);
}

/// The offsets of the elastic, shear and mass centres, and the turn of the principal axes.
#[test]
#[ignore = "needs the reference data"]
fn thin_walled_has_the_couplings_of_iea_22() {
    let sections = iea_22(&ThinWalled);
    let case = "`thin-walled`, IEA 22: nine couplings, scaled";
    let claim = Subject::Sections.claim(case, "Published matrices").tolerance(0.03).pin(0.008);
    for (of_mass, terms) in [(false, &[1, 5, 11, 15, 16, 22][..]), (true, &[5, 11, 22])] {
        for &term in terms {
            let pairs = sections.iter().map(|(ours, theirs)| {
                let both = if of_mass {
                    [&ours.mass, &theirs.mass]
                } else {
                    [&ours.stiffness, &theirs.stiffness]
                };
                both.map(|matrix| scaled(matrix, matrix)[term])
            });
            let name =
                format!("{}{}{}", if of_mass { 'M' } else { 'K' }, term / 6 + 1, term % 6 + 1);
            claim.at(name).hold(pairs.map(|[a, b]| (a - b).abs()).median());
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn thin_walled_meets_the_mass_of_iea_15() {
    for name in ["windio-v1/IEA-15-240-RWT", "windio-v2/IEA-15-240-RWT"] {
        let turbine = read(name);
        let lamination = Lamination::new(&turbine).unwrap();
        let per_length = (0..200).map(|i| {
            let span = (f64::from(i) + 0.5) / 200.0;
            let layup = lamination.layup(span, &turbine.blade.sizes(span)).unwrap();
            ThinWalled.solve(&input(&turbine, layup)).unwrap().output.mass[2][2]
        });
        // The length of the prebent reference axis, m.
        let mass = per_length.sum::<f64>() / 200.0 * 117.15;

        assert_close("mass", mass, 68.2e3, 0.03);
    }
}
