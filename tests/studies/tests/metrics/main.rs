//! Sizing and the metric plugins, in whole studies.

mod plugins;
mod shapes;
mod sizing;
