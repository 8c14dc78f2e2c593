//! The page, the CSV files and the terminal summary, from outcomes that are ordinary and odd.

use bladewright_api::make;
use bladewright_report::{
    Chart, Column, Content, Drawing, ModelRecord, Optimization, Outcome, Quantity, Shape, Status,
};
use proptest::prelude::*;

fn optimised() -> Outcome {
    let mut outcome = Outcome::new("optimize", "Test blade");
    outcome.table("curve").numbers("wind", "m/s", [4.0, 8.0]).numbers("power", "W", [1e5, 2e6]);
    outcome.respond("aep", "kWh", Quantity::Scalar(2e7));
    outcome.respond("flap_frequencies", "Hz", Quantity::List(vec![0.5, 1.6]));
    outcome.initial_tables = std::mem::take(&mut outcome.tables);
    outcome.initial_responses = outcome.responses.clone();
    outcome.table("curve").numbers("wind", "m/s", [4.0, 8.0]).numbers("power", "W", [2e5, 3e6]);
    outcome.respond("aep", "kWh", Quantity::Scalar(2.1e7));
    outcome.respond("flap_frequencies", "Hz", Quantity::List(vec![0.45, 1.6]));
    outcome.status = Status::Converged;
    outcome.optimization = Some(make!(Optimization {
        variables: 1,
        iterations: 8,
        evaluations: 11,
        jacobians: 9,
        objective_initial: -1.0,
        objective_final: -1.05,
        max_violation: 0.0,
        reason: "the step fell below the tolerance".into(),
    }));
    outcome.warn("a warning");
    outcome
}

fn triangle(material: &str, value: Option<f64>) -> Shape {
    Shape { corners: vec![[0.0, 0.0], [1.0, 0.0], [0.0, 0.2]], material: material.into(), value }
}

#[test]
fn the_summary_is_aligned_and_leaves_warnings_out() {
    let expected = "\
Test blade: converged
  the step fell below the tolerance
  1 variable, 8 iterations, 11 evaluations, 9 Jacobians
  objective -1 -> -1.05, largest violation 0

                    before  after         change
  aep                  2e7  2.1e7  kWh   +5.00 %
  flap_frequencies     0.5   0.45  Hz   -10.00 %
                       1.6    1.6  Hz     0.00 %
";
    assert_eq!(optimised().summary(), expected);
}

#[test]
fn only_a_curve_that_changed_has_a_before() {
    let mut outcome = optimised();
    outcome.show("Rotor", "Power", Chart::new("curve", "wind", &["power"]));
    let page = outcome.html();
    assert!(page.contains("Power (before)") && page.contains("Power [MW]"));
    outcome.initial_tables = outcome.tables.clone();
    assert!(!outcome.html().contains("(before)"));
}

#[test]
fn a_material_has_one_colour_in_every_drawing() {
    let mut outcome = Outcome::default();
    for materials in [["glass", "foam"], ["carbon", "glass"]] {
        let shapes = materials.map(|material| triangle(material, None)).into();
        outcome.show("Sections", "", Drawing { shapes, ..Drawing::default() });
    }
    let page = outcome.html();
    let colours = |material: &str| -> Vec<&str> {
        let paths = page.lines().filter(|line| line.contains(&format!("<title>{material}<")));
        paths.map(|line| &line.split("color=").nth(1).unwrap()[1..8]).collect()
    };
    assert_eq!(colours("glass"), [colours("glass")[0]; 2]);
    assert_ne!(colours("glass")[0], colours("carbon")[0]);
}

#[test]
fn a_long_listing_points_to_its_file() {
    let mut outcome = Outcome::default();
    outcome.table("load cases").numbers("row", "", (0..500).map(f64::from));
    outcome.show("Loads", "All", Content::Listing("load cases".into()));
    let page = outcome.html();
    assert!(page.contains("of 500 rows") && !page.contains(">499<"));
    assert!(page.contains(&format!("tables/{}", outcome.csv_tables()[0].0)));
}

#[test]
fn users_text_never_becomes_markup() {
    let text = r#"<em a="b">&"#;
    let owned = || text.to_string();
    let mut outcome = Outcome::new(text, text);
    outcome.respond(text, text, Quantity::Scalar(1.0));
    outcome.respond(&text.repeat(2), text, Quantity::Matrix(vec![vec![1.0]]));
    outcome.descriptions.insert(owned(), owned());
    outcome.timings.insert(owned(), 1.0);
    outcome.warn(text);
    outcome.optimization = Some(make!(Optimization { reason: owned() }));
    let model =
        make!(ModelRecord { name: owned(), version: owned(), origin: owned(), sha256: owned() });
    outcome.models.insert(owned(), model);
    outcome.table(text).numbers(text, text, [1.0]).labels("case", [text]);
    let chart = Chart { limit: Some(2.0), ..Chart::new(text, "case", &[text]).split_by("case") };
    outcome.show(text, text, chart);
    outcome.show(text, text, Content::Listing(owned()));
    for scale in [None, Some(owned())] {
        let (shapes, markers) = (vec![triangle(text, Some(1.0))], vec![(owned(), [0.0; 2])]);
        outcome.show(text, text, Drawing { shapes, markers, scale });
    }
    let page = outcome.html();
    assert!(page.contains("&lt;em a=&quot;b&quot;&gt;&amp;"));
    assert!(!page.contains("<em") && !page.contains(r#"a="b""#));
}

#[test]
fn csv_has_units_gaps_and_no_formulas() {
    let mut outcome = Outcome::default();
    outcome
        .table("loads")
        .numbers("moment", "N m", [-1.5, f64::NAN, 1e-20])
        .labels("=case", ["=1+1", "gust, \"big\"", "a;@b", " -2"]);
    let expected = "moment [N m],'=case\n-1.5,'=1+1\n,\"gust, \"\"big\"\"\"\n1e-20,a;'@b\n,' -2\n";
    assert_eq!(outcome.csv_tables(), [("loads.csv".into(), expected.into())]);
}

#[test]
fn file_names_are_plain_and_distinct() {
    let mut outcome = optimised();
    for name in ["../up", "Curve", "nul", "", "initial_curve"] {
        outcome.table(name).numbers("x", "", [1.0]);
    }
    let names: Vec<_> = outcome.csv_tables().into_iter().map(|(name, _)| name).collect();
    let stems =
        ["curve", "___up", "Curve_2", "table_nul", "table_", "initial_curve", "initial_curve_2"];
    assert_eq!(names, stems.map(|stem| format!("{stem}.csv")));
}

fn awkward() -> impl Strategy<Value = f64> {
    let corners =
        vec![0.0, 1.0, 1.0 + 1e-15, f64::NAN, f64::INFINITY, f64::MAX, 5e-324, 9e99, -2e-100];
    prop_oneof![prop::sample::select(corners), -10.0..10.0, any::<f64>()]
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(2000))]

    #[test]
    fn any_data_gives_a_page_of_finite_numbers(
        columns in prop::array::uniform3(prop::collection::vec(prop::option::of(awkward()), 0..5)),
        corners in prop::collection::vec(prop::array::uniform2(awkward()), 0..5),
        [log_x, log_y, dots, to_scale, split] in any::<[bool; 5]>(),
        limit in prop::option::of(awkward()),
    ) {
        let mut outcome = Outcome::default();
        let table = ["x", "y", "z"].map(String::from).into_iter().zip(columns.map(Column::Numbers));
        outcome.tables.insert("t".into(), table.collect());
        outcome.respond("list", "N", Quantity::List(corners.concat()));
        outcome.initial_responses.insert("list".into(), Quantity::Scalar(limit.unwrap_or(0.0)));
        let split_by = split.then(|| "z".into());
        let chart = Chart::new("t", "x", &["y", "z", "missing"]);
        outcome.show("", "", Chart { log_x, log_y, dots, to_scale, limit, split_by, ..chart });
        outcome.show("", "", Chart::new("missing", "x", &[]));
        outcome.show("", "", Content::Listing("t".into()));
        let shapes = vec![Shape { corners, material: "glass".into(), value: limit }];
        outcome.show("", "", Drawing { shapes, markers: vec![], scale: dots.then(String::new) });

        let all = outcome.html() + &outcome.summary() + &outcome.csv_tables()[0].1;
        prop_assert!(!all.contains("NaN") && !all.contains("inf"), "{all}");
        prop_assert!(all.len() < 40_000);
    }

    #[test]
    fn csv_keeps_every_digit(numbers in prop::collection::vec(any::<f64>(), 1..6)) {
        let mut outcome = Outcome::default();
        outcome.table("t").numbers("x", "", numbers.iter().copied());
        let file = outcome.csv_tables().remove(0).1;
        let read: Vec<f64> = file.lines().skip(1).map(|line| line.parse().unwrap()).collect();
        prop_assert_eq!(read, numbers);
    }
}
