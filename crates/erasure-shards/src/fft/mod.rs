//! Programs of butterflies that encode and rebuild shards.
//!
//! On a block of 2h points, a polynomial is f + W g, where W is a constant s on the first half and
//! s + 1 on the second. So one level of butterflies leaves f + s g and f + (s + 1) g: a polynomial
//! of h terms for each half. Blocks are finished one after another, while they are in the cache.

mod basis;
pub mod encoding;
pub mod rebuilding;

use core::ops::Range;

use gf_simd::fft::{Direction, Program, Step};

pub use basis::Basis;

/// `len` working rows, which stand for as many points. `len` is a power of two, and divides `point`.
#[derive(Clone, Copy)]
struct Block {
    row: u32,
    point: u32,
    len: u32,
}

impl Block {
    fn parts<const N: usize>(self) -> [Self; N] {
        let len: u32 = self.len / N as u32;
        core::array::from_fn(|at| {
            let offset: u32 = at as u32 * len;
            Self { row: self.row + offset, point: self.point + offset, len }
        })
    }
}

/// A shard that is read or written: its point, its place among the inputs or outputs, and its factor.
#[derive(Clone, Copy)]
pub struct Port {
    pub point: u32,
    pub index: u32,
    pub factor: u16,
}

/// The ports that lie in a block, out of some whose points rise.
fn within(ports: &[Port], block: Block) -> &[Port] {
    let (Some(first), Some(last)) = (ports.first(), ports.last()) else { return ports };
    // An encoder's points have no gaps, and so need no search.
    let has_gaps: bool = (last.point - first.point) as usize >= ports.len();
    let before = |point: u32| match has_gaps {
        true => ports.partition_point(|port| port.point < point),
        false => ports.len().min(point.saturating_sub(first.point) as usize),
    };
    let range: Range<usize> = before(block.point)..before(block.point + block.len);
    &ports[range]
}

/// Whether the ports are four consecutive shards, none of them scaled.
fn are_plain_four(ports: &[Port]) -> bool {
    let is_plain = |(at, port): (u32, &Port)| port.factor == 1 && port.index == ports[0].index + at;
    ports.len() == 4 && (0..).zip(ports).all(is_plain)
}

struct Writer<'a> {
    basis: &'a Basis,
    program: Program,
}

impl<'a> Writer<'a> {
    fn new(basis: &'a Basis) -> Self {
        Self { basis, program: Program::with_capacity(32) }
    }

    fn add_scaled(&mut self, target: u32, source: u32, count: u32, factor: u16) {
        self.program.push(Step::AddScaled { target, source, count, factor });
    }

    /// The constant that W has on the first half of a block.
    fn skew(&self, block: Block) -> u16 {
        self.basis.skew(block.len / 2, block.point)
    }

    fn one_level(&mut self, direction: Direction, block: Block) {
        let count: u32 = block.len / 2;
        match self.skew(block) {
            0 => self.add_scaled(block.row + count, block.row, count, 1),
            skew => self.program.push(Step::Two { direction, row: block.row, count, skew }),
        }
    }

    fn skews(&self, block: Block) -> [u16; 3] {
        let [left, right] = block.parts();
        [self.skew(block), self.skew(left), self.skew(right)]
    }

    fn two_levels(&mut self, direction: Direction, block: Block) {
        let skews: [u16; 3] = self.skews(block);
        self.program.push(Step::Four { direction, row: block.row, count: block.len / 4, skews });
    }

    /// Leaves in a block the polynomial that has the values of the inputs, and zero elsewhere.
    fn interpolate(&mut self, block: Block, inputs: &[Port]) {
        match (block.len, within(inputs, block)) {
            (count, []) => self.program.push(Step::Clear { row: block.row, count }),
            (1, &[Port { index, factor, .. }]) => {
                self.program.push(Step::Load { row: block.row, input: index, factor });
            }
            (4, inputs) if are_plain_four(inputs) => {
                let skews: [u16; 3] = self.skews(block);
                self.program.push(Step::LoadFour { row: block.row, input: inputs[0].index, skews });
            }
            (len, inputs) if len.ilog2() % 2 == 1 => {
                block.parts::<2>().into_iter().for_each(|half| self.interpolate(half, inputs));
                self.one_level(Direction::Inverse, block);
            }
            (_, inputs) => {
                block.parts::<4>().into_iter().for_each(|part| self.interpolate(part, inputs));
                self.two_levels(Direction::Inverse, block);
            }
        }
    }

    /// Stores the values of the polynomial in a block, which is used up.
    fn evaluate(&mut self, block: Block, outputs: &[Port]) {
        match (block.len, within(outputs, block)) {
            (_, []) => {}
            (1, &[Port { index, factor, .. }]) => {
                self.program.push(Step::Store { row: block.row, output: index, factor });
            }
            (4, outputs) if are_plain_four(outputs) => {
                let skews: [u16; 3] = self.skews(block);
                self.program.push(Step::StoreFour {
                    row: block.row,
                    output: outputs[0].index,
                    skews,
                });
            }
            (len, outputs @ [.., last]) if last.point < block.point + len / 2 => {
                let [left, right] = block.parts();
                self.add_scaled(left.row, right.row, left.len, self.skew(block));
                self.evaluate(left, outputs);
            }
            (len, outputs) if len.ilog2() % 2 == 1 => {
                self.one_level(Direction::Forward, block);
                block.parts::<2>().into_iter().for_each(|half| self.evaluate(half, outputs));
            }
            (_, outputs) => {
                self.two_levels(Direction::Forward, block);
                block.parts::<4>().into_iter().for_each(|part| self.evaluate(part, outputs));
            }
        }
    }
}
