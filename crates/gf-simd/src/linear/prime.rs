//! The correlation of two sequences over a prime field.
//!
//! **Formula.** `output[j]` is the sum over i of `input[i] * sequence[i + j]`, modulo p.
//!
//! **Layout.** Plain integers. The products are summed as they are, and reduced once at the end.
//! The loops are simple enough for the compiler to turn into the back end's vectors.
//!
//! **Equals** the double loop in the test below.

use crate::arch::{Backend, Simd, with_width};

/// Outputs whose sums stay in registers. `sequence` runs on this far past the last entry needed.
pub const GROUP: usize = 16;

/// Takes at most 2^16 inputs. Does nothing if the CPU lacks the back end.
pub fn correlate(
    backend: Backend,
    prime: u32,
    input: &[u16],
    sequence: &[u16],
    output: &mut [u16],
) {
    with_width!(backend, |simd| simd.enter(
        #[inline(always)]
        || run(prime, input, sequence, output)
    ));
}

/// The sums for one group. If they may pass 32 bits, the upper halves of the products are summed
/// too, which tells what the wrapping sum has lost.
#[inline(always)]
fn sums<const MAY_WRAP: bool>(input: &[u16], sequence: &[u16]) -> [[u32; GROUP]; 2] {
    let mut wrapped: [u32; GROUP] = [0; GROUP];
    let mut upper: [u32; GROUP] = [0; GROUP];
    for (&symbol, window) in input.iter().zip(sequence.windows(GROUP)) {
        for lane in 0..GROUP {
            let product: u32 = u32::from(symbol) * u32::from(window[lane]);
            wrapped[lane] = wrapped[lane].wrapping_add(product);
            if MAY_WRAP {
                upper[lane] += product >> 16;
            }
        }
    }
    [wrapped, upper]
}

/// Only large primes come here, so all back ends share one copy.
#[inline(never)]
fn wrapping_sums(input: &[u16], sequence: &[u16]) -> [[u32; GROUP]; 2] {
    sums::<true>(input, sequence)
}

#[inline(always)]
fn run(prime: u32, input: &[u16], sequence: &[u16], output: &mut [u16]) {
    let may_wrap = u64::from(prime).pow(2) * input.len() as u64 > u32::MAX.into();
    let reciprocal = u64::MAX / u64::from(prime) + 1;
    for (group, output) in output.chunks_mut(GROUP).enumerate() {
        let sequence = &sequence[group * GROUP..][..input.len() + GROUP - 1];
        let sums =
            if may_wrap { wrapping_sums(input, sequence) } else { sums::<false>(input, sequence) };
        reduce(prime, reciprocal, &sums, output);
    }
}

#[inline(never)]
fn reduce(prime: u32, reciprocal: u64, [wrapped, upper]: &[[u32; GROUP]; 2], output: &mut [u16]) {
    // Lemire's remainder: the fraction of the quotient, times the divisor.
    let rest = |sum: u32| {
        ((u128::from(reciprocal.wrapping_mul(sum.into())) * u128::from(prime)) >> 64) as u32
    };
    for (lane, output) in output.iter_mut().enumerate() {
        let (wrapped, upper) = (wrapped[lane % GROUP], upper[lane % GROUP]);
        let lower = rest(wrapped.wrapping_sub(upper << 16));
        *output = if upper == 0 { lower } else { rest((rest(upper) << 16) + lower) } as u16;
    }
}

#[cfg(test)]
#[test]
fn correlations_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(7);
    for (prime, len, count) in
        [(3, 1, 1), (929, 400, 64), (929, 5, 33), (257, 65536, 2), (65521, 65536, 17)]
    {
        let mut input = random.symbols(len, prime);
        let mut sequence = random.symbols(len + count + GROUP, prime);
        for is_largest in [false, true] {
            if is_largest {
                input.iter_mut().chain(&mut sequence).for_each(|symbol| *symbol = prime as u16 - 1);
            }
            let term = |i: usize, j: usize| u64::from(input[i]) * u64::from(sequence[i + j]);
            let plain = |j| ((0..len).map(|i| term(i, j)).sum::<u64>() % prime as u64) as u16;
            for backend in Backend::testable() {
                let mut output = std::vec![0; count];
                correlate(backend, prime as u32, &input, &sequence, &mut output);
                assert!(output.into_iter().eq((0..count).map(plain)), "{backend:?} {prime}");
            }
        }
    }
}
