//! Colours that readers with a colour vision deficiency can tell apart.

/// Okabe and Ito's colours, then some of Tol's muted ones. Grey is kept for "before".
const DISTINCT: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#882255",
    "#999933", "#44aa99", "#222222", "#aa4499",
];

/// The stops of a scale whose lightness rises evenly, after the viridis map.
const SCALE: [[f64; 3]; 5] = [
    [68.0, 1.0, 84.0],
    [59.0, 82.0, 139.0],
    [33.0, 145.0, 140.0],
    [94.0, 201.0, 98.0],
    [253.0, 231.0, 37.0],
];

/// The colour of what has no value, and of the input blade.
pub const GREY: &str = "#8d96a0";

/// The colour of the `index`th curve or material.
pub fn distinct(index: usize) -> &'static str {
    DISTINCT[index % DISTINCT.len()]
}

/// The colour at a fraction of a continuous scale.
pub fn on_scale(fraction: f64) -> String {
    let place = fraction.clamp(0.0, 1.0) * (SCALE.len() - 1) as f64;
    let stop = (place as usize).min(SCALE.len() - 2);
    let (from, to, weight) = (SCALE[stop], SCALE[stop + 1], place - stop as f64);
    let [r, g, b] = [0, 1, 2].map(|i| (from[i] + weight * (to[i] - from[i])).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// The colour and dash pattern of the `index`th of `count` curves. From the seventh on, curves are
/// dashed. If there are more than twelve, all are solid and take their colours from the continuous
/// scale.
pub fn stroke(index: usize, count: usize) -> (String, &'static str) {
    if count > DISTINCT.len() {
        return (on_scale(0.9 * index as f64 / (count - 1) as f64), "none");
    }
    (distinct(index).into(), if index < 6 { "none" } else { "9 3 1 3" })
}
