use crate::Immutable;
use crate::solver::{Lanes, MAX_LANES};
use crate::vector::Simd;

pub type Vector<A> = <<A as Arithmetic>::Simd as Simd>::Vector;

/// The three polynomials of Forney's formula at one vector of positions.
#[derive(Clone, Copy)]
pub struct Evaluated<V> {
    /// The locator, zero at the errata.
    pub locator: V,
    /// The locator's odd terms: x times its derivative.
    pub odd: V,
    pub evaluator: V,
}

/// A way to multiply. It may work in a field isomorphic to that of the word's symbols.
pub trait Arithmetic: Immutable {
    type Simd: Simd;
    type Matrix: Immutable;
    type Scalar<'a>: Copy;

    fn simd(&self) -> Self::Simd;

    /// A symbol in the working field.
    fn to_working(&self, symbol: u8) -> u8;

    /// Prepares the matrix with the symbols `entry(input, output)`.
    fn matrix(
        &self,
        inputs: usize,
        outputs: usize,
        entry: &dyn Fn(usize, usize) -> u8,
    ) -> Self::Matrix;

    /// Multiplies symbols by a matrix, into blocks of 16: symbols again, or working elements.
    fn product<const SYMBOLS: bool>(
        &self,
        matrix: &Self::Matrix,
        input: &[u8],
        output: &mut [[u8; 16]],
    );

    fn scalar(&self, element: u8) -> Self::Scalar<'_>;

    /// Lane 0 as a scalar.
    fn first_scalar(&self, vector: Vector<Self>) -> Self::Scalar<'_>;

    fn times(&self, vector: Vector<Self>, scalar: Self::Scalar<'_>) -> Vector<Self>;

    /// Evaluates at all positions, if there is a faster way than by [`times`](Self::times).
    #[inline(always)]
    fn evaluate_all(&self, _locator: &[u8], _evaluator: &[u8]) -> Option<Evaluated<[u8; 256]>> {
        None
    }

    /// Adds the error values to the vector of symbols at `start`, and counts those not zero.
    fn mend(&self, values: &Evaluated<Vector<Self>>, word: &mut [u8], start: usize) -> usize;
}

impl<'a, A: Arithmetic> Lanes for &'a A {
    type Vector = Vector<A>;
    type Scalar = A::Scalar<'a>;
    type Buffer = [u8; MAX_LANES];

    const LANES: usize = A::Simd::LANES;

    #[inline(always)]
    fn zero(self) -> Vector<A> {
        self.simd().zero()
    }

    #[inline(always)]
    fn load(self, buffer: &Self::Buffer, lane: usize) -> Vector<A> {
        self.simd().load(&buffer[lane..])
    }

    #[inline(always)]
    fn store(self, vector: Vector<A>, buffer: &mut Self::Buffer, lane: usize) {
        self.simd().store(vector, &mut buffer[lane..]);
    }

    #[inline(always)]
    fn add(self, a: Vector<A>, b: Vector<A>) -> Vector<A> {
        self.simd().xor(a, b)
    }

    #[inline(always)]
    fn times(self, vector: Vector<A>, scalar: Self::Scalar) -> Vector<A> {
        Arithmetic::times(self, vector, scalar)
    }

    #[inline(always)]
    fn shift_down(self, vector: Vector<A>, next: Vector<A>) -> Vector<A> {
        self.simd().shift_down(vector, next)
    }

    #[inline(always)]
    fn nonzero(self, vector: Vector<A>) -> u64 {
        self.simd().nonzero(vector)
    }

    #[inline(always)]
    fn first(self, vector: Vector<A>) -> (Self::Scalar, bool) {
        (self.first_scalar(vector), self.simd().first(vector) == 0)
    }
}
