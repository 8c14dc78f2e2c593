//! Evaluates one design: from its variables, through the [stages], to its responses.

mod analyzer;
mod assumptions;
mod catalogue;
mod checked_turbine;
mod evaluation;
mod pairings;
mod present;
mod scope;
mod stage;
pub(crate) mod stages;
mod unit_warnings;

pub(crate) use self::analyzer::Analyzer;
pub(crate) use self::assumptions::show_assumptions;
pub(crate) use self::evaluation::Evaluation;
pub(crate) use self::present::{present, result_responses};
pub(crate) use self::scope::{Need, Scope};
