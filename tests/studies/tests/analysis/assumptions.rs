//! A result lists each value that no input gave, and a fault in an unused part stops nothing.

use bladewright_engine::RotorSweep;
use bladewright_study_tests::*;

fn assumed(settings: &[&str]) -> Vec<(String, String)> {
    let run = runner().check(&case("few-row-table/rows6.toml", settings), false).unwrap();
    let column = |name| labels(&run, "assumptions", name).iter().cloned();
    column("key").zip(column("value")).collect()
}

#[test]
fn each_default_is_listed_with_its_key_until_an_input_gives_it() {
    let has = |all: &[(String, String)], key: &str| all.iter().any(|own| own.0 == key);
    let all = assumed(&[]);
    for (key, value) in [
        ("control.efficiency", "1"),
        ("site.air_density", "1.225 kg/m³"),
        ("site.iec_class", "IIB"),
    ] {
        assert!(all.contains(&(key.into(), value.into())), "{key} in {all:?}");
    }
    assert!(!has(&assumed(&["control.efficiency=1"]), "control.efficiency"));
    assert!(!has(&assumed(&["turbine.operation.efficiency=0.9"]), "control.efficiency"));
    assert!(!has(&assumed(&["site.weibull={ scale = 8, shape = 2 }"]), "site.mean_wind"));
}

#[test]
fn setting_each_listed_key_to_its_value_changes_nothing_but_the_list() {
    let energy = |settings: &[&str]| {
        scalar(&runner().analyze(&case("few-row-table/rows6.toml", settings)).unwrap(), "aep")
    };
    for (key, value) in assumed(&[]).into_iter().filter(|own| own.1 != "none") {
        let setting = format!("{key}={}", value.split(' ').next().unwrap());
        assert_eq!(energy(&[&setting]), energy(&[]), "{setting}");
        assert!(assumed(&[&setting]).iter().all(|own| own.0 != key), "{setting}");
    }
}

#[test]
fn a_fault_of_the_layup_stops_only_what_needs_the_layup() {
    let faults = [
        "turbine.layers.0.thickness=-0.01",
        "turbine.materials.0.density=-1",
        "turbine.webs.0.offset=9",
    ];
    let cp = |settings: &[&str]| {
        runner().rotor(&example("nrel5mw", settings), &RotorSweep::default()).unwrap()
    };
    for fault in faults {
        let run = cp(&[fault]);
        assert_eq!(scalar(&run, "cp_max"), scalar(&cp(&[]), "cp_max"), "{fault}");
        assert!(warns(&run, "fault"), "{fault}: {:?}", run.outcome.warnings);
        let refusal = runner().analyze(&example("nrel5mw", &[fault])).unwrap_err().to_string();
        assert!(refusal.contains("`analysis.properties`"), "{fault}: {refusal}");
        runner().analyze(&example("nrel5mw", &[fault, "analysis.properties=none"])).unwrap();
    }
}
