//! Sets of places along the blade, as span fractions from 0 at the root to 1 at the tip.

pub(crate) fn whole_span() -> [f64; 2] {
    [0.0, 1.0]
}

/// `count` evenly spaced places from 0 to 1; the middle for one.
pub fn list_places(count: usize) -> Vec<f64> {
    (0..count).map(|i| if count == 1 { 0.5 } else { i as f64 / (count - 1) as f64 }).collect()
}

/// The ascending union of two sets of spans. Of two that nearly coincide, the `exact` one stays.
pub fn merge_spans(exact: impl IntoIterator<Item = f64>, others: &[f64]) -> Vec<f64> {
    let mut spans: Vec<f64> = exact.into_iter().collect();
    for &other in others {
        if spans.iter().all(|span| (span - other).abs() > 1e-9) {
            spans.push(other);
        }
    }
    spans.sort_by(f64::total_cmp);
    spans.dedup_by(|a, b| *a - *b < 1e-13);
    spans
}
