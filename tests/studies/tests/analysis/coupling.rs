//! Two-way static aeroelastic coupling.

use bladewright_study_tests::*;

const COUPLED: &str = "analysis.coupled=true";

/// Every number that follows a key in the published YAML, or the last of each list under it.
fn published(text: &str, key: &str) -> Vec<f64> {
    let value = |after: &str| {
        let first = after.lines().next().unwrap().trim();
        let list = || {
            after
                .split_once("values:")
                .unwrap()
                .1
                .split(']')
                .next()
                .unwrap()
                .rsplit(',')
                .next()
                .unwrap()
        };
        if first.is_empty() { list() } else { first }.trim().parse::<f64>().unwrap()
    };
    text.split(&format!(" {key}:")).skip(1).map(value).collect()
}

#[test]
#[ignore = "needs the reference data"]
fn iea_22_matches_the_hawc2_steady_states() {
    let text = std::fs::read_to_string(reference(
        "turbines/published/iea-22-280-rwt-steady-states-hawc2.yaml",
    ))
    .unwrap();
    let [winds, speeds, pitches] =
        ["wind_speed", "rotor_speed", "pitch"].map(|key| published(&text, key));
    let control = format!(
        "control={{ strategy = \"schedule\", wind_speeds = {winds:?}, rotor_speeds = {speeds:?}, pitches = {pitches:?} }}"
    );
    // The published states are those of a rotor that faces a uniform wind.
    let settings = [
        &control,
        COUPLED,
        "models.structure=nonlinear",
        "models.aero.high_induction=madsen",
        "site.shear=0",
        "turbine.tilt=0",
        "load_cases=[]",
    ];
    let run = runner()
        .analyze(&reference_input("turbines/windio-v2/IEA-22-280-RWT.yaml", &settings))
        .unwrap();

    let [flap, edge] = ["x", "y"]
        .map(|axis| published(&text, &format!("blade_translation_deflection_{axis}_pitching")));
    // Our table counts from the unpitched blade, whose tip is 7 m upwind.
    let out_of_plane = (0..winds.len())
        .map(|i| flap[i] * pitches[i].to_radians().cos() + edge[i] * pitches[i].to_radians().sin());
    let ours = |name: &str| {
        let turned = |pitch: &f64| {
            if name == "tip_deflection" { 7.0 * (1.0 - pitch.to_radians().cos()) } else { 0.0 }
        };
        column(&run, "power_curve", name)
            .into_iter()
            .paired(&pitches)
            .map(|(value, pitch)| value - turned(pitch))
            .collect::<Vec<_>>()
    };
    let claim = |what: &str| {
        let case = format!("IEA 22, coupled with `nonlinear` and `madsen`: {what}");
        Subject::Turbines.claim(case, "HAWC2's steady states")
    };
    for (what, name, key, pin) in [
        ("power, 3 to 25 m/s", "aerodynamic_power", "mechanical_power", 0.026),
        ("thrust, 3 to 25 m/s", "thrust", "rotor_thrust", 0.029),
    ] {
        claim(what).tolerance(0.03).pin(pin).hold_all_close(&ours(name), &published(&text, key));
    }
    for ((ours, theirs), wind) in
        ours("tip_deflection").into_iter().paired(out_of_plane).paired(&winds)
    {
        if *wind < 24.0 {
            let claim = claim("tip deflection up to 23 m/s").tolerance(0.1).pin(0.062);
            claim.at(format!("{wind} m/s")).hold_close(ours, theirs);
        } else {
            // Near cut-out the deflection nears zero, and the tolerance of 10 % is missed.
            claim("tip deflection at 24 and 25 m/s").unit("m").pin(0.15).hold_near(ours, theirs);
        }
    }
}

#[test]
fn a_very_stiff_blade_gives_the_rigid_result() {
    let stiff = "turbine.elastic={ span = [0, 1], mass = 300, flap_stiffness = 1e16, edge_stiffness = 2e16, torsion_stiffness = 1e15, edge_inertia = 10 }";
    let rigid = example("nrel5mw", &[stiff, "analysis.properties=tables"]);
    let [rigid, coupled] =
        [rigid.clone(), with(rigid, &[COUPLED])].map(|input| runner().analyze(&input).unwrap());
    for name in ["aep", "max_thrust", "rated_wind_speed", "tip_deflection"] {
        assert_close(name, scalar(&coupled, name), scalar(&rigid, name), 1e-5);
    }
}

#[test]
fn twist_towards_feather_sheds_load() {
    let plies = [
        "turbine.layers.spar_cap_ss.fibre_angle=15",
        "turbine.layers.spar_cap_ps.fibre_angle=-15",
        "load_cases=[{ wind_speed = 10, gust = 3 }]",
    ];
    let rigid = example("nrel5mw", &plies);
    let [rigid, coupled] =
        [rigid.clone(), with(rigid, &[COUPLED])].map(|input| runner().analyze(&input).unwrap());
    assert!(
        scalar(&coupled, "tip_twist") > 0.0
            && scalar(&coupled, "tip_deflection") < 0.97 * scalar(&rigid, "tip_deflection")
    );
}

#[test]
fn the_coupled_solution_has_exact_derivatives() {
    let variables = r#"optimize.variables=[
        { target = "chord", points = 1, scale = [0.8, 1.2] },
        { target = "twist", points = 1, offset = [-3, 3] },
        { target = "layers.spar_cap_ss.fibre_angle", points = 1, offset = [-20, 20], start = 8 },
    ]"#;
    for models in [
        "models={ structure = \"timoshenko\" }",
        "models={ structure = \"nonlinear\", aero = \"bemcor\" }",
    ] {
        let coarse =
            ["analysis.sections=8", "analysis.stations=12", "site.shear=0", "turbine.tilt=0"];
        let input = with(example("nrel5mw", &coarse), &[COUPLED, models, variables]);
        let claim = exact_derivatives(Subject::Turbines, "Derivatives of the coupled solution");
        claim.at(models).hold_relative(gradient_error(&input));
    }
}
