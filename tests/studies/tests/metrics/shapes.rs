//! A third party's metric declares the shapes of its responses, whatever their names suggest.

use bladewright_api::metric::{MetricInput, MetricOutput, Metrics};
use bladewright_api::{
    Interface, Metric, Model, NoOptions, Real, Response, ResponseInfo, ResponseShape, Result,
    Solution, capability, make,
};
use bladewright_report::{Quantity, Status};
use bladewright_study_tests::*;

struct Chords;

impl Model for Chords {
    const NAME: &'static str = "chords";
    const SUMMARY: &'static str = "The chord, in responses of several shapes";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        let mut interface = Interface::providing(&[capability::TANGENTS]);
        let shapes = [
            ("narrowest", ResponseShape::Minimum),
            ("root_chords", ResponseShape::List),
            ("chord_frequencies", ResponseShape::Number),
        ];
        let declare = |(name, shape)| ResponseInfo::new(name, "m", "A chord").shaped(shape);
        interface.responses = shapes.map(declare).into();
        interface
    }
}

impl Metric for Chords {
    fn solve(&self, input: &MetricInput) -> Result<Solution<'_, Metrics>> {
        Ok(Solution::new(chords(input)).with_tangents(|input| Ok(chords(input))))
    }
}

fn chords<T: Real>(input: &MetricInput<T>) -> MetricOutput<T> {
    let parts: Vec<T> = input.rotor.stations.iter().map(|station| station.chord).collect();
    let (root, mut least) = (parts[0], parts[0]);
    for &chord in &parts {
        least = least.min(chord);
    }
    let mut narrowest = Response::scalar("narrowest", least);
    narrowest.places = (0..parts.len()).map(|i| format!("station {i}")).collect();
    narrowest.parts = parts;
    let others = ["root_chords", "chord_frequencies"].map(|name| Response::scalar(name, root));
    make!(MetricOutput { responses: [narrowest].into_iter().chain(others).collect() })
}

bladewright_abi::export_plugin!(metric: Chords);

const METRIC: &str = "models.metrics=['chords']";

#[test]
fn a_list_of_one_stays_a_list_and_a_number_stays_a_number() {
    let run = runner().analyze(&example("nrel5mw", &[METRIC, "analysis.properties=none"])).unwrap();
    assert!(matches!(run.outcome.responses["root_chords"], Quantity::List(_)));
    assert!(matches!(run.outcome.responses["chord_frequencies"], Quantity::Scalar(_)));
}

#[test]
fn a_lower_limit_on_a_minimum_holds_each_of_its_parts() {
    let problem = r#"optimize={
        objective = { terms = { surface_area = 1.0 } },
        variables = [{ target = "chord", points = 3, span = [0.6, 1.0], scale = [0.5, 2.0] }],
        constraints = [{ response = "narrowest", min = 2.0 }] }"#;
    let run =
        runner().optimize(&example("nrel5mw", &[METRIC, "analysis.sections=8", problem])).unwrap();
    assert_eq!(run.outcome.status, Status::Converged);
    assert!((scalar(&run, "narrowest") - 2.0).abs() < 1e-4);
    let places = labels(&run, "constraints", "where");
    assert!(places[0].starts_with("station"), "{:?}", run.outcome.tables["constraints"]);
}
