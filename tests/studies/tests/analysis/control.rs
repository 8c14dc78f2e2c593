//! The control strategies, the wind distributions, and the derivatives of annual energy.

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;

const STRATEGIES: [&str; 7] = [
    "control={}",
    "control={ peak_shaving = 0.8 }",
    "control={ strategy = { best_pitch = true }, fine_pitch = -1, peak_shaving = 0.85 }",
    "control={ strategy = \"best-speed\" }",
    "control={ strategy = \"best-speed-limited\" }",
    "control={ strategy = \"stall-regulated\", wind_speeds = [5, 8, 11, 14], rotor_speeds = [6, 8, 9, 9] }",
    "control={ strategy = \"schedule\", wind_speeds = [6, 15], rotor_speeds = [7, 12], pitches = [0, 10] }",
];

fn rotor_only(settings: &[&str]) -> Input {
    let aerodynamic = [
        "analysis.properties=none",
        "analysis.stations=16",
        "optimize.constraints=[]",
        "optimize.objective.terms={ aep = -1 }",
    ];
    with(example("nrel5mw", &aerodynamic), settings)
}

fn analyze(settings: &[&str]) -> Run {
    runner().analyze(&rotor_only(settings)).unwrap()
}

#[test]
fn every_model_and_strategy_has_exact_derivatives() {
    let models = [
        "bem",
        "bemcor",
        "{ name = \"bem\", high_induction = \"spera\" }",
        "{ name = \"bem\", high_induction = \"glauert\" }",
        "{ name = \"bem\", high_induction = \"madsen\" }",
    ];
    for (model, control) in
        models.iter().flat_map(|model| STRATEGIES.map(|control| (model, control)))
    {
        let own = if control.contains("rotor_speeds") { "rotor_speeds" } else { "max_tip_speed" };
        let variables = format!(
            r#"optimize.variables=[
                {{ target = "chord", points = 2, scale = [0.8, 1.2] }},
                {{ target = "twist", points = 1, offset = [-3, 3] }},
                {{ target = "thickness", points = 1, span = [0.2, 1], scale = [0.9, 1.1], start = 1.03 }},
                {{ target = "length", scale = [0.9, 1.1], start = 1.01 }},
                {{ target = "control.{own}", scale = [0.9, 1.1] }},
                {{ target = "control.fine_pitch", offset = [-1, 1] }},
            ]"#
        );
        let input = rotor_only(&[&format!("models.aero={model}"), control, &variables]);
        let claim = exact_derivatives(
            Subject::Turbines,
            "Derivatives of each aerodynamic model with each strategy",
        );
        claim.at(format!("{model}, {control}")).hold_relative(gradient_error(&input));
    }
}

#[test]
fn the_pitch_schedule_is_continuous_and_no_negative_power_counts() {
    for (fine, best) in [(0, true), (3, true), (5, true), (5, false)] {
        let winds: Vec<f64> = (0..440).map(|i| 3.0 + 0.05 * f64::from(i)).collect();
        let histogram = format!(
            "site={{ histogram = {{ wind_speeds = {winds:?}, frequencies = {:?} }} }}",
            vec![1; winds.len()]
        );
        let control = format!(
            "control={{ strategy = {{ best_pitch = {best} }}, fine_pitch = {fine}, min_rotor_speed = 9 }}"
        );
        let run = analyze(&[&histogram, &control]);
        let [pitch, power, aerodynamic] =
            ["pitch", "power", "aerodynamic_power"].map(|name| column(&run, "power_curve", name));
        let steepest = pitch.windows(2).map(|pair| (pair[1] - pair[0]).abs()).worst();
        assert!(
            steepest < 1.2 && pitch.iter().all(|&angle| angle > f64::from(fine) - 1e-9),
            "{fine}: {steepest}"
        );
        assert!(aerodynamic[0] < 0.0 && power.iter().all(|&power| power >= 0.0));
        let shares = column(&run, "power_curve", "probability");
        assert_close(
            "mean power",
            scalar(&run, "mean_power"),
            power.iter().paired(shares).map(|(p, share)| p * share).sum(),
            1e-12,
        );
    }
}

#[test]
fn constant_power_gives_the_weibull_integral() {
    let run = analyze(&[
        "control={ rated_power = 1e3, cut_in = 4 }",
        "site.weibull={ scale = 9, shape = 2.3 }",
    ]);
    let above = |wind: f64| (-(wind / 9.0).powf(2.3)).exp();
    assert_close("AEP", scalar(&run, "aep"), 8760.0 * (above(4.0) - above(25.0)), 1e-12);
}

#[test]
fn a_fine_histogram_gives_the_energy_of_its_distribution() {
    let winds: Vec<f64> = (0..400).map(|i| 0.05 + 0.1 * f64::from(i)).collect();
    let density = |wind: &f64| wind * (-std::f64::consts::FRAC_PI_4 * (wind / 8.5).powi(2)).exp();
    let rows: String = winds
        .iter()
        .map(|wind| format!("{wind};{}\r\n", density(wind)).replace('.', ","))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("\u{feff}Mast 3\r\nWind speed;Hours\r\n{rows}")).unwrap();
    let measured = analyze(&[&format!("site={{ histogram = {:?} }}", file.path())]);
    for site in ["site={ mean_wind = 8.5 }", "site={ iec_class = \"IIA\" }"] {
        assert_close(site, scalar(&analyze(&[site]), "aep"), scalar(&measured, "aep"), 1e-4);
    }
}

#[test]
fn limits_of_power_speed_and_thrust_hold() {
    let (free, shaved) = (analyze(&[]), analyze(&["control.peak_shaving=0.8"]));
    assert_close("thrust", scalar(&shaved, "max_thrust"), 0.8 * scalar(&free, "max_thrust"), 1e-9);
    assert!(
        scalar(&shaved, "aep") < scalar(&free, "aep")
            && scalar(&shaved, "rated_wind_speed") > scalar(&free, "rated_wind_speed")
    );
    for run in [&free, &shaved] {
        let held = column(run, "power_curve", "wind_speed").into_iter().paired(column(
            run,
            "power_curve",
            "aerodynamic_power",
        ));
        for (_, power) in
            held.filter(|&(wind, _)| wind >= scalar(run, "rated_wind_speed")).non_empty()
        {
            assert_close("power", power * 0.944, 5e6, 1e-9);
        }
        assert!(
            column(run, "power_curve", "thrust")
                .iter()
                .all(|&thrust| thrust <= scalar(run, "max_thrust") * (1.0 + 1e-9))
        );
    }
    assert_close(
        "tip speed",
        scalar(&analyze(&["control.max_tip_speed=70"]), "tip_speed"),
        70.0,
        1e-12,
    );
}

#[test]
fn the_best_speed_beats_any_tracked_ratio() {
    let best = scalar(&analyze(&["control.strategy=best-speed"]), "cp_max");
    for ratio in [6.5, 7.0, 7.5, 8.0, 8.5] {
        assert!(
            scalar(&analyze(&[&format!("control.tip_speed_ratio={ratio}")]), "cp_max")
                < best + 1e-5
        );
    }
}
