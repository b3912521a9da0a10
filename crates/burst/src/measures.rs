//! The length of bursts, and of those that a code can correct.

fn nonzero<S: Default + PartialEq>(word: &[S]) -> impl DoubleEndedIterator<Item = usize> + Clone {
    (0..word.len()).filter(|&at| word[at] != S::default())
}

/// The span from the first non-zero symbol to the last.
pub fn burst_len<S: Default + PartialEq>(word: &[S]) -> usize {
    nonzero(word).next().zip(nonzero(word).next_back()).map_or(0, |(first, last)| last - first + 1)
}

/// The shortest span that holds all non-zero symbols, if it may wrap around the end.
pub fn cyclic_burst_len<S: Default + PartialEq>(word: &[S]) -> usize {
    let wrapped =
        nonzero(word).zip(nonzero(word).skip(1)).map(|(end, start)| word.len() - (start - end) + 1);
    wrapped.fold(burst_len(word), usize::min)
}

/// The Reiger bound: the longest burst that an \[n, k\] code with k > 0 can always correct.
pub const fn reiger_bound(n: usize, k: usize) -> usize {
    n.saturating_sub(k) / 2
}

/// How close a code that corrects bursts of `burst_len` comes to the Reiger bound, where 1 meets
/// it. Both lengths are in the same unit.
pub fn efficiency(burst_len: usize, parity_len: usize) -> f64 {
    2.0 * burst_len as f64 / parity_len as f64
}

/// The longest burst of bits that is sure to be corrected by a code for `t` symbols of
/// `symbol_bits` each, interleaved to `depth`. One bit more can touch one symbol too many.
pub const fn bit_burst(t: usize, depth: usize, symbol_bits: usize) -> usize {
    match t.saturating_mul(depth).checked_sub(1) {
        Some(whole) => whole.saturating_mul(symbol_bits).saturating_add(1),
        None => 0,
    }
}

/// The least depth at which [`bit_burst`] reaches `bits`; `None` if `t` or `symbol_bits` is zero.
pub const fn least_depth(t: usize, symbol_bits: usize, bits: usize) -> Option<usize> {
    if t == 0 || symbol_bits == 0 {
        return None;
    }
    Some((bits.saturating_sub(1).div_ceil(symbol_bits) + 1).div_ceil(t))
}

/// The places where two words differ. Counting in bytes lets the compiler use whole vectors.
#[allow(dead_code, reason = "all that calls it needs a heap")]
pub(crate) fn count_differences<S: PartialEq>(a: &[S], b: &[S]) -> usize {
    let in_piece =
        |(a, b): (&[S], &[S])| a.iter().zip(b).map(|(a, b)| u8::from(a != b)).sum::<u8>();
    a.chunks(128).zip(b.chunks(128)).map(in_piece).map(usize::from).sum()
}
