#![doc = include_str!("../README.md")]

mod channel;
mod design;
mod enumeration;
mod miscorrection;
mod model;
mod simulation;

pub use block_code::{self, Error};
pub use channel::Channel;
pub use design::{Design, MAX_DATA_BYTES, cheapest_codes, fewest_parity_shards};
pub use linear_codes::Weights;
pub use model::{Accuracy, Figure, Model, Rates};
pub use simulation::{Counts, Received, Simulation};
