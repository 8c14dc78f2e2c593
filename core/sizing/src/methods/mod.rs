//! The methods of sizing that a study can choose.

mod limits;
mod shape;

use std::fmt::Debug;

use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::{Design, Responses};
use bladewright_input::{AtKey, open_set};

use crate::inputs::SizingInputs;
use crate::problem::{SizingProblem, Trials};
use crate::sized::SizedLayers;
use crate::{continuous, plies};

#[typetag::serde(tag = "kind")]
pub trait Method: Debug + Send + Sync {
    /// Checks the table, and gives it again with its defaults filled in.
    fn resolve(&self, inputs: &SizingInputs) -> Result<Sizing>;

    fn problem<'a>(&self, inputs: &'a SizingInputs<'a>) -> Result<SizingProblem<'a>>;
}

open_set! {
    /// How each analysis finds the thickness of the spar.
    Sizing: Method {
        "limits" => limits::Limits,
        "deflection-shape" => shape::DeflectionShape,
    }
}

impl Sizing {
    /// Finds the sizes of a design, with their gradients if it has any.
    pub fn size(
        &self,
        inputs: &SizingInputs,
        design: &Design,
        responses: &mut Responses,
    ) -> Result<SizedLayers> {
        let problem = self.problem(inputs)?;
        if problem.spar.ply.is_some() && design.is_differentiated() {
            let cause = "whole plies have no derivatives; size continuously, or use a \
                         derivative-free optimiser such as `differential-evolution`";
            return Err(Error::input(cause).at_key("sizing.whole_plies"));
        }
        let trials = Trials::new(&problem, design.frozen())?;
        let found = match problem.spar.ply {
            Some(ply) => plies::solve(&trials, ply),
            None => continuous::solve(&trials, continuous::TIGHT * problem.spar.scale),
        }?;
        problem.verify(&found)?;

        let sizes = match design.is_differentiated() {
            true => continuous::differentiate(&problem, design, &found)?,
            false => found.sizes.iter().copied().map(Jet::from).collect(),
        };
        problem.warnings(design, &found).into_iter().for_each(|text| responses.warn(text));
        Ok(SizedLayers::new(&problem, &found, sizes))
    }
}
