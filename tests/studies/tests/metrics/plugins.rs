//! The metric plugins, fed by the engine.

use bladewright_engine::{Input, Run};
use bladewright_report::Status;
use bladewright_study_tests::*;

const ALL_BUT_BPM: &str = "models.metrics=['buckling', 'lowson', 'relative-cost', 'cost-of-energy', 'analytical-fatigue']";
const BPM: &str = "models.metrics=[{ name = 'bpm', trailing_edge_thickness = 0.003 }]";

fn blade(settings: &[&str]) -> Input {
    with(example("nrel5mw", &["analysis.sections=10"]), settings)
}

fn analyze(input: &Input) -> Run {
    runner().analyze(input).unwrap_or_else(|error| panic!("{error}"))
}

fn optimum(input: &Input) -> Run {
    let run = runner().optimize(input).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(run.outcome.status, Status::Converged);
    run
}

#[test]
fn every_metric_is_plotted_and_lists_what_it_assumed() {
    let run = analyze(&blade(&[ALL_BUT_BPM]));
    assert_eq!(scalar(&run, "relative_cost"), 1.0);
    assert_eq!(run.outcome.figures.iter().filter(|figure| figure.topic == "Metrics").count(), 9);
    for default in ["default `observer`", "default S-N `slope`", "`capital_cost`"] {
        assert!(warns(&run, default), "{default}");
    }
}

#[test]
fn the_cost_of_a_blade_is_its_material_masses_times_their_prices() {
    let run = analyze(&blade(&["models.metrics=['cost-of-energy']"]));
    let prices = [("glass_uniax", 3.0), ("glass_triax", 3.2), ("glass_biax", 3.2), ("foam", 12.0)];
    let costs = prices.map(|(name, price)| price * scalar(&run, &format!("material_mass.{name}")));
    assert!((scalar(&run, "blade_cost") / costs.iter().sum::<f64>() - 1.0).abs() < 1e-9);
}

#[test]
fn a_material_without_a_price_is_named() {
    let foam = "turbine.materials[3]={ name = 'foam', density = 100, youngs_modulus = 1e8, poisson_ratio = 0.3 }";
    let error = runner().analyze(&blade(&["models.metrics=['cost-of-energy']", foam])).unwrap_err();
    assert!(error.message.contains("foam") && error.message.contains("price"), "{error}");
}

#[test]
fn c1_of_the_nrel_5_mw_is_the_published_one() {
    let run =
        analyze(&blade(&["models.metrics=['analytical-fatigue']", "control.max_tip_speed=70"]));
    let claim = Subject::Metrics
        .claim("`fatigue_c1` in an analysis of `example:nrel5mw`", "Døssing: 2.545e5 m⁴/s");
    claim.tolerance(0.01).hold_close(scalar(&run, "fatigue_c1"), 2.545e5);
}

#[test]
fn buckling_counts_the_listed_panels_and_warns_beyond_one() {
    let metric =
        |options: &str| blade(&[&format!("models.metrics=[{{ name = 'buckling', {options} }}]")]);
    let all = analyze(&metric("safety_factor = 2"));
    let web = analyze(&metric("panels = ['aft_web']"));
    assert!(warns(&all, "a panel buckles") && !warns(&web, "a panel buckles"));
    let expected =
        column_with_gaps(&all, "buckling", "aft_web").into_iter().flatten().largest() / 2.0;
    assert!((scalar(&web, "buckling_index") / expected - 1.0).abs() < 1e-12);
    let error = runner().analyze(&metric("panels = ['web']")).unwrap_err();
    assert!(
        error.message.contains("no panel `web`") && error.message.contains("fore_web"),
        "{error}"
    );
}

#[test]
fn every_metric_has_exact_derivatives() {
    let variables = r#"optimize.variables=[
        { target = "chord", points = 2, scale = [0.9, 1.1] },
        { target = "twist", points = 2, offset = [-2.0, 2.0] },
        { target = "thickness", points = 1, span = [0.3, 1.0], scale = [0.9, 1.1] },
        { target = "length", scale = [0.95, 1.05] },
        { target = "layers.spar_cap_ss.thickness", points = 1, scale = [0.5, 1.5] },
        { target = "control.max_rotor_speed", scale = [0.9, 1.1] }]"#;
    for metrics in [ALL_BUT_BPM, BPM] {
        let run = runner().check(&blade(&[metrics, variables]), true).unwrap();
        // The metrics' responses follow the engine's own, of which `failure_index` is the last.
        let rows =
            labels(&run, "gradients", "response").iter().paired(column(&run, "gradients", "error"));
        let own: Vec<_> = rows.skip_while(|(name, _)| *name != "failure_index").skip(1).collect();
        assert!(own.len() >= 2, "{own:?}");
        let claim = exact_derivatives(
            Subject::Metrics,
            "Derivatives through a whole analysis of NREL 5 MW",
        );
        claim.at(format!("{own:?}")).hold_relative(own.iter().map(|row| row.1).worst());
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_metric_has_exact_derivatives_on_iea_15() {
    let study = study_on(include_str!("../../cases/iea15-noise.toml"), IEA15);
    for metrics in [ALL_BUT_BPM, BPM] {
        let input = with(study.clone(), &[metrics, "analysis.sections=10"]);
        let claim =
            exact_derivatives(Subject::Metrics, "Derivatives through a whole analysis of IEA 15");
        claim.at(metrics).hold_relative(gradient_error(&input));
    }
}

#[test]
fn metrics_are_objectives_and_constraints() {
    let run = optimum(&blade(&[
        ALL_BUT_BPM,
        r#"optimize={
        objective = { terms = { relative_cost = 1.0, cost_of_energy = 1.0, flap_del = 1.0 } },
        variables = [
            { target = "chord", points = 2, span = [0.3, 1.0], scale = [0.8, 1.1] },
            { target = "layers.spar_cap_ss.thickness", points = 2, scale = [0.4, 1.5] }],
        constraints = [
            { response = "buckling_index", max = 1.0 },
            { response = "sound_power", max = "initial" }] }"#,
    ]));
    assert!((scalar(&run, "buckling_index") - 1.0).abs() < 1e-4);
    for name in ["relative_cost", "cost_of_energy", "flap_del"] {
        assert!(scalar(&run, name) < 0.99 * initial(&run, name), "{name}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn two_decibels_less_cost_iea_15_some_energy() {
    let study = study_on(include_str!("../../cases/iea15-noise.toml"), IEA15);
    let free = optimum(&study);
    let limit = scalar(&free, "sound_power") - 2.0;
    let quiet = optimum(&with(study, &[&format!("optimize.constraints[0].max={limit}")]));
    let loss = 1.0 - scalar(&quiet, "aep") / scalar(&free, "aep");
    let tip_speed = scalar(&quiet, "tip_speed");
    assert!((scalar(&quiet, "sound_power") - limit).abs() < 0.01);
    assert!(tip_speed < scalar(&free, "tip_speed") - 2.0);
    let claim = |what: &str| {
        let case = format!(
            "IEA 15 optimised for AEP over chord, twist and tip speed, 2 dB quieter: {what}"
        );
        Subject::Metrics.claim(case, "The free optimum")
    };
    claim("AEP lost").pin(3e-4..=6e-4).scatter(1.2).hold_relative(loss);
    claim("tip speed")
        .pin(-0.08..=-0.06)
        .scatter(1.05)
        .hold_close(tip_speed, scalar(&free, "tip_speed"));
}
