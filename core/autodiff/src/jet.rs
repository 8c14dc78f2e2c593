//! Numbers that carry their gradient with respect to all design variables.

use std::sync::Arc;

use bladewright_api::data::{Data, Scalar};

/// The gradients of one block's outputs, by rows, over the variables that reach the block.
#[derive(Debug)]
pub(crate) struct Gradients {
    pub variables: Vec<usize>,
    pub rows: Vec<f64>,
}

/// A number and its gradient. A constant has none, and costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Jet {
    pub value: f64,
    /// The gradients of the block that made it, and its row among them.
    pub(crate) gradient: Option<(Arc<Gradients>, usize)>,
}

impl Scalar for Jet {}

impl From<f64> for Jet {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, gradient: None }
    }
}

impl Jet {
    /// The variable with this index.
    pub fn variable(value: f64, index: usize) -> Self {
        Self::from_partials(value, vec![(index, 1.0)])
    }

    /// A function of other jets, from its value and its slope with respect to each.
    pub fn chain<'a>(value: f64, slopes: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let scaled =
            |(slope, jet): (f64, &'a Self)| jet.partials().map(move |(i, p)| (i, slope * p));
        Self::from_partials(value, slopes.into_iter().flat_map(scaled).collect())
    }

    /// A weighted sum.
    pub fn sum<'a>(terms: impl IntoIterator<Item = (f64, &'a Self)> + Clone) -> Self {
        Self::chain(terms.clone().into_iter().map(|(weight, jet)| weight * jet.value).sum(), terms)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self::chain(self.value * factor, [(factor, self)])
    }

    #[inline]
    pub fn shifted(&self, offset: f64) -> Self {
        Self { value: self.value + offset, ..self.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::chain(self.value * other.value, [(other.value, self), (self.value, other)])
    }

    pub fn over(&self, other: &Self) -> Self {
        let ratio = self.value / other.value;
        Self::chain(ratio, [(1.0 / other.value, self), (-ratio / other.value, other)])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::sum([(1.0, self), (-1.0, other)])
    }

    /// The larger one; `self` on a tie.
    pub fn max(&self, other: &Self) -> Self {
        if other.value > self.value { other } else { self }.clone()
    }

    /// The smaller one; `self` on a tie.
    pub fn min(&self, other: &Self) -> Self {
        if other.value < self.value { other } else { self }.clone()
    }

    /// The implicit function theorem. `self` is a residual `r` that is zero where the variable
    /// `unknown`, `u`, has the value `root`. The root then has the slopes `-(∂r/∂x) / (∂r/∂u)`.
    pub fn implicit(&self, root: f64, unknown: usize) -> Option<Self> {
        let (_, slope) = self.partials().find(|&(i, _)| i == unknown)?;
        let others = self.partials().filter(|&(i, _)| i != unknown);
        Some(Self::from_partials(root, others.map(|(i, p)| (i, -p / slope)).collect()))
    }

    #[inline]
    pub fn is_constant(&self) -> bool {
        self.gradient.is_none()
    }

    /// The non-zero partial derivatives, by ascending variable.
    #[inline]
    pub fn partials(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let row = self.gradient.iter().flat_map(|(all, row)| {
            all.variables.iter().copied().zip(all.rows[row * all.variables.len()..].iter().copied())
        });
        row.filter(|&(_, partial)| partial != 0.0)
    }

    /// The gradient over the first `count` variables.
    pub fn gradient(&self, count: usize) -> Vec<f64> {
        let mut dense = vec![0.0; count];
        self.partials().filter(|&(i, _)| i < count).for_each(|(i, partial)| dense[i] = partial);
        dense
    }

    fn from_partials(value: f64, mut partials: Vec<(usize, f64)>) -> Self {
        partials.sort_by_key(|&(index, _)| index);
        let merged = partials.chunk_by(|a, b| a.0 == b.0);
        let merged = merged.map(|same| (same[0].0, same.iter().map(|p| p.1).sum::<f64>()));
        let (variables, rows): (Vec<_>, Vec<_>) = merged.filter(|p| p.1 != 0.0).unzip();
        let moves = !variables.is_empty();
        Self { value, gradient: moves.then(|| (Arc::new(Gradients { variables, rows }), 0)) }
    }
}

/// The data without its gradients.
pub fn plain<D: Data<Jet>>(data: &D) -> D::With<f64> {
    data.map_numbers(&mut |jet| jet.value)
}

/// The data with its gradients dropped, but still in jets.
pub fn frozen<D: Data<Jet>>(data: &D) -> D::With<Jet> {
    data.map_numbers(&mut |jet| Jet::from(jet.value))
}

/// The largest of some jets.
pub fn largest<'a>(jets: impl IntoIterator<Item = &'a Jet>) -> Option<Jet> {
    jets.into_iter().reduce(|top, jet| if jet.value > top.value { jet } else { top }).cloned()
}
