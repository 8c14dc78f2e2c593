//! What every kind of model has in common: options, a declared interface, and a solution.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::data::{Data, choice, fixed_record, record};
use crate::wire::Wire;
use crate::{Dual, Result};

/// The base of every model trait.
///
/// The host calls one model from several threads at once, and owns all parallelism.
pub trait Model: Sized + Send + Sync + 'static {
    /// The name that a study uses, in kebab-case.
    const NAME: &'static str;
    /// One line for `plugins list`.
    const SUMMARY: &'static str;

    /// The model's keys in a study, in the study's units (degrees, rpm). Doc comments become the
    /// help that `plugins info` shows. Use `#[serde(default, deny_unknown_fields)]`.
    type Options: Serialize + DeserializeOwned + JsonSchema;

    /// Checks the options and makes the model.
    fn new(options: Self::Options) -> Result<Self>;

    /// What the model offers and needs with these options.
    fn interface(&self) -> Interface {
        Interface::default()
    }
}

/// The options of a model that has none.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NoOptions {}

/// The words of [`Interface::provides`] and [`Interface::requires`].
pub mod capability {
    /// Provided by a model whose solutions answer tangents. Without it the host takes differences.
    pub const TANGENTS: &str = "tangents";
    /// Provided by an aerodynamic model that honours the deformation of an operating point.
    pub const DEFORMATION: &str = "deformation";
    /// Provided by an aerodynamic model that honours the disturbance of an operating point.
    pub const DISTURBANCE: &str = "disturbance";
    /// Provided by an aerodynamic model that has a time stepper.
    pub const TIME_STEPS: &str = "time-steps";
    /// Provided by a structural model that stays valid at large deflections.
    pub const LARGE_DEFLECTION: &str = "large-deflection";
    /// Provided by a section model that can work from an outline, layers and webs.
    pub const LAYUP: &str = "layup";
    /// Provided by a section model that can work from a mesh.
    pub const MESH: &str = "mesh";
    /// Provided by a section model that needs only an outline and its own options.
    pub const PARAMETRIC: &str = "parametric";
    /// Provided by a section model that recovers stresses; required by a metric that reads them.
    pub const STRESS_POINTS: &str = "stress-points";
    /// Provided by a section model that describes its panels; required by a metric that reads them.
    pub const PANELS: &str = "panels";
    /// Required by a metric that reads the power curve and the flow along the blade.
    pub const OPERATION: &str = "operation";
    /// Required by a metric that reads the sections.
    pub const SECTIONS: &str = "sections";
    /// Required by a metric that reads the load cases and their section forces.
    pub const LOAD_CASES: &str = "load-cases";
    /// Required by a metric that compares with the input blade.
    pub const BASELINE: &str = "baseline";
    /// Required by an optimiser that asks for Jacobians.
    pub const GRADIENTS: &str = "gradients";
    /// Provided by an optimiser that handles integer and categorical variables.
    pub const DISCRETE_VARIABLES: &str = "discrete-variables";
}

fixed_record! {
    /// What a model offers and needs. An impossible pairing is refused before the run.
    pub struct Interface {
        /// Words from [`capability`].
        pub provides: Vec<String>,
        /// Words from [`capability`].
        pub requires: Vec<String>,
        /// The model's own parameters, which a study can make design variables.
        pub parameters: Vec<Parameter>,
        /// The responses that the model adds, in the order of its outputs.
        pub responses: Vec<ResponseInfo>,
        /// The host's responses that a metric reads, such as `aep`.
        pub uses: Vec<String>,
    }
}

impl Interface {
    /// An interface that provides these capabilities.
    pub fn providing(capabilities: &[&str]) -> Self {
        let provides = capabilities.iter().map(ToString::to_string).collect();
        Self { provides, ..Self::default() }
    }

    /// Adds required capabilities.
    #[must_use]
    pub fn requiring(mut self, capabilities: &[&str]) -> Self {
        self.requires.extend(capabilities.iter().map(ToString::to_string));
        self
    }

    /// Whether the model provides a capability.
    pub fn offers(&self, capability: &str) -> bool {
        self.provides.iter().any(|word| word == capability)
    }

    /// Whether the model requires a capability.
    pub fn needs(&self, capability: &str) -> bool {
        self.requires.iter().any(|word| word == capability)
    }
}

fixed_record! {
    /// A model's own scalar or spanwise parameter.
    ///
    /// Its current values arrive in the `parameters` of each input, in the declared order and unit.
    /// The option of the same name must accept a number, and for a spanwise parameter a table
    /// `{ span, values }`: that is how an optimised value is written back to the study.
    pub struct Parameter {
        /// The name, as in the target `models.section.NAME`.
        pub name: String,
        /// The unit, as a study writes it.
        pub unit: String,
        /// The span fractions of `values`; empty for a scalar.
        pub span: Vec<f64>,
        /// The starting values; one for a scalar.
        pub values: Vec<f64>,
    }
}

fixed_record! {
    /// The declaration of a response.
    pub struct ResponseInfo {
        /// The name that objectives and constraints use, in snake_case.
        pub name: String,
        /// The unit, as results show it; empty for a pure number.
        pub unit: String,
        /// One line on its meaning.
        pub description: String,
        /// Whether it is a number, a list, or the largest or the least of its parts.
        pub shape: ResponseShape,
    }
}

choice! {
    /// What the values and the parts of a [`Response`] are.
    pub enum ResponseShape {
        /// Not stated. One value is then a number, several are a list, and parts are those of a
        /// maximum.
        Unstated,
        /// One number.
        Number,
        /// A list, which results show as one even if it has a single entry.
        List,
        /// The largest of its parts. An upper limit is put on each part.
        Maximum,
        /// The least of its parts. A lower limit is put on each part.
        Minimum,
        /// A maximum with one part for each section and load case of the metric's input: first
        /// those of the root section, in the order of the load cases. Sizing can act on it.
        MaximumBySectionAndLoadCase,
    }
}

impl ResponseInfo {
    /// Declares a response.
    pub fn new(name: &str, unit: &str, description: &str) -> Self {
        let shape = ResponseShape::Unstated;
        Self { name: name.into(), unit: unit.into(), description: description.into(), shape }
    }

    /// States its shape.
    #[must_use]
    pub fn shaped(self, shape: ResponseShape) -> Self {
        Self { shape, ..self }
    }
}

record! {
    /// A named result that can be an objective or a constraint.
    pub struct Response<T> {
        /// The declared name.
        pub name: String,
        /// The value, or the values of a list, in the declared unit. Empty where it could not be
        /// computed; a note must then say why.
        pub values: Vec<T>,
        /// For a maximum or a minimum, the smooth parts that it is the largest or the least of. A
        /// limit is put on each of them. Their number must not depend on the design.
        pub parts: Vec<T>,
        /// Where each part is, such as "span 0.31, spar_cap". May be left empty.
        pub places: Vec<String>,
    }
}

impl<T> Response<T> {
    /// A response of one number.
    pub fn scalar(name: &str, value: T) -> Self {
        Self { name: name.into(), values: vec![value], parts: Vec::new(), places: Vec::new() }
    }
}

/// Names the input and output of one differentiable kind of model.
pub trait Analysis: 'static {
    /// What the model is given.
    type Input: Data<f64, With<Dual> = Self::DualInput> + Wire + Send + Sync;
    /// What it returns.
    type Output: Data<f64, With<Dual> = Self::DualOutput> + Wire + Send + Sync;
    /// The input with tangents.
    type DualInput: Data<Dual, With<f64> = Self::Input> + Wire + Send + Sync;
    /// The output with tangents.
    type DualOutput: Data<Dual, With<f64> = Self::Output> + Wire + Send + Sync;
}

macro_rules! analysis {
    ($(#[$meta:meta])* $name:ident: $input:ident => $output:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl $crate::Analysis for $name {
            type Input = $input;
            type Output = $output;
            type DualInput = $input<$crate::Dual>;
            type DualOutput = $output<$crate::Dual>;
        }
    };
}
pub(crate) use analysis;

type TangentMap<'a, A> = Box<
    dyn Fn(&<A as Analysis>::DualInput) -> Result<<A as Analysis>::DualOutput> + Send + Sync + 'a,
>;

/// A model's output, with whatever it kept to answer tangents at that solution.
pub struct Solution<'a, A: Analysis> {
    /// The output.
    pub output: A::Output,
    tangents: Option<TangentMap<'a, A>>,
}

impl<'a, A: Analysis> Solution<'a, A> {
    /// A solution without derivatives.
    pub fn new(output: A::Output) -> Self {
        Self { output, tangents: None }
    }

    /// Adds derivatives. `map` is given the solved input again, now with tangents, any number of
    /// times and from any thread. It returns an output of the same shape, of which the host reads
    /// only the tangents. It should reuse the roots and factorisations of the solve.
    #[must_use]
    pub fn with_tangents(
        mut self,
        map: impl Fn(&A::DualInput) -> Result<A::DualOutput> + Send + Sync + 'a,
    ) -> Self {
        self.tangents = Some(Box::new(map));
        self
    }

    /// The output's tangents for those of the input.
    pub fn tangents(&self, input: &A::DualInput) -> Result<A::DualOutput> {
        match &self.tangents {
            Some(map) => map(input),
            None => Err(crate::Error::plugin("the solution has no tangents")),
        }
    }
}
