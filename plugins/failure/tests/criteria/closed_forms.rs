use bladewright_api::{Material, Model, make};
use bladewright_failure::*;
use bladewright_test_support::{Claim, Subject, assert_close};

use crate::{judge, only, ply, with_defaults};

#[track_caller]
fn assert_verdict((index, mode): (f64, String), expected: f64, expected_mode: &str) {
    assert_close(expected_mode, index, expected, 1e-12);
    assert_eq!(mode, expected_mode);
}

fn exact(case: &str, reference: &str) -> Claim {
    Subject::Failure.claim(case, reference).tolerance(1e-12)
}

#[track_caller]
fn hold_verdict(claim: &Claim, (index, mode): (f64, String), expected: f64, expected_mode: &str) {
    claim.at(expected_mode).hold_close(index, expected);
    assert_eq!(mode, expected_mode);
}

#[test]
fn each_strength_alone_is_failure() {
    let claim = exact("Each of nine strengths alone, four composite criteria", "An index of 1");
    for (component, strength, mode) in [
        (0, 1000e6, "fibre tension"),
        (0, -600e6, "fibre compression"),
        (1, 40e6, "transverse tension"),
        (1, -140e6, "transverse compression"),
        (2, 30e6, "through-thickness tension"),
        (2, -120e6, "through-thickness compression"),
        (3, -45e6, "shear 23"),
        (4, 60e6, "shear 13"),
        (5, -70e6, "in-plane shear"),
    ] {
        let stress = only(component, strength);
        hold_verdict(&claim, judge(&MaxStress, &ply(), stress), 1.0, mode);
        hold_verdict(&claim, judge(&with_defaults::<TsaiWu>(), &ply(), stress), 1.0, mode);
        claim.at(mode).hold_close(judge(&Hashin, &ply(), stress).0, 1.0);
        let components = [
            Component::Fibre,
            Component::Transverse,
            Component::Normal,
            Component::Shear23,
            Component::Shear13,
            Component::Shear12,
        ];
        let options = make!(MaxStrainOptions { components: vec![components[component]] });
        hold_verdict(&claim, judge(&MaxStrain::new(options).unwrap(), &ply(), stress), 1.0, mode);
    }
}

/// The strength of a ply pulled at an angle to its fibres is the least of three closed forms.
#[test]
fn off_axis_tension() {
    let claim =
        exact("Off-axis tension at 1° to 89°, `max-stress` and `max-strain`", "Closed forms");
    for degrees in 1..90 {
        let (s, c) = f64::from(degrees).to_radians().sin_cos();
        let stress = [c * c, s * s, 0.0, 0.0, 0.0, -s * c];
        let by_stress = (1000e6 / (c * c)).min(40e6 / (s * s)).min(70e6 / (s * c));
        claim.hold_close(judge(&MaxStress, &ply(), stress).0, 1.0 / by_stress);

        let (fibre, transverse) = (c * c - 0.28 * s * s, s * s - 0.07 * c * c);
        let by_strain = (if fibre > 0.0 { 1000e6 } else { -600e6 } / fibre)
            .min(if transverse > 0.0 { 40e6 } else { -140e6 } / transverse)
            .min(70e6 / (s * c));
        let index = judge(&with_defaults::<MaxStrain>(), &ply(), stress).0;
        claim.hold_close(index, 1.0 / by_strain);
    }
}

#[test]
fn poisson_thickening_counts_only_on_request() {
    let stress = only(0, -300e6);
    let components = vec![Component::Fibre, Component::Normal];
    let mut options = make!(MaxStrainOptions { components });
    let verdict = judge(&MaxStrain::new(options.clone()).unwrap(), &ply(), stress);
    assert_verdict(verdict, 0.5, "fibre compression");
    options.normal_strain = NormalStrain::Total;
    let verdict = judge(&MaxStrain::new(options).unwrap(), &ply(), stress);
    assert_verdict(verdict, (0.3 * 300e6 / 40e9) / (30e6 / 9e9), "through-thickness tension");
}

#[test]
fn a_fixed_limit_precedes_the_materials_own_which_precedes_its_strength() {
    let mut material = ply();
    material.tensile_strain_limits[0] = Some(0.01);
    let stress = only(0, 200e6);
    assert_verdict(judge(&with_defaults::<MaxStrain>(), &material, stress), 0.5, "fibre tension");
    let fixed = MaxStrain::new(make!(MaxStrainOptions { limit: Some(0.004) })).unwrap();
    assert_verdict(judge(&fixed, &material, stress), 1.25, "fibre tension");
}

#[test]
fn the_load_over_its_tsai_wu_index_is_on_the_envelope() {
    let stress = [-300e6, 20e6, 0.0, 0.0, 0.0, 35e6];
    let index = judge(&with_defaults::<TsaiWu>(), &ply(), stress).0;
    let [s1, s2, .., s6] = stress.map(|s| s / index / 1e6);
    let (f11, f22): (f64, f64) = (1.0 / (1000.0 * 600.0), 1.0 / (40.0 * 140.0));
    let linear = (1.0 / 1000.0 - 1.0 / 600.0) * s1 + (1.0 / 40.0 - 1.0 / 140.0) * s2;
    let quadratic = f11 * s1 * s1 + f22 * s2 * s2 + s6 * s6 / 4900.0 - (f11 * f22).sqrt() * s1 * s2;
    let claim = exact("A combined load over its `tsai-wu` index", "The polynomial equals 1");
    claim.hold_close(linear + quadratic, 1.0);
}

#[test]
fn hashin_names_its_modes() {
    let claim = exact("Seven `hashin` modes with shares of 0.6 and 0.8", "An index of 1");
    for (stress, mode) in [
        ([800e6, 0.0, 0.0, 0.0, 0.0, 42e6], "fibre tension"),
        ([-480e6, 0.0, 0.0, 0.0, 36e6, 0.0], "fibre compression"),
        ([-360e6, 0.0, 0.0, 0.0, 0.0, 56e6], "fibre-matrix shear"),
        ([0.0, 24e6, 0.0, 0.0, 0.0, 56e6], "matrix tension"),
        ([0.0, -112e6, 0.0, 27e6, 0.0, 0.0], "matrix compression"),
        ([0.0, 0.0, 24e6, 0.0, 36e6, 0.0], "through-thickness tension"),
        ([0.0, 0.0, -96e6, 27e6, 0.0, 0.0], "through-thickness compression"),
    ] {
        // Each state has shares of 0.6 and 0.8.
        hold_verdict(&claim, judge(&Hashin, &ply(), stress), 1.0, mode);
    }
}

#[test]
fn von_mises_is_tsai_wu_for_a_metal() {
    let mut steel = Material::isotropic("steel", 7850.0, 210e9, 0.3);
    steel.tensile_strengths = [Some(355e6); 3];
    steel.compressive_strengths = [Some(355e6); 3];
    steel.shear_strengths = [Some(355e6 / 3.0_f64.sqrt()); 3];
    let claim = exact("`von-mises` in shear and in a general state", "√3; `tsai-wu` for a metal");
    hold_verdict(&claim, judge(&VonMises, &steel, only(5, 355e6)), 3.0_f64.sqrt(), "yield");
    assert_eq!(judge(&VonMises, &steel, [1e8, 1e8, 1e8, 0.0, 0.0, 0.0]).0, 0.0);
    let stress = [120e6, -40e6, 15e6, 30e6, -55e6, 70e6];
    let tsai_wu = judge(&with_defaults::<TsaiWu>(), &steel, stress).0;
    hold_verdict(&claim, judge(&VonMises, &steel, stress), tsai_wu, "yield");
}
