//! The options that both noise models have: the wind, the part of the blade and the observer.

use bladewright_api::{Error, Result};

use crate::options::{positive, within};

/// The checked values of the options in [`noise_options`].
pub struct Conditions {
    pub wind_speed: Option<f64>,
    pub span: [f64; 2],
    pub observer: Option<[f64; 3]>,
    pub turbulence_intensity: Option<f64>,
    pub turbulence_length: f64,
}

impl Conditions {
    pub fn checked(self) -> Result<Self> {
        positive("wind_speed", self.wind_speed)?;
        within("turbulence_intensity", self.turbulence_intensity, [0.0, 1.0])?;
        positive("turbulence_length", self.turbulence_length)?;
        let [from, to] = self.span;
        if !(0.0 <= from && from < to && to <= 1.0) {
            let rule = "the option `span` must ascend within 0 to 1";
            return Err(Error::input(format!("{rule}, but is [{from}, {to}]")));
        }
        for coordinate in self.observer.into_iter().flatten() {
            within("observer", coordinate, [-1e6, 1e6])?;
        }
        Ok(self)
    }
}

/// Defines a noise model's `Options`: the shared keys, then its own with their defaults. It is a
/// macro because serde cannot refuse unknown keys beside a flattened struct.
macro_rules! noise_options {
    ($(#[$doc:meta])* { $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct Options {
            /// The wind speed at hub height, m/s. By default the rated one.
            wind_speed: Option<f64>,
            /// The part of the span that is counted. By default all but the round root.
            span: [f64; 2],
            /// Where `sound_pressure` is heard, m: downwind, sideways and up from the ground below
            /// the hub. By default on the ground, hub height plus rotor radius downwind.
            observer: Option<[f64; 3]>,
            /// The turbulence intensity at that wind speed. By default the site's normal turbulence.
            turbulence_intensity: Option<f64>,
            /// The length scale of the turbulence, m.
            turbulence_length: f64,
            $($(#[$field_doc])* $field: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self {
                    wind_speed: None,
                    span: [0.2, 1.0],
                    observer: None,
                    turbulence_intensity: None,
                    turbulence_length: 150.0,
                    $($field: $default,)*
                }
            }
        }

        impl Options {
            fn conditions(&self) -> Result<Conditions> {
                let Self { wind_speed, span, observer, turbulence_intensity, turbulence_length, .. } = *self;
                Conditions { wind_speed, span, observer, turbulence_intensity, turbulence_length }.checked()
            }
        }
    };
}
pub(super) use noise_options;
