//! Whole analyses against references, closed forms and differences.

mod aerodynamics;
mod assumptions;
mod control;
mod coupling;
mod input;
mod openfast;
mod own_settings;
mod qblade;
mod rough_rotors;
mod schemas;
mod sections;
mod structures;
mod tables;
