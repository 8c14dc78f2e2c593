//! The blade as a structure: its cross-sections, the beam that they make, and its strength.

pub mod beam;
pub mod integrals;
pub mod sections;
pub mod strength;
