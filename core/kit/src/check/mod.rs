//! Conformance checks: whether a model keeps the contract of its kind.

mod aero;
mod analysis;
mod failure;
mod metric;
mod optimizer;
mod polar;
mod section;
mod structure;
mod tangents;

use std::io::{BufRead, Write};
use std::path::Path;

use bladewright_abi::host::{Descriptor, Instance, Provider};
use bladewright_api::{Error, Result};
use bladewright_models::process::{Isolation, Trials, is_manifest, load_manifest};
use bladewright_models::protocol::{Request, Service, VERSION, json, no_host, read};
use bladewright_models::{for_analysis, protocol};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The call by which a child process is asked to run one check on its library.
const CALL: &str = "check";
/// How many threads call a model at once.
const THREADS: usize = 4;

/// One aspect of the contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Check {
    /// The description and the schema are whole, defaults read back, and an unknown key is refused.
    Options,
    /// The output is finite and has the right shape.
    Output,
    /// The same input gives the same bits, from this model and from a new one.
    Repeatable,
    /// Calls from several threads at once give those bits too.
    Threads,
    /// A case with a known answer.
    ClosedForm,
    /// Changes of the input whose effect is known whatever the theory.
    Invariance,
    /// The tangents agree with central differences.
    Tangents,
}

const CHECKS: [Check; 7] = {
    use Check::*;
    [Options, Output, Repeatable, Threads, ClosedForm, Invariance, Tangents]
};

/// How a check ended, with what was measured or why not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
// Messages are read by record name, and a failure criterion has a `Verdict` too.
#[serde(rename = "CheckVerdict", tag = "verdict", content = "detail", rename_all = "kebab-case")]
pub enum Verdict {
    /// The model keeps this part of the contract.
    Passed(String),
    /// The check does not apply.
    Skipped(String),
    /// The model breaks the contract.
    Failed(String),
}

/// The verdict of one check on one model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The model's kind.
    pub kind: String,
    /// Its name.
    pub name: String,
    /// Its version.
    pub version: String,
    /// The check.
    pub check: Check,
    /// How it ended.
    #[serde(flatten)]
    pub verdict: Verdict,
}

/// Checks the models of a library or a manifest, or the one with this `name`, with these options.
///
/// A library is only ever loaded by child processes, so its crash is a finding.
pub fn file(
    path: &Path,
    name: Option<&str>,
    options: &Value,
    isolation: &Isolation,
) -> Result<Vec<Finding>> {
    if !path.is_file() {
        return Err(Error::input("is not a file").at(path.display()));
    }
    let trials = Trials::default();
    if is_manifest(path) {
        return models(&load_manifest(path, &trials)?, name, options);
    }
    let path = std::path::absolute(path).map_err(|error| Error::input(error.to_string()))?;
    let pool = isolation.pool(&path, &trials);
    each(&isolation.load(&path, &trials)?, name, |model, check| {
        let Descriptor { kind, name, .. } = model.descriptor.clone();
        let (call, options, input) = (CALL.into(), options.clone(), json(&check)?);
        let request = Request { protocol: VERSION, id: 0, call, kind, name, options, input };
        read(&pool.call(json(&request)?, &mut no_host)?)
    })
}

/// Checks models that are already loaded, or the one with this `name`, with these options.
pub fn models(models: &[Provider], name: Option<&str>, options: &Value) -> Result<Vec<Finding>> {
    each(models, name, |model, check| Ok(run(model, options, check)))
}

/// Serves a library's models as a child process does: the calls of the protocol, and the checks.
pub fn serve(
    models: &Result<Vec<Provider>>,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Result<()> {
    let checks: protocol::OtherCalls = |model, request| {
        (request.call == CALL).then(|| json(&run(model, &request.options, read(&request.input)?)))
    };
    protocol::serve(models, checks, input, output)
}

fn each(
    models: &[Provider],
    wanted: Option<&str>,
    run: impl Fn(&Provider, Check) -> Result<Verdict>,
) -> Result<Vec<Finding>> {
    let mut findings = Vec::new();
    for model in models.iter().filter(|m| wanted.is_none_or(|name| m.descriptor.name == name)) {
        let mut usable = true;
        for check in CHECKS {
            let verdict = match usable {
                true => run(model, check).unwrap_or_else(|error| Verdict::Failed(error.message)),
                false => Verdict::Skipped("it gives no usable output".into()),
            };
            usable &= !(check == Check::Output && matches!(verdict, Verdict::Failed(_)));
            let Descriptor { kind, name, version, .. } = model.descriptor.clone();
            findings.push(Finding { kind, name, version, check, verdict });
        }
    }
    match (findings.is_empty(), wanted) {
        (false, _) => Ok(findings),
        (true, Some(name)) => Err(Error::input(format!("the plugin has no model `{name}`"))),
        (true, None) => Err(Error::plugin("the plugin has no models")),
    }
}

/// The checks that differ from kind to kind.
struct Suite {
    /// Runs a sample, checks the output, and gives its words.
    sample: fn(&Instance) -> Result<Vec<u64>>,
    closed_form: fn(&Instance) -> Result<Verdict>,
    invariance: fn(&Instance) -> Result<Verdict>,
    tangents: fn(&Instance) -> Result<Verdict>,
}

/// Runs one check in this process.
fn run(provider: &Provider, options: &Value, check: Check) -> Verdict {
    attempt(provider, options, check).unwrap_or_else(|error| Verdict::Failed(error.message))
}

fn attempt(provider: &Provider, options: &Value, check: Check) -> Result<Verdict> {
    let suite = match provider.descriptor.kind.as_str() {
        "polar" => polar::SUITE,
        "optimizer" => optimizer::SUITE,
        kind => for_analysis!(kind, |A, Input, Output| analysis::suite::<A>(), else {
            return Ok(Verdict::Skipped(format!("this release does not know the kind `{kind}`")));
        }),
    };
    let model = provider.create(options.clone())?;
    let sample = || (suite.sample)(&model);
    match check {
        Check::Options => check_options(provider, &model),
        Check::Output => sample().and_then(|_| passed("finite, and of the right shape")),
        Check::Repeatable => {
            let first = sample()?;
            require(sample()? == first, "a second call gave another result")?;
            let other = (suite.sample)(&provider.create(options.clone())?)?;
            require(other == first, "a second copy of the model gave another result")?;
            passed("the same bits from every call")
        }
        Check::Threads => {
            let first = sample()?;
            let start = std::sync::Barrier::new(THREADS);
            let same = || {
                start.wait();
                (0..3).try_for_each(|_| require(sample()? == first, "calls at once disturb it"))
            };
            std::thread::scope(|scope| {
                let threads = [(); THREADS].map(|()| scope.spawn(same));
                let panicked = |_| Err(Error::plugin("a thread panicked"));
                threads.into_iter().try_for_each(|thread| thread.join().unwrap_or_else(panicked))
            })?;
            passed(format!("the same bits on {THREADS} threads at once"))
        }
        Check::ClosedForm => (suite.closed_form)(&model),
        Check::Invariance => (suite.invariance)(&model),
        Check::Tangents => (suite.tangents)(&model),
    }
}

fn check_options(provider: &Provider, model: &Instance) -> Result<Verdict> {
    let Descriptor { name, version, summary, options_schema, .. } = &provider.descriptor;
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    require(is_word, "its name must be letters, digits, `-` and `_`")?;
    require(!version.is_empty() && !summary.is_empty(), "it lacks a version or a summary")?;
    require(options_schema["type"] == "object", "its options schema is not that of an object")?;
    let filled = model.options.as_object().cloned().unwrap_or_default();
    for key in filled.keys() {
        require(key != "name", "`name` chooses the model in a study, so it cannot be an option")?;
        let is_described = options_schema["properties"].get(key).is_some();
        require(is_described, format!("the option `{key}` is not in its schema"))?;
    }
    for parameter in &model.interface.parameters {
        let (name, count) = (&parameter.name, parameter.span.len().max(1));
        require(filled.contains_key(name), format!("the parameter `{name}` is not an option"))?;
        require(parameter.values.len() == count, format!("`{name}` needs {count} values"))?;
    }
    let again = provider.create(model.options.clone());
    let again = again.map_err(|error| error.at("its own filled-in options are refused"))?;
    let same = again.options == model.options && again.interface == model.interface;
    require(same, "its filled-in options make another model")?;
    let mut misspelt = filled;
    misspelt.insert("no_such_option".into(), 1.into());
    require(provider.create(misspelt.into()).is_err(), "it accepts an unknown option")?;
    passed("described, read back, and an unknown key refused")
}

fn passed(detail: impl Into<String>) -> Result<Verdict> {
    Ok(Verdict::Passed(detail.into()))
}

fn skipped(reason: &str) -> Result<Verdict> {
    Ok(Verdict::Skipped(reason.into()))
}

fn require(holds: bool, fault: impl Into<String>) -> Result<()> {
    holds.then_some(()).ok_or_else(|| Error::plugin(fault))
}

/// Requires a value to be within a relative tolerance of the expected one.
fn near(what: &str, value: f64, expected: f64, tolerance: f64) -> Result<()> {
    let fault = format!("{what} is {value:.6e}, not within {tolerance} of {expected:.6e}");
    require((value - expected).abs() <= tolerance * expected.abs(), fault)
}
