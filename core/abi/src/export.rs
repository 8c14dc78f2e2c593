//! The plugin's side of the boundary. It wraps implementations of the model traits as [`Object`]s.

use std::any::Any;
use std::sync::{Arc, Mutex};

use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate};
use bladewright_api::stepper::AeroStepper;
use bladewright_api::wire::{decode, encode};
use bladewright_api::{
    AeroModel, Analysis, CrossSection, Error, ErrorKind, FailureCriterion, Metric, Model,
    Optimizer, PolarModel, Result, Solution, StructuralModel,
};
use serde_json::Value;

use crate::object::{
    Callback, Create, Created, Descriptor, Object, Reply, from_json, method, unknown,
};

type Dispatch<M> = fn(&Arc<M>, &str, &[u64], Callback) -> Result<Reply>;

/// One exported model.
pub struct Export {
    descriptor: Descriptor,
    create: Box<dyn Fn(Value) -> Result<Reply> + Send + Sync>,
}

macro_rules! solving_kinds {
    ($($kind:ident: $model:ident),*) => {$(
        #[doc = concat!("Exports a [`", stringify!($model), "`].")]
        pub fn $kind<M: $model>(version: &str) -> Self {
            Self::new::<M>(stringify!($kind), version, |model, method, request, _| match method {
                method::SOLVE => solve(model, request, M::solve),
                _ => Err(unknown(method)),
            })
        }
    )*};
}

impl Export {
    solving_kinds!(
        section: CrossSection,
        structure: StructuralModel,
        failure: FailureCriterion,
        metric: Metric
    );

    /// Exports an [`AeroModel`].
    pub fn aero<M: AeroModel>(version: &str) -> Self {
        Self::new::<M>("aero", version, |model, method, request, _| match method {
            method::SOLVE => solve(model, request, M::solve),
            method::STEPPER => {
                Ok(Reply::new(&()).with(Mutex::new(model.stepper(&decode(request)?)?)))
            }
            _ => Err(unknown(method)),
        })
    }

    /// Exports a [`PolarModel`].
    pub fn polar<M: PolarModel>(version: &str) -> Self {
        Self::new::<M>("polar", version, |model, method, request, host| match method {
            method::POLARS => {
                // A host that does not know the call answers with an error of another kind.
                let mut check_stop = || match host(method::CHECK_STOP, &[]) {
                    Err(error) if error.kind == ErrorKind::Interrupted => Err(error),
                    _ => Ok(()),
                };
                Ok(Reply::new(&model.polars_until_stopped(&decode(request)?, &mut check_stop)?))
            }
            _ => Err(unknown(method)),
        })
    }

    /// Exports an [`Optimizer`].
    pub fn optimizer<M: Optimizer>(version: &str) -> Self {
        Self::new::<M>("optimizer", version, |model, method, request, host| match method {
            method::MINIMIZE => {
                Ok(Reply::new(&model.minimize(&decode(request)?, &mut HostEvaluator(host))?))
            }
            _ => Err(unknown(method)),
        })
    }

    fn new<M: Model>(kind: &str, version: &str, dispatch: Dispatch<M>) -> Self {
        let descriptor = Descriptor {
            kind: kind.into(),
            name: M::NAME.into(),
            version: version.into(),
            summary: M::SUMMARY.into(),
            options_schema: schemars::schema_for!(M::Options).into(),
        };
        let create = move |options| {
            let options: M::Options = serde_path_to_error::deserialize(options)
                .map_err(|error| Error::input(error.to_string()))?;
            let filled =
                serde_json::to_value(&options).map_err(|e| Error::plugin(e.to_string()))?;
            let model = Arc::new(M::new(options)?);
            let created = Created { options: filled, interface: model.interface() };
            Ok(Reply::json(&created)?.with(ModelObject { model, dispatch }))
        };
        Self { descriptor, create: Box::new(create) }
    }
}

/// The handle of a library's root object, or zero if listing its models panics.
pub fn root(models: fn() -> Vec<Export>) -> usize {
    std::panic::catch_unwind(models).map_or(0, |all| crate::raw::into_handle(Box::new(Root(all))))
}

/// A library's root object, which describes and creates its models.
struct Root(Vec<Export>);

impl Object for Root {
    fn call(&self, method: &str, request: &[u64], _: Callback) -> Result<Reply> {
        match method {
            method::DESCRIBE => {
                Reply::json(&self.0.iter().map(|export| &export.descriptor).collect::<Vec<_>>())
            }
            method::CREATE => {
                let Create { kind, name, options } = from_json(request)?;
                let wanted = |e: &&Export| e.descriptor.kind == kind && e.descriptor.name == name;
                let export = self.0.iter().find(wanted);
                (export.ok_or_else(|| Error::plugin(format!("no model `{name}`")))?.create)(options)
            }
            _ => Err(unknown(method)),
        }
    }
}

struct ModelObject<M> {
    model: Arc<M>,
    dispatch: Dispatch<M>,
}

impl<M: Model> Object for ModelObject<M> {
    fn call(&self, method: &str, request: &[u64], callback: Callback) -> Result<Reply> {
        (self.dispatch)(&self.model, method, request, callback)
    }
}

fn solve<M: Model, A: Analysis>(
    model: &Arc<M>,
    request: &[u64],
    solve: impl for<'a> Fn(&'a M, &A::Input) -> Result<Solution<'a, A>>,
) -> Result<Reply> {
    // SAFETY: the only thing that can hold this reference is the solution, which is stored with a
    // share of the model and dropped before it.
    let borrowed: &'static M = unsafe { &*Arc::as_ptr(model) };
    let solution = solve(borrowed, &decode(request)?)?;
    Ok(Reply::new(&solution.output).with(SolutionObject { solution, _model: model.clone() }))
}

/// A solution that answers calls for tangents. It keeps the model alive that the solution borrows.
struct SolutionObject<A: Analysis> {
    solution: Solution<'static, A>,
    _model: Arc<dyn Any + Send + Sync>,
}

impl<A: Analysis> Object for SolutionObject<A> {
    fn call(&self, method: &str, request: &[u64], _: Callback) -> Result<Reply> {
        match method {
            method::TANGENTS => Ok(Reply::new(&self.solution.tangents(&decode(request)?)?)),
            _ => Err(unknown(method)),
        }
    }
}

impl Object for Mutex<Box<dyn AeroStepper>> {
    fn call(&self, method: &str, request: &[u64], _: Callback) -> Result<Reply> {
        let mut stepper = self.lock().map_err(|_| Error::plugin("an earlier step panicked"))?;
        match method {
            method::STEP => Ok(Reply::new(&stepper.step(&decode(request)?)?)),
            _ => Err(unknown(method)),
        }
    }
}

/// Evaluates an optimiser's designs by calling back to the host.
struct HostEvaluator<'a>(Callback<'a>);

impl Evaluator for HostEvaluator<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        self.0(method::EVALUATE, &encode(batch))?.value()
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        self.0(method::REPORT, &encode(iterate)).map(drop)
    }
}
