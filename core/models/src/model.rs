//! A configured model, behind checks that keep a faulty plugin from passing on a wrong result.

use std::sync::Arc;

use bladewright_abi::host::{Kept, Provider};
use bladewright_api::data::{Data, numbers};
use bladewright_api::{Dual, Error, ErrorKind, Interface, Real, Result, capability, make};
use bladewright_autodiff::{Jet, central_differences, lift, plain};
use bladewright_report::ModelRecord;

use crate::configured::Configured;
use crate::contract::Contract;
use crate::digest::model_digest;
use crate::process::Trials;
use crate::registry::ModelInfo;

/// A configured model.
#[derive(Clone)]
pub struct Model(Arc<(Provider, Configured)>);

impl Model {
    pub fn new(provider: &Provider, options: serde_json::Value, trials: Trials) -> Result<Self> {
        let instance = provider.create(options).map_err(|error| blame(provider, error))?;
        Ok(Self(Arc::new((provider.clone(), Configured { instance, trials }))))
    }

    pub fn provider(&self) -> &Provider {
        &self.0.0
    }

    pub fn instance(&self) -> &Configured {
        &self.0.1
    }

    pub fn name(&self) -> &str {
        &self.provider().descriptor.name
    }

    pub fn interface(&self) -> &Interface {
        &self.instance().interface
    }

    /// The model and its library, as a result names them.
    pub fn record(&self) -> ModelRecord {
        let ModelInfo { name, version, origin, .. } = ModelInfo::new(self.provider());
        let sha256 = model_digest(self.provider());
        make!(ModelRecord { name, version, origin, sha256 })
    }

    /// Names this model in an error that it caused.
    pub fn blame(&self, error: Error) -> Error {
        blame(self.provider(), error)
    }

    pub fn solve<A: Contract>(&self, input: &A::Input) -> Result<Solved<A>> {
        let checked = self.instance().solve::<A>(input).and_then(|(output, kept)| {
            A::check(input, &output, self.interface())?;
            Ok(Solved { model: self.clone(), output, kept })
        });
        checked.map_err(|error| self.blame(error))
    }

    /// Solves, and gives the output the gradients that follow from the input's.
    pub fn call<A: Contract, I>(&self, input: &I) -> Result<<A::Output as Data<f64>>::With<Jet>>
    where
        I: Data<Jet, With<f64> = A::Input, With<Dual> = A::DualInput> + Sync,
    {
        let solved = self.solve::<A>(&plain(input))?;
        lift(input, &solved.output, |seeded| solved.tangents(seeded))
    }
}

fn blame(provider: &Provider, error: Error) -> Error {
    let name = &provider.descriptor.name;
    match (error.kind, &provider.path) {
        (ErrorKind::Interrupted, _) => error,
        (ErrorKind::Plugin, Some(path)) => {
            error.at(format!("plugin `{name}` ({}) failed", path.display()))
        }
        (ErrorKind::Plugin, None) => error.at(format!("plugin `{name}` failed")),
        _ => error.at(format!("`{name}`")),
    }
}

/// A model's checked output, and what it kept for derivatives.
pub struct Solved<A: Contract> {
    model: Model,
    pub output: A::Output,
    kept: Kept<A>,
}

impl<A: Contract> Solved<A> {
    /// The solved output with the tangents that follow from those of the solved input.
    pub fn tangents(&self, input: &A::DualInput) -> Result<A::DualOutput> {
        let mut moves = false;
        input.visit_numbers(&mut |x| moves = moves || !x.is_constant());
        if !moves {
            return Ok(self.output.map_numbers(&mut |&x| Dual::from(x)));
        }
        let found = if self.model.interface().offers(capability::TANGENTS) {
            numbers(&self.kept.tangents(input).map_err(|error| self.model.blame(error))?)
        } else {
            self.differences(input)?
        };
        let (mut count, mut finite) = (0, true);
        let output = self.output.map_numbers(&mut |&value| {
            let tangents = found.get(count).unwrap_or(&Dual::ZERO).tangents;
            finite &= tangents.iter().sum::<f64>().is_finite();
            count += 1;
            Dual { value, tangents }
        });
        let fault = match (count == found.len(), finite) {
            (true, true) => return Ok(output),
            (false, _) => "its derivatives have another shape than its values",
            (true, false) => "it returned a derivative that is not finite",
        };
        Err(self.model.blame(Error::plugin(fault)))
    }

    /// The tangents of a model that has none of its own.
    fn differences(&self, input: &A::DualInput) -> Result<Vec<Dual>> {
        let outputs: Vec<f64> = numbers(&self.output);
        central_differences(&numbers(input), &outputs, &|lane, step| {
            let moved = input.map_numbers(&mut |x| x.value + step * x.tangents[lane]);
            let values: Vec<f64> = numbers(&self.model.solve::<A>(&moved)?.output);
            let cause = "its output changes shape under a tiny step, so it cannot be differenced";
            match values.len() == outputs.len() {
                true => Ok(values),
                false => Err(self.model.blame(Error::not_converged(cause))),
            }
        })
    }
}
