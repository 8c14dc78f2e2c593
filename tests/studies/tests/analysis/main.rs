//! Whole analyses against references, closed forms and differences.

mod aerodynamics;
mod control;
mod coupling;
mod input;
mod schemas;
mod sections;
mod structures;
mod tables;
