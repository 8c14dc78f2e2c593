//! Makes a [`Service`] look like a library, by translating between words and JSON.

use std::path::Path;
use std::sync::Arc;

use bladewright_abi::host::{Descriptor, Provider};
use bladewright_abi::object::{
    Callback, Create, Created, Object, Reply, from_json, method, unknown,
};
use bladewright_api::aero::AeroInput;
use bladewright_api::optimizer::{Batch, Evaluation, Iterate, Optimum, Problem};
use bladewright_api::polar::{PolarRequest, PolarSweeps};
use bladewright_api::stepper::{StepLoads, TimeStep};
use bladewright_api::wire::{Wire, decode, encode};
use bladewright_api::{Dual, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::number::{Number, duals, written};
use super::{Host, Request, Service, VERSION, json, no_host, read};
use crate::for_analysis;

/// The models of a service. `path` is the file that results name as their origin.
pub fn providers(service: impl Service + 'static, path: Option<&Path>) -> Result<Vec<Provider>> {
    let blank = Request { protocol: VERSION, ..Request::default() };
    Provider::list(Box::new(Remote { service: Arc::new(service), blank }), path)
}

/// The root, a model, a solution or a stepper: requests are whole, so one type serves for all.
#[derive(Clone)]
struct Remote {
    service: Arc<dyn Service>,
    /// What every request of this object holds.
    blank: Request,
}

impl Remote {
    fn send(&self, call: &str, input: Value, host: Host) -> Result<Value> {
        let mut request = json(&Request { call: call.into(), ..self.blank.clone() })?;
        request["input"] = input;
        self.service.call(request, host)
    }

    fn fetch<O: DeserializeOwned>(&self, call: &str, input: &impl Serialize) -> Result<O> {
        read(&self.send(call, json(input)?, &mut no_host)?)
    }

    fn relay<I, O>(&self, call: &str, words: &[u64]) -> Result<Reply>
    where
        I: Wire + Serialize,
        O: Wire + DeserializeOwned,
    {
        Ok(Reply::new(&self.fetch::<O>(call, &decode::<I>(words)?)?))
    }

    fn create(&self, Create { kind, name, options }: Create) -> Result<Reply> {
        let blank = Request { kind, name, options, ..self.blank.clone() };
        let mut model = Self { service: self.service.clone(), blank };
        let created: Created = model.fetch(method::CREATE, &())?;
        model.blank.options = created.options.clone();
        Ok(Reply::json(&created)?.with(model))
    }

    fn minimize(&self, problem: &Problem, callback: Callback) -> Result<Reply> {
        let mut host = |request: Value| match request["call"].as_str().unwrap_or_default() {
            method::EVALUATE => {
                let batch: Batch = read(&request["input"])?;
                json(&callback(method::EVALUATE, &encode(&batch))?.value::<Vec<Evaluation>>()?)
            }
            method::REPORT => {
                let iterate: Iterate = read(&request["input"])?;
                callback(method::REPORT, &encode(&iterate)).map(|_| Value::Null)
            }
            other => Err(unknown(other)),
        };
        let optimum: Optimum = read(&self.send(method::MINIMIZE, json(problem)?, &mut host)?)?;
        Ok(Reply::new(&optimum))
    }
}

impl Object for Remote {
    fn call(&self, call: &str, words: &[u64], callback: Callback) -> Result<Reply> {
        let kind = self.blank.kind.as_str();
        match call {
            method::DESCRIBE => Reply::json(&self.fetch::<Vec<Descriptor>>(call, &())?),
            method::CREATE => self.create(from_json(words)?),
            method::SOLVE => for_analysis!(kind, |A, Input, Output| {
                Ok(self.relay::<Input, Output>(call, words)?.with(self.clone()))
            }, else Err(unknown(call))),
            method::TANGENTS => for_analysis!(kind, |A, Input, Output| {
                let input = written(&decode::<Input<Dual>>(words)?);
                Ok(Reply::new(&duals(&self.fetch::<Output<Number>>(call, &input)?)))
            }, else Err(unknown(call))),
            method::POLARS => self.relay::<PolarRequest, PolarSweeps>(call, words),
            method::MINIMIZE => self.minimize(&decode(words)?, callback),
            method::STEPPER => {
                let run = Self { service: self.service.reserve()?.into(), ..self.clone() };
                run.send(call, json(&decode::<AeroInput>(words)?)?, &mut no_host)?;
                Ok(Reply::new(&()).with(run))
            }
            method::STEP => self.relay::<TimeStep, StepLoads>(call, words),
            _ => Err(unknown(call)),
        }
    }
}
