//! 32-byte vectors made of two 16-byte registers, for SSSE3, NEON and WebAssembly.

use super::vector::{ByteLanes, Immutable, Nibbles, Simd};

/// A token for an instruction set with 16-byte registers. The methods mirror [`Simd`].
pub trait Half: Copy + Immutable {
    type Register: Copy + Immutable;

    const IS_TUNED: bool;
    const UNROLLS: bool = Self::IS_TUNED;

    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;
    fn register(self, bytes: [u8; 16]) -> Self::Register;
    fn bytes(self, register: Self::Register) -> [u8; 16];
    fn xor(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn or(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn equal(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn zip(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    fn nonzero(self, register: Self::Register) -> u16;
    fn shift_down(self, register: Self::Register, next: Self::Register) -> Self::Register;
    fn shift_down_word(self, register: Self::Register, next: Self::Register) -> Self::Register;
    /// The low nibbles and the high nibbles.
    fn nibbles(self, register: Self::Register) -> [Self::Register; 2];
    fn lookup(self, table: Self::Register, indices: Self::Register) -> Self::Register;
}

type Pair<H> = [<H as Half>::Register; 2];

#[derive(Clone, Copy)]
pub struct Halves<H>(pub H);

impl<H: Half> Simd for Halves<H> {
    type Vector = Pair<H>;
    type Factor = [u8; 32];
    /// The nibbles of each half.
    type Split = [Pair<H>; 2];

    const LANES: usize = 32;
    const IS_TUNED: bool = H::IS_TUNED;
    const UNROLLS: bool = H::UNROLLS;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.enter(kernel)
    }

    operations! {
        splat(self, byte: u8) -> Pair<H> = [self.0.register([byte; 16]); 2];
        load(self, bytes: &[u8]) -> Pair<H> = {
            let halves = bytes[..32].as_chunks().0;
            [self.0.register(halves[0]), self.0.register(halves[1])]
        };
        store(self, vector: Pair<H>, bytes: &mut [u8]) = {
            let halves = bytes[..32].as_chunks_mut().0;
            (halves[0], halves[1]) = (self.0.bytes(vector[0]), self.0.bytes(vector[1]));
        };
        xor(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.xor(a[0], b[0]), self.0.xor(a[1], b[1])];
        or(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.or(a[0], b[0]), self.0.or(a[1], b[1])];
        nonzero(self, vector: Pair<H>) -> u64 =
            u64::from(self.0.nonzero(vector[0])) | u64::from(self.0.nonzero(vector[1])) << 16;
        first_word(self, vector: Pair<H>) -> u64 =
            u128::from_le_bytes(self.0.bytes(vector[0])) as u64;
        shift_down_word(self, [low, high]: Pair<H>, next: Pair<H>) -> Pair<H> =
            [self.0.shift_down_word(low, high), self.0.shift_down_word(high, next[0])];
        shift_down(self, [low, high]: Pair<H>, next: Pair<H>) -> Pair<H> =
            [self.0.shift_down(low, high), self.0.shift_down(high, next[0])];
        split(self, vector: Pair<H>) -> Self::Split =
            [self.0.nibbles(vector[0]), self.0.nibbles(vector[1])];
        map(self, split: &Self::Split, factor: &[u8; 32]) -> Pair<H> = {
            let tables = self.load(factor);
            let [first, second] = [self.lookup(tables, split[0]), self.lookup(tables, split[1])];
            [self.0.xor(first[0], first[1]), self.0.xor(second[0], second[1])]
        };
        fold(self, vector: Pair<H>) -> [u8; 16] = self.0.bytes(self.0.xor(vector[0], vector[1]));
    }
}

impl<H: Half> ByteLanes for Halves<H> {
    operations! {
        and(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.and(a[0], b[0]), self.0.and(a[1], b[1])];
        add(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.add(a[0], b[0]), self.0.add(a[1], b[1])];
        min(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.min(a[0], b[0]), self.0.min(a[1], b[1])];
        equal(self, a: Pair<H>, b: Pair<H>) -> Pair<H> =
            [self.0.equal(a[0], b[0]), self.0.equal(a[1], b[1])];
        zip_blocks(self, a: Pair<H>, b: Pair<H>) -> [Pair<H>; 2] = {
            let [first, second] = [self.0.zip(a[0], b[0]), self.0.zip(a[1], b[1])];
            [[first[0], second[0]], [first[1], second[1]]]
        };
        load_blocks(self, [low, high, ..]: [&[u8; 16]; 4]) -> Pair<H> =
            [self.0.register(*low), self.0.register(*high)];
    }
}

impl<H: Half> Nibbles for Halves<H> {
    operations! {
        lookup(self, tables: Pair<H>, indices: Pair<H>) -> Pair<H> =
            [self.0.lookup(tables[0], indices[0]), self.0.lookup(tables[1], indices[1])];
        of_nibbles(self, low: Pair<H>, high: Pair<H>) -> Self::Split =
            [[low[0], high[0]], [low[1], high[1]]];
    }
}
