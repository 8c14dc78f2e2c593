use bladewright_study_tests::*;

use crate::*;

const FEW_STEPS: &str = "optimize.optimizer={ name = 'sqp', max_iterations = 3 }";

/// Asserts exact derivatives, a start at the input blade, progress, and an optimum that reloads.
#[track_caller]
fn assert_works(input: &Input, variables: &str) -> Run {
    println!("{variables}");
    let input = with(input.clone(), &[FEW_STEPS, &format!("optimize.variables=[{variables}]")]);
    let run = optimize(&input);
    assert_close(
        variables,
        column(&run, "history", "objective")[0],
        effort(&run).objective_initial,
        1e-12,
    );
    assert!(effort(&run).objective_final < effort(&run).objective_initial, "{variables}");
    assert_gradients(variables, &input);
    assert_reloads(&run, "");
    run
}

#[test]
fn every_curve_shapes_the_planform() {
    for curve in ["b-spline", "bezier", "linear", "steps"] {
        let table = format!(
            "{{ target = 'chord', curve = '{curve}', points = 4, span = [0.2, 0.9], scale = [0.8, 1.2] }}"
        );
        let run = assert_works(&rotor(&[]), &table);
        let unchanged = runner().analyze(&rotor(&[])).unwrap();
        let [ours, theirs] = [&run, &unchanged].map(|run| column(run, "planform", "chord"));
        assert_eq!((&ours[..20], &ours[91..]), (&theirs[..20], &theirs[91..]), "{curve}");
        assert!(ours.iter().paired(&theirs).all(|(a, b)| (a / b - 1.0).abs() < 0.2 + 1e-12));
    }
    let run =
        assert_works(&rotor(&[]), "{ target = 'twist', curve = 'stations', bounds = [-5, 30] }");
    assert_eq!(effort(&run).variables, 10);
}

#[test]
fn lengths_thickness_and_speeds_are_variables() {
    let longer = assert_works(&rotor(&[]), "{ target = 'length', scale = [0.9, 1.05] }");
    let factor = column(&longer, "variables", "final")[0];
    assert_close("radius", scalar(&longer, "rotor_radius"), 1.0 + 19.0 * factor, 1e-12);
    assert_works(
        &rotor(&[]),
        "{ target = 'length', curve = 'steps', points = 4, scale = [0.9, 1.1] }",
    );
    assert_works(
        &rotor(&[]),
        "{ target = 'thickness', points = 2, span = [0.3, 0.6], scale = [0.9, 1.1] }",
    );
    assert_works(
        &rotor(&[]),
        "{ target = 'control.tip_speed_ratio', bounds = [5, 9] }, { target = 'control.fine_pitch', offset = [-2, 2] }",
    );
    let stalled = rotor(&[
        "control={ strategy = 'stall-regulated', wind_speeds = [4, 7, 10, 13], rotor_speeds = [15, 22, 28, 30] }",
    ]);
    assert_works(&stalled, "{ target = 'control.rotor_speeds', bounds = [10, 36] }");
}

#[test]
fn the_layup_and_a_plugins_own_parameters_are_variables() {
    let stiffer = [
        "optimize.constraints=[]",
        "optimize.objective.terms={ tip_deflection = 1, blade_mass = 1 }",
    ];
    assert_works(
        &blade(&stiffer),
        "{ target = 'layers.spar_cap_ss.width', points = 2, scale = [0.8, 1.2] }, { target = 'layers.spar_cap_ps.fibre_angle', points = 2, offset = [-10, 10] }, { target = 'webs.aft_web.offset', points = 1, offset = [-0.05, 0.05] }",
    );
    let ellipse =
        with(blade(&stiffer), &["models.section={ name = 'ellipse', cap_height = 0.03 }"]);
    assert_works(
        &ellipse,
        "{ target = 'models.section.cap_height', points = 3, scale = [0.5, 1.5] }",
    );
}

#[test]
fn airfoils_and_whole_steps_need_an_optimiser_that_can_choose() {
    let variables = "optimize.variables=[{ target = 'airfoils', span = [0.1, 0.5], choices = ['thick', 'medium', 'thin'] }, { target = 'twist', points = 2, offset = [-2, 2], step = 0.5 }]";
    assert_refused(&rotor(&[variables]), &["`sqp` cannot handle"]);
    let polish = "{ variables = [{ target = 'twist', points = 2, offset = [-2, 2] }] }";
    let stages = format!("optimize.stages=[{{ optimizer = {EVOLUTION} }}, {polish}]");
    let run = converged(&rotor(&[variables, &stages]));
    let chosen = nested(&run, "stages/1");
    let values = column(&chosen, "variables", "final");
    assert!(values.iter().all(|value| (2.0 * value).fract() == 0.0));
    assert_ne!(values[..2], column(&chosen, "variables", "initial")[..2]);
    assert_eq!(column(&run, "variables", "initial"), values[2..]);
    assert_eq!(column(&run, "planform", "thickness"), column(&chosen, "planform", "thickness"));
    assert_reloads(&run, "");
}

#[test]
fn relations_hold_at_the_optimum_with_every_optimiser() {
    for optimizer in ["sqp", "slp", EVOLUTION] {
        let run = optimize(&rotor(&[
            &format!("optimize.optimizer={optimizer}"),
            "optimize.variables=[{ target = 'chord', curve = 'stations', bounds = [0.3, 2.5] }]",
            "optimize.relations=[{ kind = 'monotonic', target = 'chord' }, { kind = 'linear', terms = { chord = 2 }, min = 1.6, span = [0.5, 1] }]",
        ]));
        let chord = column(&run, "variables", "final");
        assert!(chord.is_sorted_by(|a, b| a + 1e-6 >= *b), "{optimizer}: {chord:?}");
        assert!(chord[9] > 0.8 - 1e-6, "{optimizer}: {chord:?}");
    }
    let cap = |side| {
        format!("{{ target = 'layers.spar_cap_{side}.thickness', points = 2, scale = [0.5, 2] }}")
    };
    let run = optimize(&blade(&[
        FEW_STEPS,
        &format!("optimize.variables=[{}, {}]", cap("ss"), cap("ps")),
        "optimize.relations=[{ kind = 'equal', targets = ['layers.spar_cap_ss.thickness', 'layers.spar_cap_ps.thickness'] }]",
    ]));
    let scales = column(&run, "variables", "final");
    assert!(
        scales[0] != 1.0 && (0..2).all(|i| (scales[i] - scales[i + 2]).abs() < 1e-6),
        "{scales:?}"
    );
}
