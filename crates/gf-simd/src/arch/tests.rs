//! Each operation of each instruction set that this CPU has, against the model.

use std::io::Write;
use std::vec::Vec;

use super::model::Model;
use super::*;
use crate::field::{Factor, LinearMap};
use crate::testing::Random;

const TRIALS: usize = 300;

fn lanes<S: Simd>(simd: S, vector: S::Vector) -> Vec<u8> {
    let mut bytes = std::vec![0; S::LANES];
    simd.store(vector, &mut bytes);
    bytes
}

/// Evaluates the expression on the hardware and on the model, with the same vectors `a`, `b`, `c`.
macro_rules! assert_agree {
    ($real:expr, $model:expr, $inputs:expr, |$simd:ident, $a:ident, $b:ident, $c:ident| $body:expr) => {
        assert_eq!(
            {
                let $simd = $real;
                let [$a, $b, $c] = $inputs.each_ref().map(|bytes| $simd.load(bytes));
                $body
            },
            {
                let $simd = $model;
                let [$a, $b, $c] = $inputs.each_ref().map(|bytes| $simd.load(bytes));
                $body
            }
        )
    };
}

/// Half of the bytes are zero in every other trial, so that the tests for zero see both cases.
fn trials() -> impl Iterator<Item = (usize, [Vec<u8>; 3])> {
    let mut random = Random::new(1);
    (0..TRIALS).map(move |trial| {
        let mut vector = || {
            let bytes = random.bytes(64);
            bytes.iter().map(|&byte| if trial % 2 == 1 && byte < 128 { 0 } else { byte }).collect()
        };
        (trial, [vector(), vector(), vector()])
    })
}

fn check_simd<S: Simd, M: Simd>(real: S, model: M) {
    for (trial, inputs) in trials() {
        let map = LinearMap(inputs[2].as_chunks().0[0]);
        let part = &inputs[0][..trial % (S::LANES + 1)];
        assert_agree!(real, model, inputs, |simd, a, b, _c| {
            let [mut start, mut end] = [part.to_vec(), part.to_vec()];
            simd.store_partial(b, &mut start);
            simd.store_from_end(b, &mut end);
            let vectors = [
                simd.splat(trial as u8),
                simd.xor(a, b),
                simd.or(a, b),
                simd.shift_down(a, b),
                simd.shift_down_two(a, b),
                simd.shift_down_word(a, b),
                simd.map(&simd.split(a), &Factor::of(&map)),
                simd.load_partial(part),
                simd.load_at_end(part),
            ];
            let numbers = (simd.nonzero(a), simd.first(a), simd.first_word(a), simd.fold(a));
            (vectors.map(|vector| lanes(simd, vector)), numbers, start, end)
        });
        let images = lanes(real, real.map(&real.split(real.load(&inputs[0])), &Factor::of(&map)));
        assert!(images.iter().zip(&inputs[0]).all(|(&image, &byte)| image == map.apply(byte)));
    }
}

fn check_byte_lanes<S: ByteLanes, M: ByteLanes>(real: S, model: M) {
    for (_, inputs) in trials() {
        assert_agree!(real, model, inputs, |simd, a, b, c| {
            let [low, high] = simd.zip_blocks(a, b);
            let blocks = inputs[2].as_chunks().0;
            let vectors = [
                simd.and(a, b),
                simd.add(a, b),
                simd.min(a, b),
                simd.equal(a, b),
                simd.select(simd.equal(simd.and(a, simd.splat(1)), simd.zero()), b, c),
                low,
                high,
                simd.load_blocks([&blocks[3], &blocks[0], &blocks[2], &blocks[1]]),
                simd.widen(&inputs[1].as_chunks().0[1]),
            ];
            (vectors.map(|vector| lanes(simd, vector)), simd.fold_both(a, b))
        });
    }
}

fn check_nibbles<S: Nibbles>(real: S) {
    check_byte_lanes(real, Model::<32>);
    for (_, [tables, indices, _]) in trials() {
        let indices: Vec<u8> = indices.iter().map(|&i| if i > 200 { i } else { i % 16 }).collect();
        let expected = (0..32).map(|lane| match indices[lane] {
            0x80.. => 0,
            index => tables[lane / 16 * 16 + usize::from(index)],
        });
        let found = lanes(real, real.lookup(real.load(&tables), real.load(&indices)));
        assert_eq!(found, expected.collect::<Vec<u8>>());

        let all: [[u8; 32]; 256] = core::array::from_fn(|symbol| [!(symbol as u8); 32]);
        let symbols = u64::from_le_bytes(tables.as_chunks().0[0]);
        for (at, symbol) in tables[..8].iter().enumerate() {
            assert_eq!(lanes(real, real.tables_for(&all, symbols, at)), [!symbol; 32]);
        }
    }
}

fn check_gfni<S: Gfni, M: Gfni>(real: S, model: M) {
    check_byte_lanes(real, model);
    for (_, inputs) in trials() {
        assert_agree!(real, model, inputs, |simd, a, b, _c| {
            let moved =
                [simd.splat_first(a), simd.rotate_blocks::<1>(a), simd.rotate_blocks::<12>(a)];
            let computed = [simd.mul(a, b), simd.inverse(a)];
            (moved.map(|vector| lanes(simd, vector)), computed.map(|vector| lanes(simd, vector)))
        });
    }
}

fn check_carryless<S: Carryless, M: Carryless>(real: S, model: M) {
    for (_, inputs) in trials() {
        assert_agree!(real, model, inputs, |simd, a, b, _c| (
            lanes(simd, simd.multiply_words(a)),
            lanes(simd, simd.swap_word_bytes(a)),
            simd.product(simd.first_word(a), simd.first_word(b)),
        ));
    }
}

fn check_permutes<S: Permutes>(real: S) {
    let table: [u8; 256] = Random::new(2).bytes(256).try_into().unwrap();
    for (_, inputs) in trials() {
        let words = core::array::from_fn(|at| u64::from_le_bytes(inputs[0].as_chunks().0[at]));
        assert_agree!(real, Model::<64>, inputs, |simd, a, b, c| {
            let vectors = [
                simd.permute_into(a, words[0], b, c),
                simd.map_by_word(a, b),
                simd.join_words(words),
                simd.look_up(&table, a),
            ];
            let flipped = simd.flip_bits(words, inputs[1].as_chunks().0[0]);
            (vectors.map(|vector| lanes(simd, vector)), flipped, simd.fold_words(a))
        });
    }
}

#[test]
fn the_model_agrees_with_the_hardware() {
    // Written past the test harness's capture, so that a passing run shows it.
    let tested: Vec<Backend> = Backend::testable().collect();
    writeln!(std::io::stderr(), "kernels tested on: {tested:?}").unwrap();
    assert_eq!(tested[0] == Backend::Simd128, cfg!(target_feature = "simd128"));
    fn by_width<S: Simd>(check: [&dyn Fn(); 2], _: S) {
        check[S::LANES / 64]();
    }
    for backend in tested {
        with_simd!(backend, |simd| {
            by_width([&|| check_simd(simd, Model::<32>), &|| check_simd(simd, Model::<64>)], simd)
        });
        with_simd!(backend, |_simd|
            gfni: by_width([&|| check_gfni(_simd, Model::<32>), &|| check_gfni(_simd, Model::<64>)], _simd),
            nibbles: check_nibbles(_simd),
            portable: ());
        with_carryless!(backend, |simd| by_width(
            [&|| check_carryless(simd, Model::<32>), &|| check_carryless(simd, Model::<64>)],
            simd
        ));
        with_permutes!(backend, |simd| check_permutes(simd));
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(narrow_products) = avx2::Avx2::new() {
        check_carryless(narrow_products, Model::<32>);
    }
}

/// From the AES standard, FIPS 197, which hold on a machine with no GFNI too.
#[test]
fn the_model_has_the_known_answers_of_the_aes_field() {
    let model = Model::<32>;
    assert_eq!(model.mul([0x57; 32], [0x83; 32]), [0xc1; 32]);
    assert_eq!(model.inverse([0x53; 32]), [0xca; 32]);
    // The S-box is the inverse, this affine matrix, and 0x63.
    assert_eq!(model.map(&[0xca; 32], &0xf1e3_c78f_1f3e_7cf8), [0xed ^ 0x63; 32]);
}
