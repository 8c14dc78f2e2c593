//! The kinds of text that several formats share: rows of numbers in free format, OpenFAST's lines
//! of value and key, and tables with named columns.

pub mod deck;
mod heading;
pub mod keywords;
pub mod sheet;
pub mod words;
