use crate::arch::with_simd;
use crate::vector::Simd;
use crate::{Backend, LinearMap};

/// Adds the image of each byte of `source` to `target`; with no source, replaces `target` by its
/// own image. Does nothing if the CPU lacks the back end.
pub fn add_mapped(backend: Backend, map: &LinearMap, source: Option<&[u8]>, target: &mut [u8]) {
    with_simd!(backend, |simd| run(simd, map, source, target));
}

fn run<S: Simd>(simd: S, map: &LinearMap, source: Option<&[u8]>, target: &mut [u8]) {
    let factor = S::factor(map);
    simd.enter(
        #[inline(always)]
        || {
            for (index, chunk) in target.chunks_mut(S::LANES).enumerate() {
                let old = simd.load_partial(chunk);
                let (input, base) = match source {
                    Some(source) => (simd.load_partial(&source[index * S::LANES..]), old),
                    None => (old, simd.zero()),
                };
                simd.store_partial(simd.xor(base, simd.map(&simd.split(input), &factor)), chunk);
            }
        },
    );
}
