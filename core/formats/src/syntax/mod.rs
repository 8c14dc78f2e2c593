//! The kinds of text that several formats share: rows of numbers in free format, OpenFAST's lines
//! of value and key, and tables with named columns.

mod cells;
pub mod deck;
mod header;
mod heading;
pub mod keywords;
pub mod sheet;
pub mod words;
