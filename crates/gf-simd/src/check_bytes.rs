//! The check bytes of many 64-bit words at once.

/// Sets `checks[i]` to the sum, over each byte j of `words[i]` (lowest first), of that byte's
/// image under the affine matrix `matrices[j]`. Returns how many leading words it did: a multiple
/// of eight, and none on a CPU without AVX-512 and GFNI.
#[inline]
pub fn check_bytes(matrices: &[u64; 8], words: &[u64], checks: &mut [u8]) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(simd) = crate::arch::avx512::Avx512::new() {
        use crate::vector::Simd;
        let (words, checks) = (words.as_chunks::<8>().0, checks.as_chunks_mut::<8>().0);
        let transpose: [u8; 64] = core::array::from_fn(|lane| (lane % 8 * 8 + lane / 8) as u8);
        simd.enter(
            #[inline(always)]
            || {
                let (transpose, matrices) = (simd.load(&transpose), simd.join_words(*matrices));
                for (words, checks) in words.iter().zip(checks.iter_mut()) {
                    // After this, word j holds byte j of each input, and so needs one matrix.
                    let by_byte = simd.permute(simd.join_words(*words), transpose);
                    *checks = simd.fold_words(simd.map_by_word(by_byte, matrices)).to_le_bytes();
                }
            },
        );
        return 8 * words.len().min(checks.len());
    }
    let _ = (matrices, words, checks);
    0
}
