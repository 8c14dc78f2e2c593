//! Turns an evaluated design into the responses, tables and figures of a result.

use bladewright_api::ResponseShape;
use bladewright_autodiff::plain;
use bladewright_design::{Design, Responses};
use bladewright_report::{Outcome, Quantity};
use indexmap::IndexMap;

use super::analyzer::Analyzer;
use super::evaluation::Evaluation;
use super::scope::Scope;
use super::stage::Context;
use super::stages::in_result_order;

/// Adds an evaluation's responses and warnings to a result, and has each stage show its output.
pub(crate) fn present(
    analyzer: &Analyzer,
    design: &Design,
    evaluation: &Evaluation,
    outcome: &mut Outcome,
) {
    let responses = evaluation.responses();
    for (name, value) in result_responses(analyzer, &responses) {
        let info = analyzer.catalogue.describe(&name).unwrap_or_default();
        outcome.respond(&name, &info.unit, value);
        outcome.descriptions.insert(name, info.description);
    }
    responses.warnings().for_each(|warning| outcome.warn(warning));
    let context = Context { analyzer, design, scope: &Scope::default(), inputs: evaluation };
    in_result_order().for_each(|entry| (entry.present)(&context, outcome));
}

/// The values of responses in the order of the catalogue. Named members come last.
pub(crate) fn result_responses(
    analyzer: &Analyzer,
    responses: &Responses,
) -> IndexMap<String, Quantity> {
    let catalogue = &analyzer.catalogue;
    let rank = |name: &str| catalogue.listed().position(|own| own.info.name == name);
    let mut sorted: Vec<_> = responses.all().collect();
    sorted.sort_by_key(|response| rank(&response.name).unwrap_or(usize::MAX));
    let quantities = sorted.into_iter().map(|response| {
        let shape = catalogue.describe(&response.name).unwrap_or_default().shape;
        let value = match plain(&response.values)[..] {
            [one] if shape != ResponseShape::List => Quantity::Scalar(one),
            ref list => Quantity::List(list.into()),
        };
        (response.name.clone(), value)
    });
    quantities.collect()
}
