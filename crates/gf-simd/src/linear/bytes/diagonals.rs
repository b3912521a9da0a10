//! The product with GFNI, which multiplies lane by lane.
//!
//! It goes by diagonals, so that every input meets every output and none is broadcast. Within each
//! block of 16 lanes, the inputs are rotated by a = 0 to 3 lanes, and four sums by 4 g lanes at the
//! end. So lane l of the table's vector (a, g) is the entry for input l + a and output l - 4 g,
//! modulo 16. The last input lies in the last lane.
//!
//! Both matrices have a closed form, and are computed in that order. With the locator X of an
//! input, the syndrome j has the entry X^first X^j. The parity symbol with the locator Y has
//! w(X) / (w(Y) (X + Y)), by Lagrange interpolation, where w(X) is X^first times the product of
//! X + Y over all other parity symbols.

use super::{ByteMatrix, Outputs, ParityMatrix, VectorTimesMatrix};
use crate::arch::{Aligned, COUNTING, Gfni};
use crate::field::{AesField, ByteArithmetic, ByteCode};
use crate::memory::Table;

/// Where a word ends in [`Lanes`].
const END: usize = 64 + 256;

/// An element for each symbol of a word, with room for a vector on either side.
type Lanes = Aligned<[u8; END + 64]>;

/// The two factors of an entry that depend on its input, or on its output: a point and a weight.
type Side<'a> = [&'a [u8]; 2];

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

    /// The table of the weights of an input and an output, times `entry` of their points. The inputs
    /// end with their slices, and the outputs start with theirs.
    #[inline(always)]
    fn tabulate(
        &self,
        [inputs, outputs]: [usize; 2],
        [by_input, by_output]: [Side<'_>; 2],
        entry: impl Fn(S::Vector, S::Vector) -> S::Vector,
    ) -> ByteMatrix {
        let simd = self.simd();
        let width = inputs.next_multiple_of(S::LANES);
        let (block_len, blocks) = (16 * width, outputs.div_ceil(16));
        let mut table = Table::zeroed(blocks * block_len);
        for block in 0..blocks {
            let mut y = simd.load_blocks([&by_output[0].as_chunks().0[block]; 4]);
            let mut v = simd.load_blocks([&by_output[1].as_chunks().0[block]; 4]);
            for vector in 0..width / S::LANES {
                let start = by_input[0].len() - width + vector * S::LANES;
                let mut x = simd.load(&by_input[0][start..]);
                let mut u = simd.load(&by_input[1][start..]);
                let diagonals = &mut table[block * block_len + 16 * vector * S::LANES..];
                for diagonal in 0..16 {
                    let entries = simd.mul(simd.mul(u, v), entry(x, y));
                    simd.store(entries, &mut diagonals[diagonal * S::LANES..]);
                    [y, v] = [simd.rotate_blocks::<12>(y), simd.rotate_blocks::<12>(v)];
                    if diagonal % 4 == 3 {
                        [x, u] = [simd.rotate_blocks::<1>(x), simd.rotate_blocks::<1>(u)];
                    }
                }
            }
        }
        ByteMatrix { table, block_len, blocks, gives_symbols: false }
    }

    /// `N` blocks of outputs from `first` on, each as the sum of a vector's blocks.
    #[inline(always)]
    fn blocks<const N: usize>(
        &self,
        matrix: &ByteMatrix,
        first: usize,
        input: &[u8],
    ) -> [S::Vector; N] {
        let simd = self.simd();
        let (head, mut body) = input.split_at((input.len() - 1) % S::LANES + 1);
        let used = 16 * (S::LANES + body.len());
        let mut tables = [&[][..]; N];
        for block in 0..N {
            tables[block] = &matrix.table[(first + block + 1) * matrix.block_len - used..][..used];
        }
        let (mut symbols, mut start) = (simd.load_at_end(head), 0);
        let mut sums = [[simd.zero(); 4]; N];
        loop {
            let mut inputs = [self.to_elements(symbols); 4];
            inputs[1] = simd.rotate_blocks::<1>(inputs[0]);
            inputs[2] = simd.rotate_blocks::<2>(inputs[0]);
            inputs[3] = simd.rotate_blocks::<3>(inputs[0]);
            for block in 0..N {
                let diagonals = &tables[block][start..start + 16 * S::LANES];
                for diagonal in 0..16 {
                    let term = simd
                        .mul(inputs[diagonal / 4], simd.load(&diagonals[diagonal * S::LANES..]));
                    sums[block][diagonal % 4] = simd.xor(sums[block][diagonal % 4], term);
                }
            }
            if body.is_empty() {
                break;
            }
            (symbols, body, start) = (simd.load(body), &body[S::LANES..], start + 16 * S::LANES);
        }
        let mut outputs = [simd.zero(); N];
        for block in 0..N {
            let [a, b, c, d] = sums[block];
            let high = simd.xor(simd.rotate_blocks::<8>(c), simd.rotate_blocks::<12>(d));
            let sum = simd.xor(simd.xor(a, simd.rotate_blocks::<4>(b)), high);
            outputs[block] = if matrix.gives_symbols { self.to_symbols(sum) } else { sum };
        }
        outputs
    }
}

impl<S: Gfni> VectorTimesMatrix for AesField<S> {
    const SYNDROMES_FROM_WORD: bool = true;

    #[inline(always)]
    fn parity_matrix(&self, code: ByteCode, _taps: impl Iterator<Item = u8>) -> ParityMatrix {
        let simd = self.simd();
        let (data, stride) = (code.len - code.parity, code.parity.next_multiple_of(32));
        let points = self.locators(code, 1, code.len);
        let weights = self.weights(code, &points);
        let (data_points, parity_points) = points.0.split_at(END - code.parity);
        let (data_weights, parity_weights) = weights.0.split_at(END - code.parity);

        let mut reciprocals = Aligned([0; 256]);
        let mut rows = Table::zeroed(data * stride);
        for start in (0..code.parity.div_ceil(S::LANES)).map(|vector| vector * S::LANES) {
            let y = simd.load(&parity_points[start..]);
            let v = simd.inverse(simd.load(&parity_weights[start..]));
            simd.store(v, &mut reciprocals.0[start..]);
            for row in 0..data {
                let input = data_points.len() - data + row;
                let quotient =
                    simd.mul(v, simd.inverse(simd.xor(y, simd.splat(data_points[input]))));
                let entries = simd.mul(quotient, simd.splat(data_weights[input]));
                let row = &mut rows[row * stride..][start..stride];
                simd.store_partial(self.to_symbols(entries), row);
            }
        }
        let arranged = self.tabulate(
            [data, code.parity],
            [[data_points, data_weights], [parity_points, &reciprocals.0]],
            #[inline(always)]
            |x, y| simd.inverse(simd.xor(x, y)),
        );
        ParityMatrix { arranged: ByteMatrix { gives_symbols: true, ..arranged }, rows }
    }

    #[inline(always)]
    fn syndrome_matrix(&self, code: ByteCode, inputs: usize) -> ByteMatrix {
        let simd = self.simd();
        let points = self.locators(code, 1, inputs);
        let weights = self.locators(code, code.first, inputs);
        let mut exponents = Aligned([0; 256]);
        let mut is_used = Aligned([0; 256]);
        for start in (0..code.parity.div_ceil(S::LANES)).map(|vector| vector * S::LANES) {
            let counting = simd.add(simd.load(&COUNTING), simd.splat(start as u8));
            simd.store(counting, &mut exponents.0[start..]);
            simd.store(simd.load_partial(&[1; 256][start..code.parity]), &mut is_used.0[start..]);
        }
        let bits = code.parity.next_power_of_two().ilog2();
        self.tabulate(
            [inputs, code.parity],
            [[&points.0[..END], &weights.0[..END]], [&exponents.0, &is_used.0]],
            #[inline(always)]
            |x, exponents| self.raise(x, exponents, bits),
        )
    }

    #[inline(always)]
    fn product(&self, matrix: &ByteMatrix, input: &[u8], mut take: impl FnMut(usize, Outputs)) {
        let simd = self.simd();
        for pair in 0..matrix.blocks / 2 {
            let [first, second] = self.blocks(matrix, 2 * pair, input);
            take(pair, simd.fold_both(first, second));
        }
        if matrix.blocks % 2 == 1 {
            let [last] = self.blocks(matrix, matrix.blocks - 1, input);
            take(matrix.blocks / 2, simd.fold_both(last, simd.zero()));
        }
    }

    #[inline(always)]
    fn short_product(&self, matrix: &ByteMatrix, input: &[u8]) -> Outputs {
        self.simd().fold_both(self.blocks::<1>(matrix, 0, input)[0], self.simd().zero())
    }
}
