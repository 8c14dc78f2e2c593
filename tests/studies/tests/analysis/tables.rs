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
    // The bill is that of pyNuMAD 1.0 with 241 output stations, which has the airfoils' own shapes.
    let run =
        runner().analyze(&reference_input("turbines/as-saved/pynumad/blade.xlsx", &[])).unwrap();
    assert_close("mass", scalar(&run, "blade_mass"), 21_679.0, 0.05);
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
