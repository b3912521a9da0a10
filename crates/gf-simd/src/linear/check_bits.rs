//! The check bytes of many 64-bit words at once, and the bit flips that they call for.
//!
//! **Formula.** A check is the sum, over each byte j of its word, of that byte's image under map j.
//!
//! **Layout.** Eight words fill a vector. A transpose then puts byte j of each into word j of the
//! vector, which needs only one matrix.
//!
//! **Equals** the loops in the tests below. Only back ends with permutes have these kernels; on
//! others they do no word, and the caller's tables do them all.

use crate::arch::{Backend, Permutes, with_permutes};

/// The position that names no bit.
pub const NO_BIT: u8 = 0xff;

/// Sets the checks of the leading words from the affine `matrices`, and returns how many it did.
#[inline]
pub fn check_bytes(
    backend: Backend,
    matrices: &[u64; 8],
    words: &[u64],
    checks: &mut [u8],
) -> usize {
    with_permutes!(backend, |simd| check_groups(simd, matrices, words, checks)).unwrap_or(0)
}

#[inline]
fn check_groups<S: Permutes>(
    simd: S,
    matrices: &[u64; 8],
    words: &[u64],
    checks: &mut [u8],
) -> usize {
    let words: &[[u64; 8]] = words.as_chunks().0;
    let checks: &mut [[u8; 8]] = checks.as_chunks_mut().0;
    let transpose: [u8; 64] = core::array::from_fn(|lane| (lane % 8 * 8 + lane / 8) as u8);
    simd.enter(
        #[inline(always)]
        || {
            let transpose: S::Vector = simd.load(&transpose);
            let matrices: S::Vector = simd.join_words(*matrices);
            for (words, checks) in words.iter().zip(checks.iter_mut()) {
                let words: S::Vector = simd.join_words(*words);
                let by_byte: S::Vector = simd.permute_into(words, u64::MAX, words, transpose);
                *checks = simd.fold_words(simd.map_by_word(by_byte, matrices)).to_le_bytes();
            }
        },
    );
    8 * words.len().min(checks.len())
}

/// Flips bit `positions[syndromes[i]]` of each leading `words[i]`. Returns how many words it did,
/// and how many of those changed.
#[inline]
pub fn flip_bits(
    backend: Backend,
    positions: &[u8; 256],
    syndromes: &[u8],
    words: &mut [u64],
) -> (usize, usize) {
    with_permutes!(backend, |simd| flip_groups(simd, positions, syndromes, words)).unwrap_or((0, 0))
}

#[inline]
fn flip_groups<S: Permutes>(
    simd: S,
    positions: &[u8; 256],
    syndromes: &[u8],
    words: &mut [u64],
) -> (usize, usize) {
    simd.enter(
        #[inline(always)]
        || {
            let mut done: usize = 0;
            let mut changed: usize = 0;
            let groups = words.as_chunks_mut::<64>().0.iter_mut();
            for (words, syndromes) in groups.zip(syndromes.as_chunks::<64>().0) {
                let found: S::Vector = simd.look_up(positions, simd.load(syndromes));
                let mut bits: [u8; 64] = [0; 64];
                simd.store(found, &mut bits);
                for (words, &bits) in words.as_chunks_mut().0.iter_mut().zip(bits.as_chunks().0) {
                    *words = simd.flip_bits(*words, bits);
                }
                changed += simd.nonzero(simd.xor(found, simd.splat(NO_BIT))).count_ones() as usize;
                done += 64;
            }
            (done, changed)
        },
    )
}

#[cfg(test)]
#[test]
fn checks_and_flips_equal_the_plain_ones() {
    use crate::field::LinearMap;
    let mut random = crate::testing::Random::new(5);
    let maps: [LinearMap; 8] =
        core::array::from_fn(|_| LinearMap(random.bytes(8).try_into().unwrap()));
    let positions: [u8; 256] =
        core::array::from_fn(|at| if at % 3 == 0 { NO_BIT } else { at as u8 % 64 });
    for backend in Backend::testable().filter(|backend| backend.has_permutes()) {
        let (words, mut checks) = (random.words(140), [0; 140]);
        assert_eq!(
            check_bytes(backend, &maps.map(|map| map.affine_matrix()), &words, &mut checks),
            136
        );
        for (word, &check) in words.iter().zip(&checks[..136]) {
            let images =
                word.to_le_bytes().into_iter().zip(maps).map(|(byte, map)| map.apply(byte));
            assert_eq!(check, images.fold(0, |sum, image| sum ^ image));
        }
        let mut flipped = words.clone();
        let counts = flip_bits(backend, &positions, &checks, &mut flipped);
        let flip = |at: usize| 1u64.unbounded_shl(positions[usize::from(checks[at])].into());
        assert!((0..140).all(|at| flipped[at] ^ words[at] == if at < 128 { flip(at) } else { 0 }));
        assert_eq!(counts, (128, (0..128).filter(|&at| flip(at) != 0).count()));
    }
}
