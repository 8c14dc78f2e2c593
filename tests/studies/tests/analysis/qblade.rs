//! Rotors from QBlade's files.

use bladewright_engine::{Input, RotorSweep};
use bladewright_study_tests::*;
use bladewright_test_support::samples::QBLADE_FILES;

fn power_coefficient(input: &Input, tip_speed_ratio: f64) -> f64 {
    let mut sweep = RotorSweep::default();
    (sweep.tip_speed_ratios, sweep.pitches) = (vec![tip_speed_ratio], vec![0.0]);
    column(&runner().rotor(input, &sweep).unwrap(), "rotor", "cp")[0]
}

#[test]
fn a_rotor_uses_the_polar_of_its_own_reynolds_number() {
    let [two, high] = ["qblade-files/two.toml", "qblade-files/high.toml"]
        .map(|own| power_coefficient(&case(own, &[]), 7.0));
    assert_close("Cp", two, high, 1e-3);
}

#[test]
fn a_blade_file_gives_the_rotor_that_its_rows_describe() {
    let folder = tempfile::tempdir().unwrap();
    let rows = "radius,chord,twist,pitch axis\n1,0.9,18,0.25\n4,0.9,8,0.25\n10,0.35,0,0.25\n";
    let table = folder.path().join("rows.csv");
    std::fs::write(&table, rows).unwrap();
    let mut planform = case("qblade-files/high.toml", &[]);
    planform.set_value("turbine.base", table.to_string_lossy().into()).unwrap();
    let [found, expected] =
        [case("qblade-files/blade.bld", &[]), planform].map(|i| power_coefficient(&i, 7.0));
    assert_close("Cp", found, expected, 1e-9);
}

#[test]
fn a_study_takes_its_structure_and_point_masses_from_a_str_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("blade.str");
    std::fs::write(&path, QBLADE_FILES.iter().find(|own| own.0 == "OTHER/FULL.STR").unwrap().1)
        .unwrap();
    let mut input = case("qblade-files/high.toml", &[]);
    input.set_value("turbine.elastic", path.to_string_lossy().into()).unwrap();
    assert_close("mass", scalar(&runner().analyze(&input).unwrap(), "blade_mass"), 185.0, 1e-9);
}

#[test]
#[ignore = "needs the reference data"]
fn iea_22_agrees_with_its_windio_file() {
    let inputs = [
        "turbines/as-saved/iea22-qblade/IEA-22-280-RWT-Monopile.trb",
        "turbines/windio-v1/IEA-22-280-RWT.yaml",
    ]
    .map(|file| reference_input(file, &[]));
    let claim = |what: &str| {
        let case = format!("IEA 22 from QBlade's files, {what}");
        Subject::Reading.claim(case, "The same from its windIO file").tolerance(0.02)
    };
    let [cp, expected] = inputs.each_ref().map(|input| power_coefficient(input, 9.0));
    claim("Cp at a tip speed ratio of 9").hold_close(cp, expected);
    let [run, expected] = inputs.map(|input| runner().analyze(&input).unwrap());
    claim("blade mass").hold_close(scalar(&run, "blade_mass"), scalar(&expected, "blade_mass"));
    for kind in ["flap_frequencies", "edge_frequencies", "torsion_frequencies"] {
        let claim = claim("first flapwise, edgewise and torsion frequency").at(kind);
        claim.hold_close(scalar(&run, kind), scalar(&expected, kind));
    }
    assert_close("rated power", scalar(&run, "max_power"), 22e6, 1e-6);
}
