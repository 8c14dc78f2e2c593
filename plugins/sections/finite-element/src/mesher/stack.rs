//! The layers at one place in a wall, and the rows of elements that hold them.

use bladewright_api::Real;
use bladewright_api::section::{Layer, Layup};

use super::smooth::{at_least, ramp};

/// The edge of a layer is spread over this much arc, so that results stay smooth as it passes a
/// column.
const EDGE_BLUR: f64 = 5e-5;
/// A row whose layers vanish keeps this fraction of its thickness in the baseline.
const LEAST_ROW: f64 = 0.005;
/// Rounding in a file, or a difference step, may take an edge this far past the trailing edge.
pub const ARC_SLACK: f64 = 1e-3;

/// The thickness of one layer at one place.
#[derive(Clone, Copy)]
pub struct LayerThickness<T> {
    pub layer: usize,
    pub thickness: T,
}

pub fn total<T: Real>(amounts: &[LayerThickness<T>]) -> T {
    amounts.iter().map(|amount| amount.thickness).sum()
}

/// Whether both edges of a layer lie on the outline.
pub fn is_placed<T: Real>(layer: &Layer<T>) -> bool {
    [layer.start, layer.end].iter().all(|arc| (-ARC_SLACK..=1.0 + ARC_SLACK).contains(&arc.value()))
}

/// A shell layer's start and end, the end being above one if it wraps round the trailing edge.
pub fn extent<T: Real>(layer: &Layer<T>) -> [T; 2] {
    [layer.start, layer.end + f64::from(layer.end.value() < layer.start.value())]
}

/// The mean thickness of each shell layer between two arc positions.
pub fn on_shell<T: Real>(layup: &Layup<T>, [from, to]: [T; 2]) -> Vec<LayerThickness<T>> {
    let reached = |arc: T| match arc.value() > to.value() + EDGE_BLUR {
        true => T::ONE,
        false => (ramp(arc - from, EDGE_BLUR) - ramp(arc - to, EDGE_BLUR)) / (to - from),
    };
    amounts(layup, None, |layer| {
        let [start, end] = extent(layer);
        let turns = [-1.0, 0.0, 1.0].into_iter().filter(|_| is_placed(layer));
        turns.map(|turn| reached(end + turn) - reached(start + turn)).sum()
    })
}

/// The layers of a web, from its leading-edge face.
pub fn in_web<T: Real>(layup: &Layup<T>, web: usize) -> Vec<LayerThickness<T>> {
    amounts(layup, Some(web), |_| T::ONE)
}

fn amounts<T: Real>(
    layup: &Layup<T>,
    web: Option<usize>,
    cover: impl Fn(&Layer<T>) -> T,
) -> Vec<LayerThickness<T>> {
    let own =
        layup.layers.iter().enumerate().filter(|(_, l)| l.web == web && l.thickness != T::ZERO);
    let all = own.map(|(layer, l)| LayerThickness { layer, thickness: l.thickness * cover(l) });
    all.filter(|amount| amount.thickness != T::ZERO).collect()
}

/// The layers that have a row of their own at one place, each with its thickness in the baseline.
pub struct Stack(Vec<LayerThickness<f64>>);

/// The layers of one row: its own, and then those that have no row of their own here.
pub type Row<T> = Vec<LayerThickness<T>>;

impl Stack {
    /// Gives a row to each layer, with two exceptions: one that has tapered to under 5 % of its
    /// thickness here, and one that is thinner than `sliver` and not the thickest.
    pub fn new(layup: &Layup, mut amounts: Vec<LayerThickness<f64>>, sliver: f64) -> Self {
        amounts.retain(|d| d.thickness > 0.05 * layup.layers[d.layer].thickness.abs());
        let thickest = amounts.iter().map(|amount| amount.thickness).fold(0.0, f64::max);
        amounts.retain(|amount| amount.thickness >= sliver.min(thickest));
        Self(amounts)
    }

    pub fn layers(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|amount| amount.layer)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Distributes the layers of a design over the rows. A layer without a row of its own joins the
    /// thicker of the two rows that it lies between.
    pub fn fill<T: Real>(&self, amounts: &[LayerThickness<T>]) -> Vec<Row<T>> {
        let empty = |own: &LayerThickness<f64>| {
            vec![LayerThickness { layer: own.layer, thickness: T::ZERO }]
        };
        let mut rows: Vec<_> = self.0.iter().map(empty).collect();
        for amount in amounts {
            let after = self.0.partition_point(|own| own.layer < amount.layer);
            if self.0.get(after).is_some_and(|own| own.layer == amount.layer) {
                rows[after][0] = *amount;
                continue;
            }
            let beside = after.saturating_sub(1)..self.len().min(after + 1);
            if let Some(host) =
                beside.max_by(|&a, &b| self.0[a].thickness.total_cmp(&self.0[b].thickness))
            {
                rows[host].push(*amount);
            }
        }
        for (row, own) in rows.iter_mut().zip(&self.0) {
            let thickness = total(row);
            row[0].thickness += at_least(thickness, LEAST_ROW * own.thickness) - thickness;
        }
        rows
    }
}
