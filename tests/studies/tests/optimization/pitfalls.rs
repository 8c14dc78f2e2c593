//! Faults that users of other blade tools have met.

use bladewright_engine::EXAMPLES;
use bladewright_report::Status;
use bladewright_study_tests::*;

use crate::*;

#[test]
fn an_impossible_limit_is_infeasible_and_named_in_its_unit() {
    for optimizer in ["sqp", "slp"] {
        let limit = "optimize.constraints.tip_deflection.max=0.5";
        let run = optimize(&blade(&[limit, &format!("optimize.optimizer={optimizer}")]));
        assert_eq!(run.outcome.status, Status::Infeasible, "{optimizer}");
        assert!(warns(&run, "`tip_deflection` is") && warns(&run, "must be at most 0.5 m"));
    }
    let evolution = "optimize.optimizer={ name = 'differential-evolution', population = 10 }";
    let run = optimize(&rotor(&[
        evolution,
        "optimize.constraints=[{ response = 'max_thrust', max = 10 }]",
    ]));
    assert_eq!(run.outcome.status, Status::Infeasible);
    assert!(warns(&run, "must be at most 10 N"));
}

#[test]
fn the_first_example_converges_as_shipped_and_its_written_optimum_gives_the_same_responses() {
    let error = reloading_error(&converged(&example("nrel5mw", &[])), "");
    let claim = Subject::Optimization
        .claim("The written optimum, analysed again", "The optimisation's responses");
    claim.tolerance(1e-6).hold_relative(error);
}

#[test]
#[ignore = "long study"]
fn long_every_example_converges_as_shipped() {
    for shipped in EXAMPLES.iter().filter(|shipped| shipped.study.contains("[optimize")).non_empty()
    {
        println!("{}", shipped.name);
        converged(&example(shipped.name, &[]));
    }
}

#[test]
fn a_variable_on_a_missing_layer_lists_the_layers() {
    let input = blade(&["optimize.variables.2.target=layers.spar.thickness"]);
    assert_refused(
        &input,
        &["optimize.variables[2].target", "outer_skin, root_build_up, spar_cap_ss"],
    );
}

#[test]
fn zero_iterations_give_back_the_input_blade() {
    for name in ["sqp", "slp", "differential-evolution"] {
        let run = optimize(&blade(&[&format!(
            "optimize.optimizer={{ name = '{name}', max_iterations = 0 }}"
        )]));
        assert_eq!(run.outcome.responses, run.outcome.initial_responses, "{name}");
        assert_reloads(&run, "");
    }
}

#[test]
fn a_study_of_the_structure_alone_keeps_the_planform_the_layer_extents_and_the_controls() {
    let written = |run: Run| {
        let folder = tempfile::tempdir().unwrap();
        bladewright_formats::read_turbine(&run.write(folder.path()).unwrap().join("turbine.yaml"))
            .unwrap()
    };
    let layers = "optimize.variables=[{ target = 'layers.spar_cap_ss.thickness', points = 3, scale = [0.5, 2] }]";
    let lighter = ["optimize.objective.terms={ blade_mass = 1 }", layers];
    let mut after = written(optimize(&blade(&lighter)));
    let before = written(optimize(&blade(&[
        "optimize.optimizer={ name = 'sqp', max_iterations = 0 }",
        "optimize.variables=[{ target = 'control.fine_pitch', offset = [-1, 1] }]",
    ])));
    assert_eq!(after.operation, before.operation);
    let cap = before.blade.layers.iter().position(|layer| layer.name == "spar_cap_ss").unwrap();
    let (ours, theirs) =
        (&mut after.blade.layers[cap].thickness, &before.blade.layers[cap].thickness);
    assert_eq!((ours.span.first(), ours.span.last()), (theirs.span.first(), theirs.span.last()));
    assert_ne!(ours.at(0.5), theirs.at(0.5));
    ours.clone_from(theirs);
    let (after, before) = (after.blade, before.blade);
    assert!(after.layers == before.layers && after.webs == before.webs);
    assert_eq!((after.chord, after.twist), (before.chord, before.twist));
}

#[test]
fn the_optimiser_steps_back_from_an_impossible_layup() {
    let run = optimize(&blade(&[
        "optimize.objective.terms={ tip_deflection = 1 }",
        "optimize.constraints=[]",
        "optimize.optimizer={ name = 'sqp', max_iterations = 4, initial_step = 0.5 }",
        "optimize.variables=[{ target = 'layers.spar_cap_ss.width', points = 1, scale = [1, 100] }]",
    ]));
    assert!(warns(&run, "could not be evaluated"), "{:?}", run.outcome.warnings);
    assert!(scalar(&run, "tip_deflection") < initial(&run, "tip_deflection"));
}

#[test]
fn one_three_and_sixteen_threads_give_the_same_result() {
    let stages = format!(
        "optimize.stages=[{{ optimizer = {EVOLUTION} }}, {{ optimizer = {{ name = 'sqp', max_iterations = 2 }} }}, {{ optimizer = {{ name = 'slp', max_iterations = 2 }} }}]"
    );
    let [one, three, sixteen] = [1, 3, 16].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| optimize(&blade(&[&stages])))
    });
    let claim =
        Subject::Optimization.claim("A run on 3 and on 16 threads", "The same on one thread");
    for run in [three, sixteen] {
        claim.hold_equal(differences(&run, &one), vec![]);
    }
}

#[test]
fn an_optimum_keeps_the_polars_that_its_input_blade_had() {
    let clipped = "turbine.airfoils=[{ name = 'wing', thickness = 0.2, polars = [{ angles = [-10, 0, 10], lift = [-0.7, 0.4, 1.3], drag = 0.01 }] }]";
    for setting in [clipped, "polars.correction=du-selig"] {
        assert_reloads(&runner().optimize(&rotor(&[setting])).unwrap(), "");
    }
}
