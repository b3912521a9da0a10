//! The check bytes of many 64-bit words at once, and the bit flips that they call for.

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

/// The position that names no bit.
pub const NO_BIT: u8 = 0xff;

/// Flips bit `positions[syndromes[i]]` of each `words[i]`. Returns how many leading words it did, a
/// multiple of 64 and none on a CPU without AVX-512 and GFNI; and how many of those changed.
#[inline]
pub fn flip_bits(positions: &[u8; 256], syndromes: &[u8], words: &mut [u64]) -> (usize, usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(simd) = crate::arch::avx512::Avx512::new() {
        use crate::vector::Simd;
        return simd.enter(
            #[inline(always)]
            || {
                let (mut done, mut changed) = (0, 0);
                let groups = words.as_chunks_mut::<64>().0.iter_mut();
                for (words, syndromes) in groups.zip(syndromes.as_chunks::<64>().0) {
                    let (found, mut bytes) =
                        (simd.look_up(positions, simd.load(syndromes)), [0; 64]);
                    simd.store(found, &mut bytes);
                    for (words, &bits) in
                        words.as_chunks_mut().0.iter_mut().zip(bytes.as_chunks().0)
                    {
                        *words = simd.flip_bits(*words, bits);
                    }
                    changed +=
                        simd.nonzero(simd.xor(found, simd.splat(NO_BIT))).count_ones() as usize;
                    done += 64;
                }
                (done, changed)
            },
        );
    }
    let _ = (positions, syndromes, words);
    (0, 0)
}
