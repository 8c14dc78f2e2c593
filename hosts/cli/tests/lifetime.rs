//! `fatigue` over many files, against the closed form for cosines.

use std::f64::consts::TAU;
use std::process::{Command, Output};

use bladewright_test_support::{Subject, assert_close};
use serde_json::{Value, json};
use tempfile::TempDir;

const YEAR: f64 = 8760.0 * 3600.0;
/// Each file's name, range, period and duration in seconds.
const FILES: [(&str, f64, f64, u32); 4] = [
    ("ws6_a.csv", 2.0, 4.0, 40),
    ("ws6_b.csv", 3.0, 2.0, 20),
    ("ws10.csv", 5.0, 4.0, 40),
    ("ws14.csv", 8.0, 8.0, 80),
];

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, range, period, duration) in FILES {
        let row = |time: f64| format!("{time},{},1\n", 0.5 * range * (TAU * time / period).cos());
        let rows: String = (0..=4 * duration).map(|i| row(f64::from(i) / 4.0)).collect();
        std::fs::write(folder.path().join(name), format!("time,flap [kN m],still\n{rows}"))
            .unwrap();
    }
    folder
}

fn run(folder: &TempDir, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bladewright"));
    command.current_dir(folder).args(["fatigue", "--slope=4"]).args(arguments.split(' '));
    command.output().unwrap()
}

fn result(folder: &TempDir, arguments: &str) -> Value {
    let output = run(folder, &format!("{arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Each file's `Σ n S⁴` in a second of the life, given its share of the life.
fn damage_rates(shares: [f64; 4]) -> [f64; 4] {
    std::array::from_fn(|i| shares[i] * FILES[i].1.powi(4) / FILES[i].2)
}

fn numbers(column: &Value) -> Vec<f64> {
    serde_json::from_value(column.clone()).unwrap()
}

#[test]
fn every_way_of_weighting_gives_the_closed_form() {
    let folder = folder();
    let above = |wind: f64| (-(wind / 9.0).powf(2.5)).exp();
    let [low, middle, high] = [6.0, 10.0, 14.0].map(|wind| above(wind - 2.0) - above(wind + 2.0));
    let (weibull, given) = ([low / 2.0, low / 2.0, middle, high], [0.25, 0.25, 0.3, 0.1]);
    let case = "Lifetime load of four cosines, by probabilities, hours and Weibull bins";
    let claim = Subject::Fatigue.claim(case, "The closed form").tolerance(1e-12);
    let cases = "ws6_*.csv ws10.csv ws14.csv";
    for (arguments, shares, seconds_per_cycle) in [
        (format!("{cases} --probabilities 0.5,0.3,0.1"), given, 1.0),
        (format!("{cases} --hours 4380,2628,876 --cycles 1e7"), given, 20.0 * YEAR / 1e7),
        (format!("{cases} --wind-speeds 6:14:4 --weibull 9,2.5 --lifetime 25"), weibull, 1.0),
        (
            "ws14.csv ws6_a.csv ws10.csv ws6_b.csv --wind-speeds 14,6,10,6 --weibull 9,2.5".into(),
            weibull,
            1.0,
        ),
        ("ws*.csv".into(), [0.25; 4], 1.0),
        ("ws10.csv --lifetime 25 --cycles 2e6".into(), [0.0, 0.0, 1.0, 0.0], 25.0 * YEAR / 2e6),
    ] {
        let expected = (damage_rates(shares).iter().sum::<f64>() * seconds_per_cycle).powf(0.25);
        let found = result(&folder, &arguments)["responses"]["flap"].as_f64().unwrap();
        claim.at(&arguments).hold_close(found, expected);
    }
}

#[test]
fn the_tables_say_where_the_damage_comes_from() {
    let folder = folder();
    let result =
        result(&folder, "ws6_*.csv ws10.csv ws14.csv --probabilities 0.5,0.25,0 --out out");
    let (tables, shares) = (&result["tables"], [0.25, 0.25, 0.25, 0.0]);
    assert_eq!(tables["files"]["probability"], json!(shares));
    assert_eq!(tables["files"]["case"], json!([1.0, 1.0, 2.0, 3.0]));
    let rates = damage_rates(shares);
    for (found, rate) in numbers(&tables["flap_files"]["damage_share"]).into_iter().zip(rates) {
        assert!((found - rate / rates.iter().sum::<f64>()).abs() < 1e-12);
    }
    // The file that has no share of the life gives neither a cycle nor an extreme.
    assert_eq!(tables["equivalent_loads"]["maximum"], json!([2.5, 1.0]));
    let (rainflow, life) = (&tables["flap_rainflow"], 20.0 * YEAR);
    assert_eq!(
        (&rainflow["range"][31], &rainflow["cycles"][31]),
        (&json!(5.0), &json!(life / 16.0))
    );
    for all in [&rainflow["cumulative_cycles"], &tables["equivalent_loads"]["counted_cycles"]] {
        assert_close("the cycles", numbers(all)[0], life / 4.0, 1e-12);
    }
    assert_eq!(result["responses"]["still"], 0.0);
    assert!(result["warnings"][0].as_str().unwrap().contains("75 % of the life"));
    let report = std::fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(report.contains("Damage by file") && report.contains("630720000 cycles in 20 years"));
}

#[test]
fn what_is_doubtful_gives_a_warning() {
    let folder = folder();
    std::fs::write(folder.path().join("other.csv"), "time,Flap [kN-m],edge\n0,0,0\n1,1,1").unwrap();
    let warnings = result(&folder, "ws1*.csv ws10.csv other.csv")["warnings"].to_string();
    for expected in ["ws10.csv is given more than once", "equally likely", "left out: edge, still"]
    {
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn bad_input_is_named() {
    let folder = folder();
    std::fs::write(folder.path().join("si.csv"), "time,flap [N m]\n0,0\n1,1").unwrap();
    for (arguments, expected) in [
        ("ws6_a.csv ws6_b.csv --probabilities 1", "1 probabilities for 2 load cases"),
        ("ws10.csv ws14.csv --probabilities 60,40", "the probabilities sum to 100"),
        ("ws10.csv ws14.csv --probabilities -0.1,1", "one of the probabilities is -0.1"),
        ("ws10.csv --probabilities 0", "must be above 0"),
        ("ws10.csv --hours 175200", "hours in one year"),
        ("ws10.csv --hours 1 --probabilities 1", "only one of"),
        ("ws10.csv --wind-speeds 10", "go together"),
        ("ws10.csv --weibull 9,2", "go together"),
        ("ws10.csv --wind-speeds 10 --weibull 9", "two numbers"),
        ("ws10.csv --wind-speeds 10 --weibull 9,0", "the shape 0"),
        ("ws10.csv --wind-speeds 100 --weibull 9,2", "no time at these wind speeds"),
        ("ws10.csv --lifetime 630720000", "in years"),
        ("ws10.csv --cycles nan", "the number of cycles is NaN"),
        ("ws10.csv ws8_*.csv", "ws8_*.csv: there is no such file"),
        ("ws10.csv si.csv", "si.csv: `flap` has the unit `N m`, but `kN m` in ws10.csv"),
        ("ws10.csv si.csv --channels still", "si.csv: there is no channel `still`"),
        ("ws*.csv --start 30", "ws6_b.csv: the start at 30 s leaves nothing"),
    ] {
        let output = run(&folder, arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(expected), "{message}");
    }
}
