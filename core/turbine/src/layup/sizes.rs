//! The values of a blade's curves at one span, which are all that its cross-section depends on.

use bladewright_api::impl_data;

use crate::{Blade, Quantity};

/// A blade's curves at one span, in the units of the description.
#[derive(Clone, Debug, PartialEq)]
pub struct Sizes<T = f64> {
    /// The chord, m.
    pub chord: T,
    /// The twist, deg.
    pub twist: T,
    /// Thickness over chord.
    pub thickness: T,
    /// How far the reference axis lies behind the leading edge, over the chord.
    pub pitch_axis: T,
    /// The sizes of each layer.
    pub layers: Vec<LayerSizes<T>>,
    /// The offset of each web, m.
    pub web_offsets: Vec<T>,
}
impl_data!(Sizes { chord, twist, thickness, pitch_axis, layers, web_offsets });

/// A layer's curves at one span.
#[derive(Clone, Debug, PartialEq)]
pub struct LayerSizes<T = f64> {
    /// The thickness, m; zero where the layer is absent.
    pub thickness: T,
    /// The fibre angle, deg.
    pub fibre_angle: T,
    /// The width, m.
    pub width: T,
    /// The offset, m.
    pub offset: T,
}
impl_data!(LayerSizes { thickness, fibre_angle, width, offset });

impl Blade {
    /// The sizes at a span.
    pub fn sizes(&self, span: f64) -> Sizes {
        self.sizes_with(span, |_, value| value)
    }

    /// The sizes of a design at a span. `design` is given each quantity with the blade's own value,
    /// and returns the value to use.
    pub fn sizes_with<T: From<f64>>(
        &self,
        span: f64,
        design: impl Fn(Quantity, f64) -> T,
    ) -> Sizes<T> {
        let size = |quantity| design(quantity, self.curve(quantity).at(span));
        let layer = |i: usize| LayerSizes {
            thickness: match self.layers[i].thickness.covers(span) {
                true => size(Quantity::LayerThickness(i)),
                false => T::from(0.0),
            },
            fibre_angle: size(Quantity::FibreAngle(i)),
            width: size(Quantity::LayerWidth(i)),
            offset: size(Quantity::LayerOffset(i)),
        };
        Sizes {
            chord: size(Quantity::Chord),
            twist: size(Quantity::Twist),
            thickness: size(Quantity::Thickness),
            pitch_axis: size(Quantity::PitchAxis),
            layers: (0..self.layers.len()).map(layer).collect(),
            web_offsets: (0..self.webs.len()).map(|i| size(Quantity::WebOffset(i))).collect(),
        }
    }
}
