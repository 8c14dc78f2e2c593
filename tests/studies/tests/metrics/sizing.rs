//! The `[sizing]` table.

use bladewright_engine::{Input, Run};
use bladewright_report::Status;
use bladewright_study_tests::*;
use serde_json::json;

const LIMITS: &str = "sizing={ tip_deflection = 7.0, failure_index = 0.55 }";
const FEW_VARIABLES: &str = r#"optimize.variables=[
    { target = "chord", points = 2, span = [0.15, 1.0], scale = [0.9, 1.1] },
    { target = "twist", points = 1, offset = [-2.0, 2.0] }]"#;

/// NREL 5 MW on a coarse grid.
fn blade(settings: &[&str]) -> Input {
    with(example("nrel5mw", &["analysis.sections=12", "models.metrics=['buckling']"]), settings)
}

fn analyze(input: &Input) -> Run {
    runner().analyze(input).unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(input: &Input) -> String {
    runner().analyze(input).expect_err("an error").message
}

/// The blade without sizing, with these spar caps.
fn with_caps(span: &[f64], values: &[f64]) -> Run {
    let mut input = blade(&[]);
    for layer in [2, 3] {
        let key = format!("turbine.layers[{layer}].thickness");
        input.set_value(&key, json!({ "span": span, "values": values })).unwrap();
    }
    analyze(&input)
}

/// The three responses over the limits of [`LIMITS`].
fn usage(run: &Run) -> [f64; 3] {
    [("tip_deflection", 7.0), ("failure_index", 0.55), ("buckling_index", 1.0)]
        .map(|(name, limit)| scalar(run, name) / limit)
}

#[test]
fn a_sized_blade_just_meets_its_limits_when_analysed_again() {
    let sized = analyze(&blade(&[LIMITS]));
    let again = with_caps(&column(&sized, "sizing", "span"), &column(&sized, "sizing", "sized"));
    let case = "NREL 5 MW sized for all three limits, then analysed without sizing: use of each";
    let claim = Subject::Sizing.claim(case, "The limits").tolerance(0.99..=1.0);
    usage(&again).into_iter().for_each(|usage| claim.hold(usage));
    assert!((scalar(&again, "blade_mass") / scalar(&sized, "blade_mass") - 1.0).abs() < 1e-12);
    for cause in ["strength", "buckling", "deflection", "lower bound"] {
        assert!(labels(&sized, "sizing", "governed_by").contains(&cause.into()), "{cause}");
    }
}

#[test]
fn whole_plies_fail_a_limit_with_one_fewer_wherever_they_were_added() {
    let sized = analyze(&blade(&[LIMITS, "sizing.whole_plies=true", "sizing.ply_thickness=0.001"]));
    let (span, sizes) = (column(&sized, "sizing", "span"), column(&sized, "sizing", "sized"));
    let passes = |sizes: &[f64]| usage(&with_caps(&span, sizes)).iter().all(|&usage| usage <= 1.0);
    assert!(sizes.iter().all(|size| (size * 1e3 - (size * 1e3).round()).abs() < 1e-9));
    assert!(passes(&sizes));
    let added: Vec<usize> = (0..sizes.len()).filter(|&i| sizes[i] > 0.0015).collect();
    assert!(added.len() >= 8);
    let fails_without_a_ply = |i: usize| {
        let mut thinner = sizes.clone();
        thinner[i] -= 0.001;
        !passes(&thinner)
    };
    let case = "NREL 5 MW sized in whole plies, with one fewer at each section in turn";
    Subject::Sizing
        .claim(case, "A limit fails")
        .hold_each(added.into_iter().map(fails_without_a_ply));
}

#[test]
fn sizing_for_deflection_is_about_as_light_as_an_optimiser_makes_it() {
    let sized = analyze(&blade(&[
        "sizing={ tip_deflection = 6.0, failure_index = 'none', buckling_index = 'none' }",
    ]));
    let optimum = runner().optimize(&blade(&[r#"optimize={
        objective = { terms = { blade_mass = 1.0 } },
        constraints = [{ response = "tip_deflection", max = 6.0 }],
        variables = [{ curve = "stations", bounds = [0.0008, 0.2], target = [
            "layers.spar_cap_ss.thickness", "layers.spar_cap_ps.thickness"] }] }"#]));
    let optimum = optimum.unwrap();
    assert_eq!(optimum.outcome.status, Status::Converged);
    let excess = scalar(&sized, "blade_mass") / scalar(&optimum, "blade_mass") - 1.0;
    let claim = Subject::Sizing.claim(
        "Extra mass when sized for tip deflection alone",
        "`sqp` on every section's thickness",
    );
    claim.tolerance(-1e-4..=0.01).pin(-1e-4..=0.006).scatter(1.05).hold_relative(excess);
}

#[test]
fn the_input_shape_gives_the_input_blade() {
    let run = analyze(&blade(&["sizing=deflection-shape"]));
    let [sized, given] = ["sized", "as_given"].map(|name| column(&run, "sizing", name));
    let claim =
        Subject::Sizing.claim("`input` shape on the input blade", "Its spar caps").unit("m");
    claim.tolerance(1e-7).hold(sized.iter().paired(given).map(|(a, b)| a - b).worst());
}

#[test]
fn a_blade_sized_for_a_cubic_bends_as_one() {
    let run = analyze(&blade(&[
        "analysis.sections=30",
        "models.structure=bernoulli",
        "sizing={ kind = 'deflection-shape', shape = 'cubic', tip_slope = 0.93, tip_deflection = 4.4 }",
    ]));
    let [radius, flap] = ["radius", "flap_deflection"].map(|name| column(&run, "loads", name));
    assert!((flap[29] - 4.4).abs() < 1e-6);
    // The second differences over Døssing's equation 4.8, where no bound holds the spar.
    let causes = labels(&run, "sizing", "governed_by");
    let free = (1..29).filter(|&i| causes[i - 1..=i + 1].iter().all(|cause| cause == "deflection"));
    let slope = |i: usize| (flap[i + 1] - flap[i]) / (radius[i + 1] - radius[i]);
    let curvature = |i: usize| 2.0 * (slope(i) - slope(i - 1)) / (radius[i + 1] - radius[i - 1]);
    let cubic = |i: usize| (3.0 * 0.93 - 2.0) * radius[i] / 63.0 + 1.0 - 0.93;
    let ratios: Vec<f64> = free.map(|i| curvature(i) / cubic(i)).collect();
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    assert!(ratios.len() > 15, "{ratios:?}");
    let claim = Subject::Sizing
        .claim("`cubic` shape: second differences of the deflection", "Døssing, equation 4.8");
    claim
        .tolerance(0.01)
        .pin(0.0065)
        .hold_relative(ratios.iter().map(|ratio| ratio / mean - 1.0).worst());
}

#[test]
fn continuous_sizes_have_exact_derivatives() {
    let ellipse = "models.section={ name = 'ellipse', cap_height = { span = [0, 1], values = [0.05, 0.02] } }";
    let cases: [&[&str]; 4] = [
        &[LIMITS],
        &["sizing={ kind = 'deflection-shape', tip_deflection = 4.0 }"],
        &["sizing={ tip_deflection = 6.0 }", "analysis.coupled=true", "analysis.sections=6"],
        &[ellipse, "sizing={ target = 'models.section.cap_height', buckling_index = 'none' }"],
    ];
    for settings in cases {
        let case = "Derivatives: both kinds, rigid and coupled, `thin-walled` and `ellipse`";
        let error = gradient_error(&with(blade(&[FEW_VARIABLES]), settings));
        exact_derivatives(Subject::Sizing, case).at(settings.join(" ")).hold_relative(error);
    }
}

#[test]
fn the_written_optimum_holds_the_sized_caps() {
    let settings = [
        LIMITS,
        FEW_VARIABLES,
        "optimize.constraints=[]",
        "optimize.optimizer={ name = 'sqp', max_iterations = 2 }",
    ];
    let run = runner().optimize(&blade(&settings)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    run.write(folder.path()).unwrap();
    let text = std::fs::read_to_string(folder.path().join("optimum.toml")).unwrap();
    let mut again = Input::from_text(&text, folder.path().join("optimum.toml")).unwrap();
    again.set_value("sizing", serde_json::Value::Null).unwrap();
    let again = analyze(&again);
    assert!(!again.outcome.tables.contains_key("sizing"));
    for name in ["blade_mass", "tip_deflection", "failure_index", "buckling_index"] {
        assert!((scalar(&again, name) / scalar(&run, name) - 1.0).abs() < 1e-8, "{name}");
    }
}

#[test]
fn limits_that_cannot_be_met_are_errors_that_name_the_place() {
    let cases = [
        (
            "sizing={ failure_index = 0.4, bounds = [0.001, 0.045] }",
            ["sizing.failure_index", "at span 0."],
        ),
        ("sizing={ buckling_index = 0.05 }", ["sizing.buckling_index", "at span 0."]),
        ("sizing={ tip_deflection = 0.5 }", ["sizing.tip_deflection", "upper bound of 0.2000 m"]),
        (
            "sizing={ tip_deflection = 0.5, whole_plies = true, ply_thickness = 0.001 }",
            ["sizing.tip_deflection", "0.500 m"],
        ),
        (
            "sizing={ kind = 'deflection-shape', shape = 'cubic', tip_slope = 0.999 }",
            ["sizing.shape", "at span 0.00"],
        ),
    ];
    for (setting, words) in cases {
        let message = refusal(&blade(&[setting]));
        assert!(words.iter().all(|word| message.contains(word)), "{setting}: {message}");
    }
}

#[test]
fn a_bad_table_is_refused_by_its_key() {
    let cases: [(&[&str], &str); 7] = [
        (&["sizing.target=layers.spar.thickness"], "spar_cap_ss"),
        (&["sizing.target=chord"], "neither a layer's thickness"),
        (&["sizing.regions=['spar_cap']"], "there is no region `spar_cap`"),
        (&["sizing.whole_plies=true"], "sizing.ply_thickness"),
        (&["sizing.bounds=[0.1, 0.01]"], "sizing.bounds"),
        (&["sizing.buckling_index=1", "models.metrics=[]"], "`buckling` in `models.metrics`"),
        (&["sizing={ kind = 'deflection-shape', load_case = 'rate' }"], "`rated`"),
    ];
    for (settings, words) in cases {
        let message = refusal(&blade(settings));
        assert!(message.contains(words), "{settings:?}: {message}");
    }
}

#[test]
fn whole_plies_have_no_derivatives() {
    let input = blade(&["sizing={ whole_plies = true, ply_thickness = 0.001 }"]);
    let error = runner().check(&input, true).expect_err("an error");
    assert!(error.message.contains("differential-evolution"), "{error}");
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_is_sized_for_its_caps_alone_although_its_shell_fails() {
    let all = reference_input(IEA15, &["sizing=limits", "models.metrics=['buckling']"]);
    assert!(refusal(&all).contains("bare_suction_side"));
    let run = analyze(&with(
        all,
        &[
            "models.metrics=[{ name = 'buckling', panels = ['Spar_Cap_SS', 'Spar_Cap_PS'] }]",
            "sizing={ regions = ['Spar_Cap_SS', 'Spar_Cap_PS'], whole_plies = true }",
        ],
    ));
    let given = analyze(&reference_input(IEA15, &[]));
    assert!(scalar(&run, "buckling_index") <= 1.0);
    assert!(scalar(&run, "tip_deflection") <= scalar(&given, "tip_deflection"));
    let ratio = scalar(&run, "blade_mass") / scalar(&given, "blade_mass");
    println!("the sized blade has {ratio:.4} of the given one's mass");
    assert!((ratio - 1.0).abs() < 0.05);
}
