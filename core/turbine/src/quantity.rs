//! The curves of a blade that a design can change.

use crate::{Blade, Curve};

/// One curve of a blade. Indices are into its layers or webs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// The reference axis along `z`.
    Length,
    /// The prebend.
    Prebend,
    /// The sweep.
    Sweep,
    /// The chord.
    Chord,
    /// The twist.
    Twist,
    /// Thickness over chord.
    Thickness,
    /// How far the reference axis lies behind the leading edge, over the chord.
    PitchAxis,
    /// A layer's thickness.
    LayerThickness(usize),
    /// A layer's fibre angle.
    FibreAngle(usize),
    /// A layer's width.
    LayerWidth(usize),
    /// A layer's offset from the reference axis.
    LayerOffset(usize),
    /// A web's offset from the reference axis.
    WebOffset(usize),
}

macro_rules! curve_of {
    ($blade:ident, $quantity:ident, $($borrow:tt)+) => {
        match $quantity {
            Quantity::Length => $($borrow)+ $blade.length,
            Quantity::Prebend => $($borrow)+ $blade.prebend,
            Quantity::Sweep => $($borrow)+ $blade.sweep,
            Quantity::Chord => $($borrow)+ $blade.chord,
            Quantity::Twist => $($borrow)+ $blade.twist,
            Quantity::Thickness => $($borrow)+ $blade.thickness,
            Quantity::PitchAxis => $($borrow)+ $blade.pitch_axis,
            Quantity::LayerThickness(i) => $($borrow)+ $blade.layers[i].thickness,
            Quantity::FibreAngle(i) => $($borrow)+ $blade.layers[i].fibre_angle,
            Quantity::LayerWidth(i) => $($borrow)+ $blade.layers[i].width,
            Quantity::LayerOffset(i) => $($borrow)+ $blade.layers[i].offset,
            Quantity::WebOffset(i) => $($borrow)+ $blade.webs[i].offset,
        }
    };
}

impl Blade {
    /// The curve of a quantity.
    pub fn curve(&self, quantity: Quantity) -> &Curve {
        curve_of!(self, quantity, &)
    }

    /// The curve of a quantity, as a mutable reference.
    pub fn curve_mut(&mut self, quantity: Quantity) -> &mut Curve {
        curve_of!(self, quantity, &mut)
    }
}
