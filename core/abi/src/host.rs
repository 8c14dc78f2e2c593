//! The host's side: finds the models of a library and calls them. Not part of the plugin SDK.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use bladewright_api::aero::AeroInput;
use bladewright_api::optimizer::{Evaluator, Optimum, Problem};
use bladewright_api::polar::{PolarRequest, PolarSweeps};
use bladewright_api::stepper::{AeroStepper, StepLoads, TimeStep};
use bladewright_api::wire::{decode, encode};
use bladewright_api::{Analysis, Error, Interface, Result};
use serde_json::Value;

use crate::library;
pub use crate::object::Descriptor;
use crate::object::{Create, Created, Object, Reply, from_json, method, to_json, unknown};

/// A model that is available but not yet configured.
#[derive(Clone)]
pub struct Provider {
    /// The model's kind, name, version and options.
    pub descriptor: Descriptor,
    /// The file that it came from; `None` if it is linked into the program.
    pub path: Option<PathBuf>,
    /// The SHA-256 of that file, once it is known. The models of one loading share it.
    pub digest: Arc<OnceLock<String>>,
    /// The root object of its library.
    pub root: Arc<dyn Object>,
}

impl Provider {
    /// The models that are linked into the program.
    pub fn linked() -> Result<Vec<Self>> {
        let libraries = library::linked().map(|root| Self::list(root?, None));
        Ok(libraries.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The models of a dynamic library.
    pub fn load(path: &Path) -> Result<Vec<Self>> {
        Self::open(path).map_err(|error| error.at(path.display()))
    }

    /// The same, for a caller that names the library in an error itself.
    #[doc(hidden)]
    pub fn open(path: &Path) -> Result<Vec<Self>> {
        library::open(path).and_then(|root| Self::list(root, Some(path)))
    }

    /// The models of a root object.
    pub fn list(root: Box<dyn Object>, path: Option<&Path>) -> Result<Vec<Self>> {
        let descriptors: Vec<Descriptor> = from_json(&root.ask(method::DESCRIBE, &[])?.words)?;
        let (root, path) = (Arc::<dyn Object>::from(root), path.map(Path::to_owned));
        let digest = Arc::<OnceLock<String>>::default();
        let provider = |descriptor| Self {
            descriptor,
            path: path.clone(),
            digest: digest.clone(),
            root: root.clone(),
        };
        Ok(descriptors.into_iter().map(provider).collect())
    }

    /// Makes the model with these options.
    pub fn create(&self, options: Value) -> Result<Instance> {
        let Descriptor { kind, name, .. } = self.descriptor.clone();
        let reply = self.root.ask(method::CREATE, &to_json(&Create { kind, name, options })?)?;
        let Created { options, interface } = from_json(&reply.words)?;
        let object = reply.object.ok_or_else(|| Error::plugin("it created no model"))?;
        Ok(Instance { options, interface, object })
    }
}

/// A configured model. Its outputs are not checked here.
pub struct Instance {
    /// Its options with every default filled in.
    pub options: Value,
    /// The capabilities, parameters and responses that it declares.
    pub interface: Interface,
    object: Box<dyn Object>,
}

impl Instance {
    /// Runs the analysis `A`. Returns the output, and a handle from which tangents can be computed.
    pub fn solve<A: Analysis>(&self, input: &A::Input) -> Result<(A::Output, Kept<A>)> {
        let reply = self.object.ask(method::SOLVE, &encode(input))?;
        Ok((reply.value()?, Kept(reply.object, PhantomData)))
    }

    /// Asks a polar model for an airfoil's polars.
    pub fn polars(&self, request: &PolarRequest) -> Result<PolarSweeps> {
        self.polars_until_stopped(request, &|| Ok(()))
    }

    /// The same, and lets the model call `check_stop` while it works.
    pub fn polars_until_stopped(
        &self,
        request: &PolarRequest,
        check_stop: &dyn Fn() -> Result<()>,
    ) -> Result<PolarSweeps> {
        let mut serve = |method: &str, _: &[u64]| match method {
            method::CHECK_STOP => check_stop().map(|()| Reply::new(&())),
            _ => Err(unknown(method)),
        };
        self.object.call(method::POLARS, &encode(request), &mut serve)?.value()
    }

    /// Starts an unsteady run with an aerodynamic model.
    pub fn stepper(&self, input: &AeroInput) -> Result<Box<dyn AeroStepper>> {
        let stepper = self.object.ask(method::STEPPER, &encode(input))?.object;
        Ok(Box::new(stepper.ok_or_else(|| Error::plugin("it created no stepper"))?))
    }

    /// Runs an optimiser.
    pub fn minimize(&self, problem: &Problem, evaluator: &mut dyn Evaluator) -> Result<Optimum> {
        let mut serve = |method: &str, request: &[u64]| match method {
            method::EVALUATE => Ok(Reply::new(&evaluator.evaluate(&decode(request)?)?)),
            method::REPORT => Ok(Reply::new(&evaluator.report(&decode(request)?)?)),
            _ => Err(unknown(method)),
        };
        self.object.call(method::MINIMIZE, &encode(problem), &mut serve)?.value()
    }
}

/// A handle to the solution that a model keeps after a solve, in order to compute its tangents.
pub struct Kept<A>(Option<Box<dyn Object>>, PhantomData<fn(A)>);

impl<A: Analysis> Kept<A> {
    /// The tangents of the output, given the solved input with tangents on its numbers.
    pub fn tangents(&self, input: &A::DualInput) -> Result<A::DualOutput> {
        let solution = self.0.as_ref().ok_or_else(|| unknown(method::TANGENTS))?;
        solution.ask(method::TANGENTS, &encode(input))?.value()
    }
}

impl AeroStepper for Box<dyn Object> {
    fn step(&mut self, step: &TimeStep) -> Result<StepLoads> {
        self.ask(method::STEP, &encode(step))?.value()
    }
}
