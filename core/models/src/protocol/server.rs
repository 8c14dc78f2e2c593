//! The program's end of the protocol, for native models.

use std::io::{BufRead, Write};

use bladewright_abi::host::{Instance, Provider};
use bladewright_abi::object::{Created, method, unknown};
use bladewright_api::data::values;
use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate};
use bladewright_api::stepper::AeroStepper;
use bladewright_api::{Dual, Error, Result};
use serde_json::Value;

use super::number::{Number, duals, written};
use super::{Message, Request, VERSION, json, read};
use crate::contract::finite;
use crate::for_analysis;

/// Answers calls that are not part of the protocol, and gives `None` for any other.
pub type OtherCalls = fn(&Provider, &Request) -> Option<Result<Value>>;

/// Answers requests until the input ends. If the models failed to load, that is every answer.
pub fn serve(
    models: &Result<Vec<Provider>>,
    other_calls: OtherCalls,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Result<()> {
    let mut server =
        Server { link: Link { input, output }, other_calls, made: Vec::new(), stepper: None };
    while let Some(request) = server.link.receive::<Request>()? {
        let (id, models) = (request.id, models.as_ref().map_err(Error::clone));
        let message = match models.and_then(|models| server.answer(models, &request)) {
            Ok(result) => Message::Result { id, result },
            Err(error) => Message::Error { id, error },
        };
        server.link.send(&message)?;
    }
    Ok(())
}

struct Link<'a> {
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
}

fn broken(error: impl std::fmt::Display) -> Error {
    Error::plugin(format!("the link to the host is broken: {error}"))
}

impl Link<'_> {
    fn receive<T: serde::de::DeserializeOwned>(&mut self) -> Result<Option<T>> {
        let mut line = String::new();
        match self.input.read_line(&mut line).map_err(broken)? {
            0 => Ok(None),
            _ => serde_json::from_str(&line).map_err(broken),
        }
    }

    fn send(&mut self, message: &Message) -> Result<()> {
        // The first line break ends whatever the model itself has printed.
        let line = format!("\n{}\n", serde_json::to_string(message).map_err(broken)?);
        self.output.write_all(line.as_bytes()).and_then(|()| self.output.flush()).map_err(broken)
    }

    fn ask(&mut self, call: &str, input: Value) -> Result<Value> {
        self.send(&Message::Call { call: call.into(), input })?;
        let reply: Option<Value> = self.receive()?;
        let result = reply.and_then(|mut reply| reply.get_mut("result").map(Value::take));
        result.ok_or_else(|| broken("it sent no result"))
    }
}

impl Evaluator for Link<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        read(&self.ask(method::EVALUATE, json(batch)?)?)
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        self.ask(method::REPORT, json(iterate)?).map(drop)
    }
}

struct Server<'a> {
    link: Link<'a>,
    other_calls: OtherCalls,
    /// The models made so far, by their index and the options that they were asked for with.
    made: Vec<(usize, Value, Instance)>,
    stepper: Option<Box<dyn AeroStepper>>,
}

impl Server<'_> {
    fn answer(&mut self, models: &[Provider], request: &Request) -> Result<Value> {
        let Request { protocol, call, kind, name, options, input, .. } = request;
        if *protocol != VERSION {
            return Err(Error::plugin(format!("it speaks protocol {VERSION}, not {protocol}")));
        }
        if call == method::DESCRIBE {
            return json(&models.iter().map(|model| &model.descriptor).collect::<Vec<_>>());
        }
        let wanted = |m: &Provider| m.descriptor.kind == *kind && m.descriptor.name == *name;
        let index = models.iter().position(wanted);
        let index = index.ok_or_else(|| Error::plugin(format!("no {kind} model `{name}`")))?;
        if let Some(answer) = (self.other_calls)(&models[index], request) {
            return answer;
        }
        let known = self.made.iter().position(|made| made.0 == index && made.1 == *options);
        if known.is_none() {
            self.made.push((index, options.clone(), models[index].create(options.clone())?));
        }
        let model = &self.made[known.unwrap_or(self.made.len() - 1)].2;
        match call.as_str() {
            method::CREATE => json(&Created {
                options: model.options.clone(),
                interface: model.interface.clone(),
            }),
            method::SOLVE => for_analysis!(kind.as_str(), |A, Input, Output| {
                let (output, _) = model.solve::<A>(&read(input)?)?;
                // JSON would turn an optional number that is not finite into an absent one.
                finite(&output).and_then(|()| json(&output))
            }, else Err(unknown(call))),
            method::TANGENTS => for_analysis!(kind.as_str(), |A, Input, Output| {
                let input = duals(&read::<Input<Number>>(input)?);
                let (_, kept) = model.solve::<A>(&values::<Dual, _>(&input))?;
                json(&written(&kept.tangents(&input)?))
            }, else Err(unknown(call))),
            method::POLARS => json(&model.polars(&read(input)?)?),
            method::MINIMIZE => json(&model.minimize(&read(input)?, &mut self.link)?),
            method::STEPPER => {
                self.stepper = Some(model.stepper(&read(input)?)?);
                Ok(Value::Null)
            }
            method::STEP => {
                json(&self.stepper.as_mut().ok_or_else(|| unknown(call))?.step(&read(input)?)?)
            }
            _ => Err(unknown(call)),
        }
    }
}
