//! Words and matrices as text.

mod lines;
mod matrix;
mod tokens;
mod words;

pub use lines::Lines;
pub use matrix::read_matrix;
pub use words::{Side, Syntax, TextFormat};
