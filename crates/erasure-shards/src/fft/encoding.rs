//! From the data to the parity.

use gf_simd::fft::{Direction, Program, Step};

use super::{Basis, Block, Port, Writer, within};

/// For a polynomial of `terms` terms whose first values are the inputs, and then zeros. The outputs
/// lie at later points.
pub fn extend(basis: &Basis, terms: u32, inputs: &[Port], outputs: &[Port]) -> Program {
    let first = Block { row: 0, point: 0, len: terms.next_power_of_two() };
    let end: u32 = outputs.last().map_or(0, |port| port.point + 1);
    let mut extension = Extension { writer: Writer::new(basis), inputs, outputs, spare: first.len };
    if (terms + 1..=first.len).contains(&end) {
        extension.within_first(first, terms);
    } else {
        extension.past_first(first, terms, end);
    }
    extension.writer.program
}

struct Extension<'a> {
    writer: Writer<'a>,
    inputs: &'a [Port],
    outputs: &'a [Port],
    /// The first row that is free for copies.
    spare: u32,
}

impl Extension<'_> {
    /// For outputs that all lie in the first block. The top coefficients are zero, so the polynomials
    /// of its halves end alike, and the right half can take over the rows of the left.
    /// Gain: 1.4, on 20+8 shards of 1,350 bytes with AVX2.
    fn within_first(&mut self, first: Block, terms: u32) {
        let [left, right] = first.parts();
        self.spare = left.len;
        self.writer.interpolate(left, self.inputs);
        self.complete(Block { row: left.row, ..right }, terms - left.len, false);
    }

    /// For outputs up to the point `end`.
    fn past_first(&mut self, first: Block, terms: u32, end: u32) {
        self.writer.program.push(Step::Clear { row: terms, count: first.len - terms });
        self.complete(first, terms, end > first.len);
        for point in (first.len..end).step_by(first.len as usize) {
            let block = Block { point, ..first };
            match point + block.len < end {
                true => self.evaluate_copy(block),
                false => self.writer.evaluate(block, self.outputs),
            }
        }
    }

    fn copy(&mut self, source: u32, block: Block) -> Block {
        self.writer.program.push(Step::Copy { target: self.spare, source, count: block.len });
        Block { row: self.spare, ..block }
    }

    fn evaluate_copy(&mut self, block: Block) {
        let copy: Block = self.copy(block.row, block);
        self.writer.evaluate(copy, self.outputs);
    }

    /// Van der Hoeven's truncated transform. A block has its first `known` values among the inputs,
    /// and its coefficients from `known` on in place. Stores its outputs, and if asked leaves all
    /// its coefficients.
    fn complete(&mut self, block: Block, known: u32, leaves_coefficients: bool) {
        if known == block.len {
            return self.writer.interpolate(block, self.inputs);
        }
        let [left, right] = block.parts();
        let half: u32 = left.len;
        if known == 0 {
            match leaves_coefficients {
                true => self.evaluate_copy(block),
                false => self.writer.evaluate(block, self.outputs),
            }
        } else if let Some(beyond) = known.checked_sub(half) {
            self.writer.interpolate(left, self.inputs);
            self.writer.add_scaled(right.row + beyond, left.row + beyond, half - beyond, 1);
            self.complete(right, beyond, leaves_coefficients);
            if leaves_coefficients {
                self.writer.one_level(Direction::Inverse, block);
            }
        } else {
            let skew: u16 = self.writer.skew(block);
            self.writer.add_scaled(left.row + known, right.row + known, half - known, skew);
            let has_outputs: bool = !within(self.outputs, right).is_empty();
            self.complete(left, known, leaves_coefficients || has_outputs);
            if has_outputs {
                let sum: Block =
                    if leaves_coefficients { self.copy(right.row, right) } else { right };
                self.writer.add_scaled(sum.row, left.row, half, 1);
                self.writer.evaluate(sum, self.outputs);
            }
            if leaves_coefficients {
                self.writer.add_scaled(left.row, right.row, half, skew);
            }
        }
    }
}

/// For outputs in the first block of `len` points, and unscaled inputs at the next points in order,
/// when the polynomials of all blocks add up to zero. That says that the top `len` coefficients of the
/// whole are zero.
pub fn fold(basis: &Basis, len: u32, inputs: &[Port], outputs: &[Port]) -> Program {
    let mut writer = Writer::new(basis);
    writer.interpolate(Block { row: 0, point: len, len }, inputs);
    let end: u32 = inputs.last().map_or(0, |port| port.point + 1);
    for point in (2 * len..end).step_by(len as usize) {
        let block = Block { row: len, point, len };
        if len == 4 {
            // Gain: 1.2, on 10+4 and 200+4 shards of 1 KiB with AVX2.
            writer.program.push(Step::AddFour {
                row: 0,
                input: point - len,
                skews: writer.skews(block),
            });
        } else {
            writer.interpolate(block, inputs);
            writer.add_scaled(0, len, len, 1);
        }
    }
    writer.evaluate(Block { row: 0, point: 0, len }, outputs);
    writer.program
}
