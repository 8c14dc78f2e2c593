//! A user's program on `bladewright-engine` 0.1.

use std::path::Path;

use bladewright_engine::{
    Column, Comparison, DesignProblem, EXAMPLES, Error, ErrorKind, Example, Execution,
    ExportFormat, FatigueRequest, Input, Outcome, Plan, Quantity, Registry, Result, RotorSweep,
    Run, Runner, SectionRequest, Shard, Status,
};

/// Uses the engine on a rotor without a structure, and gives its optimum's AEP over its own.
pub fn run(study: &Path, folder: &Path) -> Result<f64> {
    let registry = Registry::discover(&[])?;
    assert!(registry.list().iter().any(|model| model.name == "bem" && model.kind == "aero"));
    assert!(registry.info("sqp")?.options_schema.is_some());
    assert_eq!(Example::find(EXAMPLES[0].name)?.study, EXAMPLES[0].study);
    let runner = Runner::new(registry).with_progress(|state| assert!(!state.message.is_empty()));

    let mut input = Input::open(study)?;
    input.set("site.mean_wind", "7")?;
    input.set_value("title", "Mine".into())?;
    assert_eq!(runner.check(&input, false)?.outcome.status, Status::Ok);
    let before = aep(&runner.analyze(&input)?.outcome)?;

    let mut sweep = RotorSweep::default();
    (sweep.tip_speed_ratios, sweep.pitches) = (vec![6.0, 7.0], vec![0.0]);
    let surface = runner.rotor(&input, &sweep)?.outcome;
    assert!(matches!(&surface.tables["rotor"]["cp"], Column::Numbers(cp) if cp.len() == 2));
    let refusal = runner.section(&input, &SectionRequest::default()).map(drop);
    assert_eq!(refusal.map_err(|error| error.kind), Err(ErrorKind::Input));
    assert!(runner.fatigue(study, &FatigueRequest::new(10.0)).is_err());
    let files = runner.convert(&input, &"windio".parse::<ExportFormat>()?)?.files;
    assert!(files.iter().any(|(name, _)| name == "turbine.yaml"));

    let problem = DesignProblem::new(&runner, &input)?;
    let start: Vec<f64> = problem.problem().variables.iter().map(|own| own.initial).collect();
    assert_eq!(problem.evaluate(&start, true)?.gradient.len(), problem.variable_labels().len());
    assert_eq!(problem.responses(&start, &["aep".into()], false)?[0].unit, "kWh");
    assert_eq!(problem.result(&runner, &start)?.outcome.status, Status::Ok);

    let mut comparison = Comparison::default();
    comparison.vary("models.aero", "bem,bemcor")?;
    let plan = Plan::from_json(&Plan::comparison(&input, &comparison)?.to_json()?)?;
    let jobs = (0..plan.jobs().len()).map(|job| runner.run_job(&plan, job));
    let merged = Run::merge(&jobs.collect::<Result<Vec<_>>>()?)?;
    assert_eq!(merged.files.len(), runner.compare(&input, &comparison)?.files.len());

    let mut execution = Execution::default();
    execution.shard = Some("1/1".parse::<Shard>()?);
    execution.log_folder = Some(folder.into());
    let written = runner.run_plan(&Plan::optimization(&input)?, &execution)?.write(folder)?;
    let optimum = Run::merge_folders(&[written])?;
    assert!(optimum.json().contains("converged") && optimum.outcome.summary().contains("Mine"));
    Ok(aep(&optimum.outcome)? / before)
}

fn aep(outcome: &Outcome) -> Result<f64> {
    match outcome.responses.get("aep") {
        Some(Quantity::Scalar(aep)) => Ok(*aep),
        _ => Err(Error::input("there is no AEP")),
    }
}
