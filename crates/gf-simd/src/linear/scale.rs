//! A constant times a slice of bytes.
//!
//! **Formula.** `target[i] += map(source[i])`, or with no source `target[i] = map(target[i])`.
//!
//! **Layout.** Plain bytes.
//!
//! **Equals** [`LinearMap::apply`] on each byte.

use crate::arch::{Backend, Simd, with_simd};
use crate::field::{Factor, LinearMap};

/// Does nothing if the CPU lacks the back end.
pub fn add_mapped(backend: Backend, map: &LinearMap, source: Option<&[u8]>, target: &mut [u8]) {
    with_simd!(backend, |simd| run(simd, map, source, target));
}

fn run<S: Simd>(simd: S, map: &LinearMap, source: Option<&[u8]>, target: &mut [u8]) {
    let factor: S::Factor = Factor::of(map);
    simd.enter(
        #[inline(always)]
        || {
            for (index, chunk) in target.chunks_mut(S::LANES).enumerate() {
                let old: S::Vector = simd.load_partial(chunk);
                let (input, base) = match source {
                    Some(source) => (simd.load_partial(&source[index * S::LANES..]), old),
                    None => (old, simd.zero()),
                };
                simd.store_partial(simd.xor(base, simd.map(&simd.split(input), &factor)), chunk);
            }
        },
    );
}

#[cfg(test)]
#[test]
fn both_forms_equal_the_map_of_each_byte() {
    let mut random = crate::testing::Random::new(4);
    for (backend, len) in Backend::testable().flat_map(|b| (0..140).map(move |len| (b, len))) {
        let map = LinearMap(random.bytes(8).try_into().unwrap());
        let (source, old) = (random.bytes(len), random.bytes(len));
        let [mut sums, mut images] = [old.clone(), old.clone()];
        add_mapped(backend, &map, Some(&source), &mut sums);
        add_mapped(backend, &map, None, &mut images);
        assert!((0..len).all(|at| sums[at] == old[at] ^ map.apply(source[at])), "{backend:?}");
        assert!((0..len).all(|at| images[at] == map.apply(old[at])), "{backend:?}");
    }
}
