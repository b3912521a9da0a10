//! The steps, on one strip of columns. A step with no loop of its own is made of simpler ones.

use super::cells::{BLOCK, pad_block, unpad_block};
use super::loops::{Loops, Ports, Routes};
use super::rows::Rows;
use super::steps::{Direction, Step};

pub struct Strip<'a, 'o> {
    /// For factors below 256, and for the symbols of the caller's rows.
    pub loops: [&'a dyn Loops; 2],
    pub routes: Routes,
    pub rows: Rows<'a>,
    pub ports: Ports<'a, 'o>,
    /// In place of outputs: the rows that they should equal, and the marks of where they do not.
    pub compared: Option<(&'a [&'o [u8]], &'a mut [u8])>,
    /// The fewest columns that the loops take.
    pub min_len: usize,
    /// Room for a row, unless all are stored directly.
    pub spare: &'a mut [u8],
}

impl Strip<'_, '_> {
    pub fn take(&mut self, mut steps: &[Step]) {
        while let [step, later @ ..] = steps {
            steps = match self.routes.takes_pairs(step) {
                Some(takes_pairs) => {
                    let loops = self.loops[usize::from(takes_pairs)];
                    &steps[loops.take(steps, &self.routes, &mut self.rows, &mut self.ports)..]
                }
                None => {
                    self.take_in_parts(*step);
                    later
                }
            };
        }
    }

    fn take_in_parts(&mut self, step: Step) {
        match step {
            Step::Load { row, input, factor } => self.load_padded(row, input as usize, factor),
            Step::Store { row, output, factor } => self.store_by_copy(row, output as usize, factor),
            Step::Two { row, count, skew, .. } | Step::Turn { row, count, skew } => {
                let sum = Step::AddScaled { target: row + count, source: row, count, factor: 1 };
                let product =
                    Step::AddScaled { target: row, source: row + count, count, factor: skew };
                match step {
                    Step::Two { direction: Direction::Forward, .. } => self.take(&[product, sum]),
                    Step::Two { .. } => self.take(&[sum, product]),
                    _ => self.take(&[sum, product, sum]),
                }
            }
            Step::Four { direction, row, count, skews: [outer, left, right] } => {
                let two = |row, count, skew| Step::Two { direction, row, count, skew };
                let [halves, left, right] = [
                    two(row, 2 * count, outer),
                    two(row, count, left),
                    two(row + 2 * count, count, right),
                ];
                self.take(&if direction == Direction::Forward {
                    [halves, left, right]
                } else {
                    [left, right, halves]
                });
            }
            Step::LoadFour { row, input, skews } => {
                let load = |at| Step::Load { row: row + at, input: input + at, factor: 1 };
                let four = Step::Four { direction: Direction::Inverse, row, count: 1, skews };
                self.take(&[load(0), load(1), load(2), load(3), four]);
            }
            Step::AddFour { row, input, skews } => {
                self.load_last_four(row + 4, input, skews);
                self.take(&[Step::AddScaled { target: row, source: row + 4, count: 4, factor: 1 }]);
            }
            Step::StoreFour { row, output, skews } => {
                let store = |at| Step::Store { row: row + at, output: output + at, factor: 1 };
                let four = Step::Four { direction: Direction::Forward, row, count: 1, skews };
                self.take(&[four, store(0), store(1), store(2), store(3)]);
            }
            _ => unreachable!("every back end has a loop for the others"),
        }
    }

    /// As `LoadFour`, where inputs past the last are zero.
    fn load_last_four(&mut self, row: u32, input: u32, skews: [u16; 3]) {
        let count = self.ports.inputs.len() as u32 - input;
        if count >= 4 {
            return self.take(&[Step::LoadFour { row, input, skews }]);
        }
        for at in 0..count {
            self.take(&[Step::Load { row: row + at, input: input + at, factor: 1 }]);
        }
        let four = Step::Four { direction: Direction::Inverse, row, count: 1, skews };
        self.take(&[Step::Clear { row: row + count, count: 4 - count }, four]);
    }

    fn load_padded(&mut self, row: u32, input: usize, factor: u16) {
        let source = &self.ports.inputs[input][self.ports.columns.clone()];
        let padded = pad_block(source, self.routes.is_wide);
        let mut ports = Ports { inputs: &[&padded], outputs: &mut [], columns: 0..self.min_len };
        let load = Step::Load { row, input: 0, factor };
        self.loops[1].take(&[load], &self.routes, &mut self.rows, &mut ports);
    }

    fn store_by_copy(&mut self, row: u32, output: usize, factor: u16) {
        let columns = self.ports.columns.clone();
        let padded = 0..columns.len().max(self.min_len);
        let mut ports = Ports { inputs: &[], outputs: &mut [self.spare], columns: padded };
        let store = Step::Store { row, output: 0, factor };
        self.loops[1].take(&[store], &self.routes, &mut self.rows, &mut ports);
        if self.routes.is_wide && columns.len() < self.min_len {
            unpad_block(&mut self.spare[..2 * BLOCK], columns.len());
        }
        let stored = &self.spare[..columns.len()];
        match &mut self.compared {
            None => self.ports.outputs[output][columns].copy_from_slice(stored),
            Some((expected, differences)) => {
                let expected = &expected[output][columns.clone()];
                self.loops[0].mark(stored, expected, &mut differences[columns]);
            }
        }
    }
}
