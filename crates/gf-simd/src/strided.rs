//! One column of a shallow interleaved block, picked out by byte permutes.

use crate::Backend;

/// Past this depth, multiplying whole rows is faster than taking the columns out.
pub const MAX_STRIDE: usize = 19;

/// Sets `column[i]` to `bytes[i * stride]`. Returns false, having done nothing, unless the back
/// end is AVX-512 and the stride is from 1 to [`MAX_STRIDE`].
#[inline]
pub fn gather_strided(backend: Backend, bytes: &[u8], stride: usize, column: &mut [u8]) -> bool {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if backend == Backend::Avx512Gfni
        && let Some(places) = PLACES.get(stride.wrapping_sub(1))
        && let Some(simd) = crate::arch::avx512::Avx512::new()
    {
        use crate::vector::Simd;
        simd.enter(
            #[inline(always)]
            || {
                let (lanes, mut left) = (simd.load(&places.lanes), bytes);
                for part in column.chunks_mut(64) {
                    let mut gathered = simd.zero();
                    for &mask in &places.masks[..stride] {
                        let Some((source, rest)) = left.split_first_chunk::<64>() else {
                            gathered =
                                simd.permute_into(gathered, mask, simd.load_partial(left), lanes);
                            break;
                        };
                        (gathered, left) =
                            (simd.permute_into(gathered, mask, simd.load(source), lanes), rest);
                    }
                    simd.store_partial(gathered, part);
                }
            },
        );
        return true;
    }
    let _ = (backend, bytes, stride, column);
    false
}

/// Where the 64 bytes of a gathered vector come from.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[derive(Clone, Copy)]
struct Places {
    /// For each source vector, the bytes that it holds.
    masks: [u64; MAX_STRIDE],
    /// For each byte, its lane in that source.
    lanes: [u8; 64],
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
static PLACES: [Places; MAX_STRIDE] = {
    let mut all = [Places { masks: [0; MAX_STRIDE], lanes: [0; 64] }; MAX_STRIDE];
    let mut at = 0;
    while at < all.len() * 64 {
        let (stride, lane) = (at / 64 + 1, at % 64);
        all[stride - 1].masks[lane * stride / 64] |= 1 << lane;
        all[stride - 1].lanes[lane] = (lane * stride % 64) as u8;
        at += 1;
    }
    all
};
