//! Blades and beams through the engine: real layups, closed forms and derivatives.

use bladewright_engine::{ErrorKind, Input, Run};
use bladewright_study_tests::*;

fn analyze(input: &Input) -> Run {
    runner().analyze(input).unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_has_its_mass_and_frequencies_in_radians_and_in_degrees() {
    // Only the newer file has a table of least pitches.
    let alike = ["site.shear=0.12", "control.min_pitch_table={ wind_speeds = [], pitches = [] }"];
    let [v1, v2] = ["turbines/windio-v1/IEA-15-240-RWT.yaml", IEA15]
        .map(|file| analyze(&reference_input(file, &alike)));
    for (what, name, expected, unit, tolerance, pin) in [
        ("blade mass", "blade_mass", 68_200.0, "kg", 0.03, 0.022),
        ("first flap frequency", "flap_frequencies", 0.529, "Hz", 0.05, 0.024),
        ("first edge frequency", "edge_frequencies", 0.716, "Hz", 0.05, 0.035),
    ] {
        let claim = Subject::Turbines
            .claim(format!("IEA 15: {what}"), format!("WISDEM: {expected} {unit}"));
        claim.tolerance(tolerance).pin(pin).hold_close(scalar(&v2, name), expected);
    }
    for name in ["blade_mass", "flap_frequencies", "aep", "tip_deflection"] {
        assert_close(name, scalar(&v1, name), scalar(&v2, name), 0.003);
    }
    assert!(
        warns(&v2, "`CarbonUD`")
            && warns(&v2, "not evaluated")
            && warns(&v2, "fails its strength check")
    );
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_has_exact_derivatives() {
    let claim = exact_derivatives(Subject::Turbines, "Derivatives of every response of IEA 15");
    claim.pin(1e-7).hold_relative(gradient_error(&reference_input(IEA15, &[])));
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_converges_with_100_variables_and_its_file_gives_the_same_responses() {
    let run = runner().optimize(&iea15_study(&[])).unwrap();
    let summary = run.outcome.optimization.as_ref().unwrap();
    assert_eq!(
        (run.outcome.status, summary.variables),
        (bladewright_report::Status::Converged, 100),
        "{}",
        summary.reason
    );
    assert!(
        scalar(&run, "blade_mass") < initial(&run, "blade_mass")
            && summary.objective_final < summary.objective_initial
    );
    assert!(initial(&run, "failure_index") > 1.0 && scalar(&run, "failure_index") < 1.000_01);

    let folder = tempfile::tempdir().unwrap();
    run.write(folder.path()).unwrap();
    let again = analyze(&Input::open(folder.path().join("optimum.toml")).unwrap());
    for name in run.outcome.responses.keys() {
        for (found, expected) in list(&again, name).into_iter().paired(list(&run, name)) {
            assert!(
                (found - expected).abs() <= 1e-8 * expected.abs() + 1e-12,
                "{name}: {found} for {expected}"
            );
        }
    }
}

const FEW_VARIABLES: &str = r#"optimize.variables=[
    { target = "chord", points = 1, scale = [0.8, 1.2] },
    { target = "twist", points = 1, offset = [-3, 3] },
    { target = "length", scale = [0.9, 1.1], start = 1.01 },
    { target = "layers.spar_cap_ss.thickness", points = 1, scale = [0.5, 2] },
    { target = "layers.spar_cap_ps.fibre_angle", points = 1, offset = [-20, 20], start = 8 },
    { target = "layers.spar_cap_ps.width", points = 1, scale = [0.8, 1.2], start = 0.95 },
]"#;

#[test]
fn every_section_model_has_exact_derivatives_with_every_beam() {
    let criteria =
        ["max-strain", "max-stress", "tsai-wu", "hashin", "von-mises"].into_iter().cycle();
    let beams = ["timoshenko", "bernoulli", "nonlinear"];
    let pairs = ["thin-walled", "ellipse", "sector", "finite-element"]
        .into_iter()
        .flat_map(|section| beams.map(|beam| (section, beam)));
    for ((section, beam), failure) in pairs.zip(criteria) {
        let models = format!(
            "models={{ section = {section:?}, structure = {beam:?}, failure = {failure:?} }}"
        );
        let settings = [&models, "analysis.sections=5", "analysis.stations=12", FEW_VARIABLES];
        let claim = exact_derivatives(
            Subject::Turbines,
            "Derivatives of each section model with each beam",
        );
        claim.at(&models).hold_relative(gradient_error(&example("nrel5mw", &settings)));
    }
}

#[test]
fn the_masses_of_the_materials_add_up_to_the_blade() {
    let run = analyze(&example("nrel5mw", &[]));
    let materials = run.outcome.responses.keys().filter(|name| name.starts_with("material_mass."));
    assert_close(
        "mass",
        materials.map(|name| scalar(&run, name)).sum(),
        scalar(&run, "blade_mass"),
        1e-12,
    );
}

#[test]
fn mirrored_plies_couple_bending_and_twist_with_their_sign() {
    let [feather, stall] = [1.0, -1.0].map(|sign| {
        let angle = |layer: &str, angle: f64| {
            format!("turbine.layers.{layer}.fibre_angle={}", sign * angle)
        };
        analyze(&example("nrel5mw", &[&angle("spar_cap_ss", 20.0), &angle("spar_cap_ps", -20.0)]))
    });
    let plain = scalar(&analyze(&example("nrel5mw", &[])), "tip_twist");
    assert!(
        scalar(&feather, "bend_twist_coupling") > 0.02
            && scalar(&feather, "tip_twist") > plain + 1.0
    );
    assert!(scalar(&stall, "tip_twist") < plain - 1.0);
    assert_close(
        "coupling",
        -scalar(&stall, "bend_twist_coupling"),
        scalar(&feather, "bend_twist_coupling"),
        1e-6,
    );
}

/// A steel tube, 1 m across and 20 m long, with a wall of 5 mm.
fn tube(load_case: &str) -> Input {
    study(&format!(
        r#"
        load_cases = [{load_case}]
        [turbine]
        length = 20.0
        chord = 1.0
        pitch_axis = 0.5
        airfoils = [{{ name = "circle", thickness = 1.0, polars = [{{ lift = 0.0, drag = 0.5 }}] }}]
        materials = [{{ name = "steel", density = 7850, youngs_modulus = 200e9, poisson_ratio = 0.3, tensile_strength = 250e6, compressive_strength = 250e6 }}]
        layers = [{{ name = "wall", material = "steel", thickness = 0.005 }}]
        [control]
        tip_speed_ratio = 1.0
        [models]
        structure = "bernoulli"
        failure = "von-mises"
        [analysis]
        material_factor = 1.1
        "#
    ))
}

#[test]
fn prescribed_loads_give_the_closed_forms_of_a_cantilever() {
    let inertia = std::f64::consts::PI / 64.0 * (1.0 - 0.99_f64.powi(4));
    let (stiffness, index) = (200e9 * inertia, |moment: f64| 1.1 * moment * 0.5 / inertia / 250e6);
    let claim = |what: &str| {
        let case = format!("A steel tube under point, distributed and section loads: {what}");
        Subject::Turbines.claim(case, "Closed forms")
    };
    let (motion, stress) = (claim("motion").tolerance(0.003), claim("stress").tolerance(0.01));
    let point = analyze(&tube(
        r#"{ kind = "prescribed", load_factor = 1.5, points = [{ span = 0.55, force = [1e4, 0, 0] }] }"#,
    ));
    motion.hold_close(
        scalar(&point, "tip_deflection"),
        1e4 * 121.0 * (60.0 - 11.0) / (6.0 * stiffness),
    );
    motion.hold_close(scalar(&point, "compliance"), 1e8 * 11.0_f64.powi(3) / (3.0 * stiffness));
    stress.hold_close(scalar(&point, "failure_index"), index(1.5 * 11e4));
    assert_eq!(
        (
            column(&point, "governing_failure", "span")[0],
            &labels(&point, "governing_failure", "layer")[0][..]
        ),
        (0.0, "wall")
    );

    let spread = analyze(&tube(
        r#"{ kind = "prescribed", distributed = [{ span = 0, force = [1e3, 0, 0], moment = [0, 0, -1e3] }] }"#,
    ));
    motion
        .hold_close(scalar(&spread, "tip_deflection"), 1e3 * 20.0_f64.powi(4) / (8.0 * stiffness));
    motion.hold_close(scalar(&spread, "tip_twist"), (1e3 * 200.0 / (stiffness / 1.3)).to_degrees());

    let given = analyze(&tube(
        r#"{ kind = "section-forces", sections = [{ span = 0, moment = [3e5, 0, 0] }] }"#,
    ));
    stress.hold_close(scalar(&given, "failure_index"), index(3e5));
    assert!(
        !given.outcome.responses.contains_key("tip_deflection")
            && warns(&given, "no `tip_deflection`")
    );
}

#[test]
fn missing_strengths_are_never_a_pass() {
    let unknown = [
        "turbine.materials.steel.tensile_strength=0",
        "turbine.materials.steel.compressive_strength=0",
    ];
    let run = analyze(&with(tube(r#"{ kind = "prescribed", gravity = [9.81, 0, 0] }"#), &unknown));
    assert!(!run.outcome.responses.contains_key("failure_index") && warns(&run, "not evaluated"));
}

#[test]
fn a_material_can_have_its_own_criterion() {
    let strict = "models.failure_by_material.glass_biax={ name = \"max-strain\", limit = 1e-4 }";
    let run = analyze(&example("nrel5mw", &[strict]));
    assert!(
        scalar(&run, "failure_index") > 10.0
            && labels(&run, "governing_failure", "layer")[0].contains("web")
    );
}

#[test]
fn the_root_carries_the_aerodynamic_moment() {
    let case = "load_cases=[{ wind_speed = 10, pitch = 0, rotor_speed = 11, azimuth = 0 }]";
    let control = "control={ strategy = \"schedule\", wind_speeds = [10], rotor_speeds = 11 }";
    let weightless: Vec<String> = ["glass_uniax", "glass_triax", "glass_biax", "foam"]
        .map(|name| format!("turbine.materials.{name}.density=11"))
        .into();
    let flat =
        [case, control, "turbine.cone=0", "turbine.tilt=0", "turbine.twist=0", "site.shear=0"];
    let run = analyze(&with(
        example("nrel5mw", &flat),
        &weightless.iter().map(String::as_str).collect::<Vec<_>>(),
    ));
    assert_close(
        "shear",
        column(&run, "loads", "flap_shear")[0],
        scalar(&run, "max_thrust") / 3.0,
        0.001,
    );
    assert_close(
        "moment",
        column(&run, "loads", "flap_moment")[0],
        scalar(&run, "root_flap_moment"),
        0.005,
    );
}

#[test]
fn a_layup_that_does_not_fit_is_refused_at_the_start_and_stepped_back_from_later() {
    let error = runner().analyze(&example("nrel5mw", &["turbine.webs.0.offset=-3"])).unwrap_err();
    assert!(
        error.kind == ErrorKind::Input
            && error.message.contains("web")
            && error.message.contains("span"),
        "{error}"
    );

    let shrinking = [
        "optimize.objective.terms={ surface_area = 1 }",
        "optimize.constraints=[]",
        "optimize.optimizer.max_iterations=8",
    ];
    let input = with(
        example("nrel5mw", &shrinking),
        &["optimize.variables=[{ target = \"chord\", points = 1, scale = [0.05, 1] }]"],
    );
    let run = runner().optimize(&input).unwrap();
    assert!(
        scalar(&run, "surface_area") < 0.99 * initial(&run, "surface_area")
            && warns(&run, "could not be evaluated")
    );
}

#[test]
fn aggregated_strength_is_conservative_and_close() {
    let [each, aggregated] = [false, true].map(|aggregate| {
        let limit = format!("optimize.constraints=[{{ response = \"failure_index\", max = 0.8, aggregate = {aggregate} }}]");
        let variables = "optimize.variables=[{ target = [\"layers.spar_cap_ss.thickness\", \"layers.spar_cap_ps.thickness\"], points = 4, scale = [0.1, 2] }]";
        runner().optimize(&example("nrel5mw", &[&limit, variables, "optimize.objective.terms={ blade_mass = 1 }", "analysis.sections=12"])).unwrap()
    });
    for (run, lowest) in [(&each, 0.795), (&aggregated, 0.78)] {
        assert_eq!(run.outcome.status, bladewright_report::Status::Converged);
        assert!(
            (lowest..=0.800_01).contains(&scalar(run, "failure_index")),
            "{}",
            scalar(run, "failure_index")
        );
    }
}
