//! The studies that are embedded in the program.

use bladewright_api::{Error, Result};
use bladewright_turbine::suggestion;

/// An embedded study.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The name, as in `example:NAME`.
    pub name: &'static str,
    /// One line on what it does.
    pub summary: &'static str,
    /// The commented study file.
    pub study: &'static str,
}

/// An example whose study is these files of this folder, joined.
macro_rules! example {
    ($name:literal $(+ $more:literal)?: $summary:literal) => {
        Example {
            name: $name,
            summary: $summary,
            study: concat!(
                include_str!(concat!($name, ".toml")),
                $(include_str!(concat!($more, ".toml")))?
            ),
        }
    };
}

/// Every embedded study.
pub const EXAMPLES: &[Example] = &[
    example!("nrel5mw" + "nrel5mw-turbine": "NREL 5 MW: more energy from a lighter blade"),
    example!("bladeopt": "BladeOpt: energy against mass with elliptical sections, by SLP"),
    example!("bend-twist-sandwich": "A sandwich cantilever whose fibres make it twist"),
    example!("urban-5kw": "A small stall-regulated rotor for one site"),
    example!("windpact": "WindPACT 1.5 MW: power, cost and noise by desirability"),
    example!("bemcor-optimum": "The rotor of most power, with and without wake corrections"),
    example!("low-fatigue" + "nrel5mw-turbine": "NREL 5 MW with less fatigue, in stages"),
];

impl Example {
    /// The example of this name, with or without `example:` before it.
    pub fn find(name: &str) -> Result<&'static Self> {
        let name = name.strip_prefix("example:").unwrap_or(name);
        EXAMPLES.iter().find(|example| example.name == name).ok_or_else(|| {
            let names: Vec<_> = EXAMPLES.iter().map(|example| example.name).collect();
            let hint = suggestion(name, names.iter().copied());
            Error::input(format!(
                "there is no example `{name}`{hint}\nexamples: {}",
                names.join(", ")
            ))
        })
    }
}
