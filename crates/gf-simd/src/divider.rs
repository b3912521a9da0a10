//! The remainder of a long binary polynomial: a CRC of up to thousands of bits.
//!
//! The divisor is scaled to a whole number W of 64-bit words, which left-aligns the remainder.
//! Words are listed highest first, and the divisor's leading one is left out.

use alloc::{vec, vec::Vec};

use crate::aligned::Table;
use crate::vector::Carryless;
use crate::{Backend, Immutable, LinearMap, Shared, times_x};

/// The most words in a divisor.
pub const MAX_DIVISOR_WORDS: usize = 64;

/// Division by one polynomial, prepared for one back end.
#[derive(Clone)]
pub struct Divider(Shared<dyn Kernel>);
crate::opaque_debug!(Divider);

impl Divider {
    /// Prepares for data of up to `max_bytes`, whose bytes have their highest power in the top bit,
    /// or in the bottom bit if `reflected`. `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        divisor: &[u64],
        max_bytes: usize,
        reflected: bool,
    ) -> Option<Self> {
        assert!((1..=MAX_DIVISOR_WORDS).contains(&divisor.len()));
        #[allow(unused_macros)]
        macro_rules! multiplying {
            ($simd:expr) => {
                $simd.map(|simd| {
                    Self(Shared::new(Folding::new(simd, divisor, max_bytes, reflected)))
                })
            };
        }
        let _ = max_bytes;
        let folding: Option<Self> = match backend {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Gfni => multiplying!(crate::arch::avx512::Avx512::new()),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2Gfni => multiplying!(crate::arch::avx2::Avx2Gfni::new()),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => multiplying!(crate::arch::avx2::Avx2::new()),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => multiplying!(crate::arch::neon::with_pmull()),
            _ => None,
        };
        let slicing = || Self(Shared::new(Slicing::new(divisor, reflected)));
        folding.or_else(|| backend.is_available().then(slicing))
    }

    /// Sets the W words of `remainder` to data times x^(64 W), modulo the divisor.
    #[inline]
    pub fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        self.0.remainder(data, remainder);
    }
}

trait Kernel: Immutable {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]);
}

/// Eight table rows per word of data, for CPUs with no carry-less multiply.
struct Slicing {
    /// By byte of the word, lowest first, then by its value.
    rows: Vec<u64>,
    reflected: bool,
}

impl Slicing {
    fn new(divisor: &[u64], reflected: bool) -> Self {
        let words = divisor.len();
        let mut rows = vec![0; 8 * 256 * words];
        let mut power = divisor.to_vec();
        for table in rows.chunks_exact_mut(256 * words) {
            for bit in 0..8 {
                for at in 0..words << bit {
                    table[(words << bit) + at] = table[at] ^ power[at % words];
                }
                times_x(&mut power, divisor);
            }
        }
        Self { rows, reflected }
    }

    #[inline(always)]
    fn divide(&self, data: &[u8], remainder: &mut [u64]) {
        let words = remainder.len();
        let rows = &self.rows[..8 * 256 * words];
        let (head, body) = data.as_rchunks::<8>();
        let head = head.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        remainder.fill(0);
        for word in
            core::iter::once(head).chain(body.iter().map(|&bytes| u64::from_be_bytes(bytes)))
        {
            let word = if self.reflected { word.reverse_bits().swap_bytes() } else { word };
            let top = (word ^ remainder[0]).to_le_bytes();
            let picked: [&[u64]; 8] = core::array::from_fn(|byte| {
                &rows[(256 * byte + usize::from(top[byte])) * words..][..words]
            });
            for at in 0..words {
                let below = remainder.get(at + 1).copied().unwrap_or(0);
                remainder[at] = picked.iter().fold(below, |sum, row| sum ^ row[at]);
            }
        }
    }

    fn in_registers<const W: usize>(&self, data: &[u8], remainder: &mut [u64]) {
        let mut local = [0; W];
        self.divide(data, &mut local);
        remainder.copy_from_slice(&local);
    }
}

impl Kernel for Slicing {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        match remainder.len() {
            1 => self.in_registers::<1>(data, remainder),
            2 => self.in_registers::<2>(data, remainder),
            3 => self.in_registers::<3>(data, remainder),
            4 => self.in_registers::<4>(data, remainder),
            _ => self.divide(data, remainder),
        }
    }
}

/// Multiplies each word of data by its power of x, reduced in advance.
#[allow(dead_code, reason = "some targets have no carry-less multiply")]
struct Folding<S: Carryless> {
    simd: S,
    divisor: Vec<u64>,
    /// x^64 over the divisor, less its leading one, for Barrett's reduction.
    reciprocal: u64,
    /// By word of the remainder, then by word of the longest data.
    powers: Table,
    /// Bytes of `powers` per word of the remainder.
    stride: usize,
    reflection: Option<S::Factor>,
}

#[allow(dead_code, reason = "some targets have no carry-less multiply")]
impl<S: Carryless> Folding<S> {
    fn new(simd: S, divisor: &[u64], max_bytes: usize, reflected: bool) -> Self {
        let stride = max_bytes.max(1).next_multiple_of(64);
        let mut powers = Table::zeroed(divisor.len() * stride);
        let (mut power, mut reciprocal) = (divisor.to_vec(), None);
        for at in (0..stride).step_by(8).rev() {
            for (row, word) in powers.chunks_exact_mut(stride).zip(&power) {
                row[at..at + 8].copy_from_slice(&word.to_le_bytes());
            }
            let quotient =
                (0..64).fold(0, |quotient, _| quotient << 1 | times_x(&mut power, divisor));
            reciprocal.get_or_insert(quotient);
        }
        let reflection = reflected.then(|| S::factor(&LinearMap::from_fn(u8::reverse_bits)));
        let (divisor, reciprocal) = (divisor.to_vec(), reciprocal.unwrap_or(0));
        Self { simd, divisor, reciprocal, powers, stride, reflection }
    }

    #[inline(always)]
    fn words(&self, bytes: &[u8]) -> S::Vector {
        let vector = self.simd.swap_word_bytes(self.simd.load(bytes));
        match &self.reflection {
            Some(reflection) => self.simd.map(&self.simd.split(vector), reflection),
            None => vector,
        }
    }

    /// The sums of products for `N` words of the remainder, from word `first` on.
    #[inline(always)]
    fn sums<const N: usize>(
        &self,
        head: Option<S::Vector>,
        body: &[u8],
        first: usize,
    ) -> [u128; N] {
        let simd = self.simd;
        let mut sums = [simd.zero(); N];
        let mut rows = [body; N];
        for (index, (sum, row)) in sums.iter_mut().zip(&mut rows).enumerate() {
            let start = (first + index + 1) * self.stride - body.len();
            *row = &self.powers[start..][..body.len()];
            if let Some(head) = head {
                *sum = simd.dot_words(head, simd.load(&self.powers[start - S::LANES..]));
            }
        }
        for at in (0..body.len() / S::LANES).map(|vector| vector * S::LANES) {
            let words = self.words(&body[at..]);
            for (sum, row) in sums.iter_mut().zip(rows) {
                *sum = simd.xor(*sum, simd.dot_words(words, simd.load(&row[at..])));
            }
        }
        let mut folded = [0; N];
        for (folded, sum) in folded.iter_mut().zip(sums) {
            *folded = u128::from_le_bytes(simd.fold(sum));
        }
        folded
    }

    #[inline(always)]
    fn divide(&self, data: &[u8], remainder: &mut [u64]) {
        let (head, body) = data.split_at(data.len() % S::LANES);
        let mut head_words = None;
        if !head.is_empty() {
            let mut padded = [0; 64];
            padded[S::LANES - head.len()..S::LANES].copy_from_slice(head);
            head_words = Some(self.words(&padded));
        }
        // Each 128-bit sum spills into the word above; the first spills into `quotient`.
        let mut quotient = 0;
        for first in (0..remainder.len()).step_by(2) {
            let sums = if first + 1 < remainder.len() {
                self.sums::<2>(head_words, body, first)
            } else {
                [self.sums::<1>(head_words, body, first)[0], 0]
            };
            for (at, mut sum) in (first..remainder.len()).zip(sums) {
                if at == 0 {
                    let overflow = (sum >> 64) as u64;
                    quotient =
                        overflow ^ (self.simd.product(overflow, self.reciprocal) >> 64) as u64;
                }
                sum ^= self.simd.product(quotient, self.divisor[at]);
                remainder[at] = sum as u64;
                if at > 0 {
                    remainder[at - 1] ^= (sum >> 64) as u64;
                }
            }
        }
    }
}

impl<S: Carryless> Kernel for Folding<S> {
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        assert!(data.len() <= self.stride && remainder.len() == self.divisor.len());
        self.simd.enter(
            #[inline(always)]
            || self.divide(data, remainder),
        );
    }
}
