//! A quantity along the span.

use bladewright_api::math::pchip;

/// Values at ascending spans, interpolated by a monotone piecewise cubic (PCHIP).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    /// The spans.
    pub span: Vec<f64>,
    /// The value at each.
    pub values: Vec<f64>,
}

impl Curve {
    /// The same value from root to tip.
    pub fn constant(value: f64) -> Self {
        Self { span: vec![0.0, 1.0], values: vec![value; 2] }
    }

    /// The values of a function at ascending spans.
    pub fn sampled(span: Vec<f64>, value: impl Fn(f64) -> f64) -> Self {
        Self { values: span.iter().map(|&s| value(s)).collect(), span }
    }

    /// The curve with each value changed by a function.
    #[must_use]
    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self { span: self.span.clone(), values: self.values.iter().map(|&x| change(x)).collect() }
    }

    /// The largest magnitude of its values.
    pub fn magnitude(&self) -> f64 {
        self.values.iter().fold(0.0, |top, x| x.abs().max(top))
    }

    /// Whether the quantity was not given.
    pub fn is_empty(&self) -> bool {
        self.span.is_empty()
    }

    /// Whether a span lies between the first and the last given one.
    pub fn covers(&self, span: f64) -> bool {
        let ends = self.span.first().zip(self.span.last());
        ends.is_some_and(|(first, last)| (first - 1e-9..=last + 1e-9).contains(&span))
    }

    /// The value at a span. Beyond its ends the curve is constant, and an empty curve is zero.
    pub fn at(&self, span: f64) -> f64 {
        match self.span.last().zip(self.values.last()) {
            None => 0.0,
            // The cubic would leave a rounding residue where a layer tapers to nothing.
            Some((&last, &value)) if span >= last => value,
            Some(_) => pchip(&self.span, &self.values, span),
        }
    }
}
