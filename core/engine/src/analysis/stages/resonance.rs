//! The bending frequencies in multiples of the highest rotor frequency, so that 3 is 3P.

use bladewright_api::ResponseShape::List;
use bladewright_api::Result;
use bladewright_design::Responses;

use super::beam::{BeamStage, MODES};
use super::power_curve::TO_RATED;
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct ResonanceStage;

/// Each list of frequencies, and the list of its ratios.
const RATIOS: [(&str, &str); 2] =
    [("flap_frequencies", "flap_frequency_ratios"), ("edge_frequencies", "edge_frequency_ratios")];

impl Stage for ResonanceStage {
    type Output = ();

    const CHAPTER: Chapter = Chapter::Structure;

    #[rustfmt::skip]
    fn responses(_: &Analyzer) -> Vec<Declaration> {
        declare(Need::of::<Self>(), &[
            (RATIOS[0].1, "", List, "Flapwise frequencies at rest over the highest rotor frequency"),
            (RATIOS[1].1, "", List, "Edgewise frequencies at rest over the highest rotor frequency"),
        ])
    }

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![MODES, TO_RATED]
    }

    fn run(Context { inputs, .. }: &Context, responses: &mut Responses) -> Result<Option<()>> {
        let speed = inputs.get::<BeamStage>().and(inputs.response("max_rotor_speed"));
        let Some(rotor_frequency) = speed.map(|rpm| rpm.values[0].scaled(1.0 / 60.0)) else {
            return Ok(None);
        };
        if rotor_frequency.value <= 0.0 {
            let cause = "the rotor never turns, so there are no frequency ratios";
            responses.warn_of_absence(&RATIOS.map(|pair| pair.1), cause);
            return Ok(None);
        }
        for (frequencies, ratios) in RATIOS {
            let own = inputs.response(frequencies).into_iter().flat_map(|own| &own.values);
            responses.add_list(ratios, own.map(|own| own.over(&rotor_frequency)).collect());
        }
        Ok(Some(()))
    }
}
