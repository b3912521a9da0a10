//! Buffers that all contestants share, since shard timings depend on where the buffers lie.

use std::cell::RefCell;
use std::ops::Range;

use block_code::testing::Noise;

use crate::race::{Pass, timed};

#[derive(Clone, Copy)]
pub struct Shape {
    pub data: usize,
    pub parity: usize,
    pub len: usize,
    /// Stripes in the working set.
    pub stripes: usize,
    /// Times that a pass goes over them.
    pub repeats: usize,
    /// The distance of the first shard from the start of a cache line.
    pub misalignment: usize,
}

pub struct Stripes {
    pub shape: Shape,
    arena: RefCell<Vec<u8>>,
}

impl Stripes {
    pub fn new(shape: Shape) -> Self {
        // A prime length, so that no two shards are alike.
        let pattern: Vec<u8> = Noise::new(14).symbols(1_000_003, 256);
        let bytes = (shape.data + shape.parity) * shape.len * shape.stripes + 128;
        Self { shape, arena: RefCell::new(pattern.repeat(bytes.div_ceil(pattern.len()))) }
    }

    fn with<R>(&self, visit: impl FnOnce(&mut [Vec<&mut [u8]>]) -> R) -> R {
        let (shape, mut arena) = (self.shape, self.arena.borrow_mut());
        let start = arena.as_ptr().align_offset(64) + shape.misalignment;
        let stripes = arena[start..].chunks_exact_mut((shape.data + shape.parity) * shape.len);
        let stripes =
            stripes.take(shape.stripes).map(|stripe| stripe.chunks_mut(shape.len).collect());
        visit(&mut stripes.collect::<Vec<_>>())
    }

    /// As [`pass`](Self::pass), where the only shard is a whole block that loses some bytes.
    pub fn block_pass<'a>(
        &'a self,
        encode: impl Fn(&mut [u8]),
        lost: Range<usize>,
        mut work: impl FnMut(&mut [u8]) + 'a,
    ) -> Pass<'a> {
        let mut expected = self.with(|stripes| stripes[0][0].to_vec());
        encode(&mut expected);
        Box::new(move || {
            self.with(|stripes| {
                let block = &mut *stripes[0][0];
                block[lost.clone()].fill(0);
                let time = timed(|| (0..self.shape.repeats).for_each(|_| work(block)));
                assert!(*block == expected, "a contestant gave a wrong block");
                time
            })
        })
    }

    /// A pass whose `work` must restore the `lost` shards of stripes made by `encode`.
    pub fn pass<'a>(
        &'a self,
        encode: impl Fn(&mut [&mut [u8]]) + 'a,
        lost: Range<usize>,
        mut work: impl FnMut(&mut [&mut [u8]]) + 'a,
    ) -> Pass<'a> {
        let mut expected: Vec<Vec<u8>> = Vec::new();
        Box::new(move || {
            self.with(|stripes| {
                // Parity that is about to be lost is needed only once, as the expected result.
                if expected.is_empty() || lost.start < self.shape.data {
                    stripes.iter_mut().for_each(|stripe| encode(stripe));
                }
                if expected.is_empty() {
                    let shards = stripes.iter().flat_map(|stripe| &stripe[lost.clone()]);
                    expected.extend(shards.map(|shard| shard.to_vec()));
                }
                let shards = stripes.iter_mut().flat_map(|stripe| &mut stripe[lost.clone()]);
                shards.for_each(|shard| shard.fill(0));
                let time = timed(|| {
                    for _ in 0..self.shape.repeats {
                        stripes.iter_mut().for_each(|stripe| work(stripe));
                    }
                });
                let shards = stripes.iter().flat_map(|stripe| &stripe[lost.clone()]);
                assert!(shards.eq(&expected), "a contestant gave wrong shards");
                time
            })
        })
    }
}
