//! What the solver needs of a field.

/// The most lanes in the state.
pub const MAX_LANES: usize = 512;

/// Vectors of field elements.
pub trait Lanes: Copy {
    type Vector: Copy;
    /// A vector, ready to be multiplied.
    type Operand: Copy;
    type Scalar: Copy;
    /// [`MAX_LANES`] elements in memory.
    type Buffer;

    const LANES: usize;
    const IS_TUNED: bool;
    /// Whether two steps at once are faster with a division than without.
    const DIVIDES: bool;

    fn zero(self) -> Self::Vector;
    fn load(self, buffer: &Self::Buffer, lane: usize) -> Self::Vector;
    fn store(self, vector: Self::Vector, buffer: &mut Self::Buffer, lane: usize);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn operand(self, vector: Self::Vector) -> Self::Operand;
    fn times(self, operand: &Self::Operand, scalar: &Self::Scalar) -> Self::Vector;
    /// Drops lane 0, and appends lane 0 of `next`.
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    fn shift_down_two(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector;
    /// Bit i is set where lane i is not zero.
    fn nonzero(self, vector: Self::Vector) -> u64;
    /// Lane 0.
    fn first_scalar(self, vector: Self::Vector) -> Self::Scalar;
    /// Lanes 0 and 1.
    fn first_two(self, vector: Self::Vector) -> [usize; 2];
    fn multiplier(self, element: usize) -> Self::Scalar;
    /// The logarithm of an element that is not zero.
    fn log(self, element: usize) -> usize;
    /// The quotient of the elements that have these logarithms.
    fn quotient(self, logs: [usize; 2]) -> usize;

    operations! {
        /// Lane 0, unless it is zero.
        first(self, vector: Self::Vector) -> Option<Self::Scalar> =
            if self.first_two(vector)[0] == 0 { None } else { Some(self.first_scalar(vector)) };
        scaled(self, vector: Self::Vector, scalar: &Self::Scalar) -> Self::Vector =
            self.times(&self.operand(vector), scalar);
        /// One vector of a state that has moved down by a lane.
        shifted(self, state: &[Self::Vector], at: usize) -> Self::Vector = {
            let next = if at + 1 < state.len() { state[at + 1] } else { self.zero() };
            self.shift_down(state[at], next)
        };
    }
}
