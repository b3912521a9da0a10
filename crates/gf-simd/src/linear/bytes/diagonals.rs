//! The product with GFNI, which multiplies lane by lane.
//!
//! It goes by diagonals, so that every input meets every output and none is broadcast. Within each
//! block of 16 lanes, the inputs are rotated by a = 0 to 3 lanes, and four sums by 4 g lanes at the
//! end. So lane l of the table's vector (a, g) is the entry for input l + a and output l - 4 g,
//! modulo 16. The last input lies in the last lane. The two blocks of a pair of outputs take
//! turns, 16 vectors at a time.
//!
//! Both matrices have a closed form, and are computed in that order. With the locator X of an
//! input, the syndrome j has the entry X^first X^j. The parity symbol with the locator Y has
//! w(X) / (w(Y) (X + Y)), by Lagrange interpolation, where w(X) is X^first times the product of
//! X + Y over all other parity symbols.

use super::{ByteMatrix, Outputs, VectorTimesMatrix};
use crate::arch::{Aligned, COUNTING, Gfni};
use crate::field::{AesField, ByteArithmetic, ByteCode};
use crate::memory::Table;

/// Where a word ends in [`Lanes`].
const END: usize = 64 + 256;

/// An element for each symbol of a word, with room for a vector on either side.
type Lanes = Aligned<[u8; END + 64]>;

/// The two factors of an entry that depend on its input, or on its output: a point and a weight.
type Side<T> = [T; 2];

impl ByteMatrix {
    #[inline(always)]
    fn for_diagonals<S: Gfni>(inputs: usize, outputs: usize, gives_symbols: bool) -> Self {
        let (block_len, blocks) = (16 * inputs.next_multiple_of(S::LANES), outputs.div_ceil(16));
        Self { table: Table::zeroed(blocks * block_len), block_len, blocks, gives_symbols }
    }
}

impl<S: Gfni> AesField<S> {
    /// X^exponent for the locators X of the last `len` symbols.
    #[inline(always)]
    fn locators(&self, code: ByteCode, exponent: usize, len: usize) -> Lanes {
        let mut lanes = Aligned([0; _]);
        self.by_location(
            self.reduce(code.step * exponent),
            len.div_ceil(S::LANES),
            #[inline(always)]
            |index, powers| self.simd().store(powers, &mut lanes.0[END - S::LANES * (index + 1)..]),
        );
        lanes
    }

    /// The w(X) of each symbol.
    #[inline(always)]
    fn weights(&self, code: ByteCode, points: &Lanes) -> Lanes {
        let simd = self.simd();
        let mut weights = self.locators(code, code.first, code.len);
        for index in 0..code.len.div_ceil(S::LANES) {
            let start = END - S::LANES * (index + 1);
            let own = simd.load(&points.0[start..]);
            let mut product = simd.load(&weights.0[start..]);
            for &other in &points.0[END - code.parity..END] {
                let other = simd.splat(other);
                let factor =
                    simd.select(simd.equal(own, other), simd.splat(1), simd.xor(own, other));
                product = simd.mul(product, factor);
            }
            simd.store(product, &mut weights.0[start..]);
        }
        weights
    }

    /// Fills a block with the weights of an input and an output, times `entry` of their points. The
    /// inputs end with their slices.
    #[inline(always)]
    fn tabulate(
        &self,
        matrix: &mut ByteMatrix,
        block: usize,
        (inputs, outputs): (Side<&[u8]>, Side<&[u8; 16]>),
        entry: impl Fn(S::Vector, S::Vector) -> S::Vector,
    ) {
        let (simd, width) = (self.simd(), matrix.block_len / 16);
        let first = block / 2 * 2;
        let turns = (matrix.blocks - first).min(2);
        let (mut y, mut v) = (simd.load_blocks([outputs[0]; 4]), simd.load_blocks([outputs[1]; 4]));
        for vector in 0..width / S::LANES {
            let start = inputs[0].len() - width + vector * S::LANES;
            let (mut x, mut u) = (simd.load(&inputs[0][start..]), simd.load(&inputs[1][start..]));
            let turn = first * matrix.block_len + 16 * S::LANES * (vector * turns + block % 2);
            let diagonals = &mut matrix.table[turn..][..16 * S::LANES];
            for a in 0..4 {
                for g in 0..4 {
                    let entries = simd.mul(simd.mul(u, v), entry(x, y));
                    simd.store(entries, &mut diagonals[(4 * a + g) * S::LANES..]);
                    [y, v] = [simd.rotate_blocks::<12>(y), simd.rotate_blocks::<12>(v)];
                }
                [x, u] = [simd.rotate_blocks::<1>(x), simd.rotate_blocks::<1>(u)];
            }
        }
    }

    /// Adds the terms of one vector of inputs to the four sums of each block.
    #[inline(always)]
    fn add_terms<const N: usize>(
        &self,
        sums: &mut [[S::Vector; 4]; N],
        symbols: S::Vector,
        diagonals: &[u8],
    ) {
        let simd = self.simd();
        let mut inputs = [self.to_elements(symbols); 4];
        inputs[1] = simd.rotate_blocks::<1>(inputs[0]);
        inputs[2] = simd.rotate_blocks::<2>(inputs[0]);
        inputs[3] = simd.rotate_blocks::<3>(inputs[0]);
        for block in 0..N {
            for diagonal in 0..16 {
                let entries = simd.load(&diagonals[(16 * block + diagonal) * S::LANES..]);
                let sum = &mut sums[block][diagonal % 4];
                *sum = simd.xor(*sum, simd.mul(inputs[diagonal / 4], entries));
            }
        }
    }
}

impl<S: Gfni> VectorTimesMatrix for AesField<S> {
    const SYNDROMES_FROM_WORD: bool = true;

    #[inline(always)]
    fn parity_matrix(&self, code: ByteCode, _taps: impl Iterator<Item = u8>) -> ByteMatrix {
        let simd = self.simd();

        let points = self.locators(code, 1, code.len);
        let weights = self.weights(code, &points);
        let (data_points, parity_points) = points.0.split_at(END - code.parity);
        let (data_weights, parity_weights) = weights.0.split_at(END - code.parity);

        let mut reciprocals = Aligned([0; 256]);
        for start in (0..code.parity.div_ceil(S::LANES)).map(|vector| vector * S::LANES) {
            simd.store(
                simd.inverse(simd.load(&parity_weights[start..])),
                &mut reciprocals.0[start..],
            );
        }
        let mut arranged =
            ByteMatrix::for_diagonals::<S>(code.len - code.parity, code.parity, true);
        for block in 0..arranged.blocks {
            let outputs =
                [&parity_points.as_chunks().0[block], &reciprocals.0.as_chunks().0[block]];
            self.tabulate(
                &mut arranged,
                block,
                ([data_points, data_weights], outputs),
                #[inline(always)]
                |x, y| simd.inverse(simd.xor(x, y)),
            );
        }
        arranged
    }

    #[inline(always)]
    fn syndrome_matrix(&self, code: ByteCode, inputs: usize) -> ByteMatrix {
        const IS_USED: [[u8; 16]; 2] = [[1; 16], [0; 16]];
        let points = self.locators(code, 1, inputs);
        let mut matrix = ByteMatrix::for_diagonals::<S>(inputs, code.parity, false);
        for block in 0..matrix.blocks {
            let weights = self.locators(code, (code.first + 16 * block) % 255, inputs);
            let unused = (16 * (block + 1)).saturating_sub(code.parity);
            let outputs =
                [&COUNTING.as_chunks().0[0], &IS_USED.as_flattened()[unused..].as_chunks().0[0]];
            self.tabulate(
                &mut matrix,
                block,
                ([&points.0[..END], &weights.0[..END]], outputs),
                #[inline(always)]
                |x, exponents| self.raise(x, exponents, 4),
            );
        }
        matrix
    }

    #[inline(always)]
    fn pair<const N: usize>(&self, matrix: &ByteMatrix, first: usize, input: &[u8]) -> Outputs {
        let simd = self.simd();
        let (head, body) = input.split_at((input.len() - 1) % S::LANES + 1);
        let (end, turn) = ((first + N) * matrix.block_len, 16 * N * S::LANES);
        let table = &matrix.table[end - turn - 16 * N * body.len()..end];
        let mut sums = [[simd.zero(); 4]; N];
        self.add_terms(&mut sums, simd.load_at_end(head), &table[..turn]);
        for (symbols, diagonals) in
            body.chunks_exact(S::LANES).zip(table[turn..].chunks_exact(turn))
        {
            self.add_terms(&mut sums, simd.load(symbols), diagonals);
        }
        let mut outputs = [simd.zero(); 2];
        for block in 0..N {
            let [a, b, c, d] = sums[block];
            let high = simd.xor(simd.rotate_blocks::<8>(c), simd.rotate_blocks::<12>(d));
            let sum = simd.xor(simd.xor(a, simd.rotate_blocks::<4>(b)), high);
            outputs[block] = if matrix.gives_symbols { self.to_symbols(sum) } else { sum };
        }
        simd.fold_both(outputs[0], outputs[1])
    }
}
