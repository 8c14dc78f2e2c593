//! Blades from tables and workbooks.

use std::path::Path;

use bladewright_engine::{Input, RotorSweep};
use bladewright_signals::series::Series;
use bladewright_study_tests::*;
use bladewright_test_support::samples::{NUMAD, workbook};

#[test]
fn worded_headings_and_lined_up_columns_give_the_plain_tables_power() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases/student-tables");
    let mut sweep = RotorSweep::default();
    sweep.tip_speed_ratios = vec![7.0];
    let [plain, worded, tabs] = ["ok.toml", "worded.toml", "tabs.toml"].map(|study| {
        let input = with(Input::open(folder.join(study)).unwrap(), &["analysis.stations=100"]);
        column(&runner().rotor(&input, &sweep).unwrap(), "rotor", "cp")
    });
    assert_close("Cp", plain[0], 0.4746, 1e-3);
    assert_eq!([&worded, &tabs], [&plain; 2]);
}

#[test]
fn a_series_is_found_among_the_sheets_of_a_workbook() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let sheets = [("Notes", "Test 4"), ("Loads", "|Time [s]|Load [kN]\n|0|1.5\n|0.5|-1.125\n")];
    std::fs::write(&file, workbook(&sheets)).unwrap();
    let series = Series::read(file.path()).unwrap();
    assert_eq!((series.time, &series.channels[0].values), (vec![0.0, 0.5], &vec![1.5, -1.125]));
}

#[test]
#[ignore = "needs the reference data"]
fn numads_example_has_the_mass_of_its_bill_of_materials() {
    let run =
        runner().analyze(&reference_input("turbines/as-saved/pynumad/blade.xlsx", &[])).unwrap();
    let parts = ["Gelcoat", "Carbon(UD)", "E-LT-5500(UD)"];
    let masses = parts.map(|name| scalar(&run, &format!("material_mass.{name}")));
    let claim = |what: &str, bill: &str| {
        let case = format!("NuMAD's example workbook, with NACA shapes: mass of {what}");
        Subject::Reading.claim(case, format!("pyNuMAD 1.0's bill of materials: {bill}"))
    };
    claim("gelcoat, spar caps and trailing-edge band", "29, 2,715 and 507 kg")
        .tolerance(0.05)
        .hold_all_close(&masses, &[29.0, 2715.0, 507.0]);
    // The bill's webs weigh over twice as much as ours, and the cause is not known.
    claim("the blade, a known difference", "21,679 kg at 241 stations")
        .pin(-0.125..=-0.11)
        .hold_close(scalar(&run, "blade_mass"), 21_679.0);
    assert!(warns(&run, "NACA 4-digit") && warns(&run, "generic polars"));
}

#[test]
fn a_numad_tube_has_the_mass_of_its_layers() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, workbook(&NUMAD)).unwrap();
    let input = with(Input::open(file.path()).unwrap(), &["load_cases=[]"]);
    let skin = 1200.0 * 0.005 * std::f64::consts::PI * 0.995 * 10.0;
    let (caps, web) = (1900.0 * 0.005 * 0.8 * 10.0, 1200.0 * 0.002 * 0.97 * 5.0);
    assert_close(
        "mass",
        scalar(&runner().analyze(&input).unwrap(), "blade_mass"),
        skin + caps + web,
        0.01,
    );
}
