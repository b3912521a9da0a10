//! The inner loop: a few outputs, whose sums stay in registers.

use core::ops::Range;

use super::factors::Factors;
use super::prefetch::Prefetch;
use crate::arch::Simd;
use crate::memory::CACHE_LINE;
use crate::sink::Sink;

/// Rows that all have at least `len` bytes. The unchecked reads and writes below rely on that.
pub struct Operands<'s, 'a> {
    inputs: &'s [&'s [u8]],
    sink: Sink<'s, 'a>,
    len: usize,
    /// The columns before this one are left out. It is at most `len`.
    skipped: usize,
    /// For each input, the bytes to prefetch in place of its own.
    pub staggered: Option<&'s [&'s [u8]]>,
}

impl<'s, 'a> Operands<'s, 'a> {
    #[inline(always)]
    pub fn new(inputs: &'s [&'s [u8]], sink: Sink<'s, 'a>) -> Self {
        let len = inputs.first().map_or(0, |row| row.len());
        let are_long = |rows: &[&[u8]]| rows.iter().all(|row| row.len() >= len);
        assert!(are_long(inputs));
        assert!(match &sink {
            Sink::Overwrite(rows) => rows.iter().all(|row| row.len() >= len),
            Sink::Compare { expected, differences } =>
                are_long(expected) && differences.len() >= len,
        });
        Self { inputs, sink, len, skipped: 0, staggered: None }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len - self.skipped
    }

    /// Whether all rows start at one place in a cache line.
    fn lie_alike(&self) -> bool {
        let place = |row: &[u8]| row.as_ptr().addr() % CACHE_LINE;
        let is_like_first = |row: &[u8]| place(row) == place(self.inputs[0]);
        self.inputs.iter().all(|row| is_like_first(row))
            && match &self.sink {
                Sink::Overwrite(rows) => rows.iter().all(|row| is_like_first(row)),
                Sink::Compare { expected, .. } => expected.iter().all(|row| is_like_first(row)),
            }
    }

    /// If all rows start at one place inside a cache line, has `multiply` do their first columns, and
    /// from then on leaves out those before the next line.
    pub fn align(&mut self, multiply: impl FnOnce(&mut Self)) {
        let Some(first) = self.inputs.first() else { return };
        let (len, to_line) = (self.len, first.as_ptr().addr().wrapping_neg() % CACHE_LINE);
        if to_line > 0 && len >= 2 * CACHE_LINE && self.lie_alike() {
            (self.len, self.skipped) = (CACHE_LINE, 0);
            multiply(self);
            (self.len, self.skipped) = (len, to_line);
        }
    }

    #[inline(always)]
    pub fn inputs(&self) -> usize {
        self.inputs.len()
    }

    #[inline(always)]
    pub fn outputs(&self) -> usize {
        match &self.sink {
            Sink::Overwrite(rows) => rows.len(),
            Sink::Compare { expected, .. } => expected.len(),
        }
    }
}

/// The columns of one step: `V` vectors, or if not `WHOLE` one that may be partial. They lie within
/// the operands. Doing some columns twice is harmless, so the last vector of a row overlaps the one
/// before it.
#[derive(Clone, Copy)]
struct Step<S, const V: usize, const WHOLE: bool> {
    simd: S,
    start: usize,
    last_start: usize,
    last_len: usize,
}

impl<S: Simd, const V: usize, const WHOLE: bool> Step<S, V, WHOLE> {
    #[inline(always)]
    fn offset(self, vector: usize) -> usize {
        if vector + 1 < V { self.start + vector * S::LANES } else { self.last_start }
    }

    /// # Safety
    /// The row is one of the operands, and `vector` is below `V`.
    #[inline(always)]
    unsafe fn read(self, row: &[u8], vector: usize) -> S::Vector {
        let len = if WHOLE { S::LANES } else { self.last_len };
        // SAFETY: the step lies within every operand.
        let bytes =
            unsafe { core::slice::from_raw_parts(row.as_ptr().add(self.offset(vector)), len) };
        if WHOLE { self.simd.load(bytes) } else { self.simd.load_partial(bytes) }
    }

    /// # Safety
    /// As for [`read`](Self::read).
    #[inline(always)]
    unsafe fn write(self, value: S::Vector, row: &mut [u8], vector: usize) {
        let len = if WHOLE { S::LANES } else { self.last_len };
        // SAFETY: the step lies within every operand.
        let bytes = unsafe {
            core::slice::from_raw_parts_mut(row.as_mut_ptr().add(self.offset(vector)), len)
        };
        if WHOLE { self.simd.store(value, bytes) } else { self.simd.store_partial(value, bytes) }
    }
}

/// The `G` outputs from `first` on.
#[derive(Clone, Copy)]
pub struct Tile<S, F, const G: usize> {
    pub simd: S,
    pub factors: F,
    pub first: usize,
}

impl<S: Simd, F: Factors<S::Factor>, const G: usize> Tile<S, F, G> {
    /// Takes `V` vectors at a time off the start of `vectors`, while they fit.
    #[inline(always)]
    pub fn sweep<const V: usize, const WHOLE: bool>(
        self,
        operands: &mut Operands<'_, '_>,
        vectors: &mut Range<usize>,
    ) {
        let (start, steps) = (vectors.start, vectors.len() / V);
        vectors.start += steps * V;
        if steps > 0 {
            self.simd.enter(
                #[inline(always)]
                move || self.take_steps::<V, WHOLE>(operands, start, steps),
            );
        }
    }

    #[inline(always)]
    fn take_steps<const V: usize, const WHOLE: bool>(
        self,
        operands: &mut Operands<'_, '_>,
        start: usize,
        steps: usize,
    ) {
        const { assert!(WHOLE || V == 1) };
        let (simd, len, inputs) = (self.simd, operands.len, operands.inputs);
        assert!(self.factors.cover(inputs.len(), G) && (!WHOLE || len >= S::LANES));
        assert!(
            steps
                .checked_mul(V)
                .and_then(|all| all.checked_add(start))
                .is_some_and(|end| end <= operands.len().div_ceil(S::LANES))
        );
        let prefetch = Prefetch::new(simd, inputs, operands.staggered, self.first > 0);
        let inputs = Inputs { rows: inputs, prefetch };
        let (start, last_len) = (operands.skipped + start * S::LANES, len.min(S::LANES));
        // Copies, which no store to a row can change, and which so stay in registers.
        let mut targets: [&mut [u8]; G] = core::array::from_fn(|_| Default::default());
        let (expected, differences): (Option<&[&[u8]; G]>, &mut [u8]) = match &mut operands.sink {
            Sink::Overwrite(rows) => {
                for (target, row) in targets.iter_mut().zip(&mut rows[self.first..][..G]) {
                    *target = row;
                }
                (None, &mut [])
            }
            Sink::Compare { expected, differences } => {
                (Some(expected[self.first..].first_chunk().expect("G rows")), differences)
            }
        };

        for index in 0..steps {
            let start = start + index * V * S::LANES;
            let last_start = (start + (V - 1) * S::LANES).min(len - last_len);
            let step = Step::<S, V, WHOLE> { simd, start, last_start, last_len };
            let sums = self.sums(step, inputs);
            // SAFETY: all these rows are operands.
            unsafe {
                let Some(expected) = expected else {
                    for row in 0..G {
                        for vector in 0..V {
                            step.write(sums[row][vector], targets[row], vector);
                        }
                    }
                    continue;
                };
                for vector in 0..V {
                    let mut different = step.read(differences, vector);
                    for row in 0..G {
                        different = simd.or(
                            different,
                            simd.xor(sums[row][vector], step.read(expected[row], vector)),
                        );
                    }
                    step.write(different, differences, vector);
                }
            }
        }
    }

    /// The factors cover the inputs.
    #[inline(always)]
    fn sums<const V: usize, const WHOLE: bool>(
        self,
        step: Step<S, V, WHOLE>,
        inputs: Inputs<'_>,
    ) -> [[S::Vector; V]; G] {
        let (simd, count) = (self.simd, inputs.rows.len());
        let mut sums = [[simd.zero(); V]; G];
        let mut done = 0;
        while const { S::THREE_WAY_XOR } && done + 1 < count {
            let (left, right) = (inputs.read(step, done), inputs.read(step, done + 1));
            for row in 0..G {
                // SAFETY: the factors cover these inputs.
                let factors = unsafe {
                    [self.factors.entry::<G>(done, row), self.factors.entry::<G>(done + 1, row)]
                };
                for vector in 0..V {
                    let terms = simd.xor(
                        simd.map(&left[vector], factors[0]),
                        simd.map(&right[vector], factors[1]),
                    );
                    sums[row][vector] = simd.xor(sums[row][vector], terms);
                }
            }
            done += 2;
        }
        // Outside the loop, the compiler drops the additions to zero. That gains 2 to 4%.
        if const { F::IS_LIST && !S::THREE_WAY_XOR } && count > 0 {
            self.add_input(step, inputs, 0, &mut sums);
            done = 1;
        }
        for input in done..count {
            self.add_input(step, inputs, input, &mut sums);
        }
        sums
    }

    #[inline(always)]
    fn add_input<const V: usize, const WHOLE: bool>(
        self,
        step: Step<S, V, WHOLE>,
        inputs: Inputs<'_>,
        input: usize,
        sums: &mut [[S::Vector; V]; G],
    ) {
        let splits = inputs.read(step, input);
        for row in 0..G {
            // SAFETY: it was read, so it is one of the inputs, which the factors cover.
            let factor = unsafe { self.factors.entry::<G>(input, row) };
            for vector in 0..V {
                let term = self.simd.map(&splits[vector], factor);
                sums[row][vector] = self.simd.xor(sums[row][vector], term);
            }
        }
    }
}

/// The inputs of some operands.
#[derive(Clone, Copy)]
struct Inputs<'a> {
    rows: &'a [&'a [u8]],
    prefetch: Prefetch<'a>,
}

impl Inputs<'_> {
    #[inline(always)]
    fn read<S: Simd, const V: usize, const WHOLE: bool>(
        self,
        step: Step<S, V, WHOLE>,
        input: usize,
    ) -> [S::Split; V] {
        let simd = step.simd;
        let mut splits = [simd.split(simd.zero()); V];
        for vector in 0..V {
            // SAFETY: the row is one of the operands.
            splits[vector] = simd.split(unsafe { step.read(self.rows[input], vector) });
        }
        if const { V > 1 } {
            self.prefetch.ask(simd, input, step.start, V * S::LANES);
        }
        splits
    }
}
