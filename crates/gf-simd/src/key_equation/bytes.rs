//! The key equation over a field of bytes, with one element to a lane. See `massey.rs`.

use super::lanes::{Lanes, MAX_LANES};
use super::massey::{Equation, Solution};
use crate::arch::{Aligned, Simd};
use crate::field::{ByteArithmetic, ByteCode, Split, Vector};

/// The solver's lanes. They start with the syndromes, as elements, and are zero after those.
pub type State = Aligned<[u8; MAX_LANES]>;

/// Sets a lane that is zero. The solver could not load it until a store of one byte had finished.
#[inline(always)]
fn place_one<A: ByteArithmetic>(field: &A, state: &mut State, lane: usize) {
    let simd: A::Simd = field.simd();
    let within: usize = lane % A::Simd::LANES;
    let lanes: &mut [u8] = &mut state.0[lane - within..];
    simd.store(simd.xor(simd.load(lanes), simd.load(field.tables().unit(within))), lanes);
}

/// Solves in place, given the erasures' locations. `None` if more than `max_errors` errors are needed.
#[inline(always)]
pub fn solve<A: ByteArithmetic>(
    field: &A,
    state: &mut State,
    code: &ByteCode,
    erased: &[u8],
    max_errors: usize,
    takes_double_steps: bool,
) -> Option<Solution> {
    let (syndromes, max_degree) = (code.parity, erased.len() + max_errors);
    place_one(field, state, syndromes + max_degree);
    // For most codes β is the base of the tables too.
    let tables = field.tables();
    let step = tables.log(field.power(code.step));
    let erasures = erased.iter().map(
        #[inline(always)]
        |&location| {
            let log = if step == 1 {
                location.into()
            } else {
                field.reduce(step * usize::from(location))
            };
            field.scalar(tables.power(log))
        },
    );
    let one = field.power(0).into();
    Equation { lanes: field, syndromes, max_degree, one, takes_double_steps }
        .solve(erasures, &mut state.0)
}

impl<'a, A: ByteArithmetic> Lanes for &'a A {
    type Vector = Vector<A>;
    type Operand = Split<A>;
    type Scalar = A::Scalar<'a>;
    type Buffer = [u8; MAX_LANES];

    const LANES: usize = A::Simd::LANES;
    const IS_TUNED: bool = A::Simd::IS_TUNED;
    const DIVIDES: bool = A::SCALARS_ARE_TABLES;

    operations! {
        zero(self) -> Vector<A> = self.simd().zero();
        load(self, buffer: &Self::Buffer, lane: usize) -> Vector<A> =
            self.simd().load(&buffer[lane..]);
        store(self, vector: Vector<A>, buffer: &mut Self::Buffer, lane: usize) =
            self.simd().store(vector, &mut buffer[lane..]);
        add(self, a: Vector<A>, b: Vector<A>) -> Vector<A> = self.simd().xor(a, b);
        operand(self, vector: Vector<A>) -> Split<A> = self.simd().split(vector);
        times(self, operand: &Split<A>, scalar: &Self::Scalar) -> Vector<A> =
            ByteArithmetic::times(self, operand, *scalar);
        shift_down(self, vector: Vector<A>, next: Vector<A>) -> Vector<A> =
            self.simd().shift_down(vector, next);
        shift_down_two(self, vector: Vector<A>, next: Vector<A>) -> Vector<A> =
            self.simd().shift_down_two(vector, next);
        first_scalar(self, vector: Vector<A>) -> Self::Scalar =
            ByteArithmetic::first_scalar(self, vector);
        nonzero(self, vector: Vector<A>) -> u64 = self.simd().nonzero(vector);
        first_two(self, vector: Vector<A>) -> [usize; 2] = {
            let lanes: usize = self.simd().first_word(vector) as usize;
            [lanes % 256, (lanes >> 8) % 256]
        };
        multiplier(self, element: usize) -> Self::Scalar = self.scalar(element as u8);
        log(self, element: usize) -> usize = self.tables().log(element as u8);
        quotient(self, [above, below]: [usize; 2]) -> usize = {
            // As bytes, the two need no bounds check.
            let inverse: u8 = (self.tables().order() - below) as u8;
            self.tables().power(usize::from(above as u8) + usize::from(inverse)).into()
        };
    }
}
