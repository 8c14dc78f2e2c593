//! One design: the blade that some values of the variables make.

use std::sync::Arc;

use bladewright_api::Parameter;
use bladewright_autodiff::{Jet, frozen};
use bladewright_models::Role;
use bladewright_turbine::{Blade, Curve, Quantity, Turbine};

use crate::group::Group;
use crate::spans::{list_places, merge_spans};
use crate::target::{Target, parameter_curve};

/// One point of a design space. Every quantity that variables can change is read through it.
#[derive(Clone, Default)]
pub struct Design<'a> {
    groups: &'a [Group],
    pub(crate) variables: Vec<Jet>,
    sized: Option<Arc<SizedValues>>,
}

/// The values that sizing gives some targets at some sections. They take the place of what the
/// variables make there.
pub struct SizedValues {
    pub targets: Vec<Target>,
    pub spans: Vec<f64>,
    pub values: Vec<Jet>,
}

impl SizedValues {
    pub fn at(&self, target: Target, span: f64) -> Option<&Jet> {
        let spans = if self.targets.contains(&target) { &self.spans[..] } else { &[] };
        spans.iter().position(|own| (own - span).abs() < 1e-12).map(|i| &self.values[i])
    }
}

impl<'a> Design<'a> {
    pub(crate) fn new(groups: &'a [Group], variables: Vec<Jet>) -> Self {
        Self { groups, variables, sized: None }
    }

    /// The input blade.
    pub fn input() -> Self {
        Self::default()
    }

    /// Whether derivatives are being taken.
    pub fn is_differentiated(&self) -> bool {
        self.variables.iter().any(|x| !x.is_constant())
    }

    /// The same design, giving values only.
    pub fn frozen(&self) -> Self {
        Self::new(self.groups, frozen(&self.variables))
    }

    /// The same design with the values that sizing found.
    pub fn sized(&self, values: Arc<SizedValues>) -> Self {
        Self { sized: Some(values), ..self.clone() }
    }

    /// Whether any variable acts on a target.
    pub fn changes(&self, target: Target) -> bool {
        self.acting_on(target).next().is_some()
    }

    fn acting_on(&self, target: Target) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(move |group| group.targets.contains(&target))
    }

    /// The value of a target at a span, where the input has the value `base`.
    pub fn at(&self, target: Target, span: f64, base: f64) -> Jet {
        if let Some(size) = self.sized.as_ref().and_then(|sized| sized.at(target, span)) {
            return size.clone();
        }
        self.acting_on(target)
            .fold(base.into(), |value, group| group.apply(&self.variables, span, value))
    }

    /// A curve of the blade at a span.
    pub fn blade(&self, blade: &Blade, quantity: Quantity, span: f64) -> Jet {
        let (curve, target) = (blade.curve(quantity), Target::Blade(quantity));
        if quantity != Quantity::Length || !self.changes(target) {
            return self.at(target, span, curve.at(span));
        }
        // Length variables stretch each piece of the axis, so that stations keep their order.
        const PIECES: u32 = 200;
        let total = curve.at(1.0);
        let pieces = (0..PIECES).map(|i| [i, i + 1].map(|end| f64::from(end) / f64::from(PIECES)));
        let stretched = pieces.take_while(|[start, _]| *start < span).map(|[start, end]| {
            let share = (curve.at(end.min(span)) - curve.at(start)) / total;
            (share, self.at(target, 0.5 * (start + end), total))
        });
        let stretched: Vec<_> = stretched.collect();
        Jet::sum(stretched.iter().map(|(share, length)| (*share, length))).shifted(curve.at(0.0))
    }

    /// The values of a target that is a number or a list, where the input has `values`.
    pub fn list(&self, target: Target, values: Vec<f64>) -> Vec<Jet> {
        let places = list_places(values.len());
        places.into_iter().zip(values).map(|(at, base)| self.at(target, at, base)).collect()
    }

    /// A model's parameters: one value for a scalar, and one at each of `spans` for the others.
    pub fn parameters(&self, role: Role, declared: &[Parameter], spans: &[f64]) -> Vec<Vec<Jet>> {
        let values = |(index, parameter): (usize, &Parameter)| {
            let spans = if parameter.span.is_empty() { &[0.0] } else { spans };
            let curve = parameter_curve(parameter);
            spans
                .iter()
                .map(|&at| self.at(Target::Parameter(role, index), at, curve.at(at)))
                .collect()
        };
        declared.iter().enumerate().map(values).collect()
    }

    /// The turbine with this design's airfoils, or `None` if they are not variables.
    pub fn with_airfoils(&self, turbine: &Turbine) -> Option<Turbine> {
        self.changes(Target::Airfoils).then(|| {
            let mut chosen = turbine.clone();
            let blade = &mut chosen.blade;
            for place in &mut blade.airfoils {
                place.airfoil =
                    self.at(Target::Airfoils, place.span, place.airfoil as f64).value as usize;
            }
            let thickness = |place: &bladewright_turbine::airfoil::AirfoilPosition| {
                let own = turbine.airfoils[place.airfoil].thickness;
                (place.span, own.unwrap_or(turbine.blade.thickness.at(place.span)))
            };
            let mut points: Vec<_> = blade.airfoils.iter().map(thickness).collect();
            points.dedup_by_key(|point| point.0);
            let (span, values) = points.into_iter().unzip();
            blade.thickness = Curve { span, values };
            chosen
        })
    }

    /// The turbine of this design. Its changed curves pass exactly through their values at `spans`,
    /// so that analysing it on the same stations gives the same responses.
    pub fn turbine(&self, input: &Turbine, spans: &[f64]) -> Turbine {
        let base = self.with_airfoils(input).unwrap_or_else(|| input.clone());
        let mut turbine = base.clone();
        // windIO holds the pitch axis in metres, so it comes back exactly only at its own points.
        let axis =
            (!base.blade.pitch_axis.is_empty()).then_some(Target::Blade(Quantity::PitchAxis));
        for target in self.groups.iter().flat_map(|group| &group.targets).chain(&axis) {
            let Target::Blade(quantity) = *target else { continue };
            let curve = base.blade.curve(quantity);
            let exists = |span: &f64| {
                !matches!(quantity, Quantity::LayerThickness(_)) || curve.covers(*span)
            };
            let span = merge_spans(spans.iter().copied().filter(exists), &curve.span);
            let values =
                span.iter().map(|&at| self.blade(&base.blade, quantity, at).value).collect();
            *turbine.blade.curve_mut(quantity) = Curve { span, values };
        }
        turbine
    }
}
