//! The engines on the models of AVX-512 and GFNI, which no public call can choose.

use block_code::testing::{Noise, Reach, check_agreement, check_contract, check_erased_rows};
use gf_core::{Field, Gf};
use gf_simd::arch::Backend;

use crate::prelude::*;
use crate::{Builder, Interleaved, ReedSolomon, standards};

const MODELS: [Backend; 2] = [Backend::Avx512Model, Backend::Avx2GfniModel];

fn pair<F: Field>(builder: Builder<F>, model: Backend) -> [ReedSolomon<F>; 2] {
    let build = |kernels| builder.clone().build_on(crate::Backend::Reference, kernels).unwrap();
    [build(None), build(Some(model))]
}

#[test]
fn words_of_bytes_agree_with_the_reference() {
    let mut noise = Noise::new(3);
    for model in MODELS {
        for parity in [1, 2, 15, 16, 17, 32, 33, 43, 64, 65, 130] {
            let base =
                [standards::DVB, standards::CCSDS_E16, standards::DATA_MATRIX][parity % 3].clone();
            let [reference, code] = pair(base.lengths(255, 255 - parity), model);
            for k in [255 - parity, 1, 1 + noise.up_to(254 - parity)] {
                check_agreement(&reference.shortened(k).unwrap(), &code.shortened(k).unwrap(), 6);
            }
            check_contract(&code, Reach::Bounded, 3);
        }
    }
}

#[test]
fn wide_words_agree_with_the_reference() {
    let long = Builder::new(Gf::<u16>::new(1 << 13).unwrap(), 2300, 2260);
    for (builder, model) in
        [standards::KP4, long].into_iter().flat_map(|b| MODELS.map(|m| (b.clone(), m)))
    {
        let [reference, code] = pair(builder, model);
        for k in [code.k(), 70] {
            check_agreement(&reference.shortened(k).unwrap(), &code.shortened(k).unwrap(), 4);
        }
    }
}

#[test]
fn blocks_agree_with_the_reference() {
    for (model, depth) in
        MODELS.into_iter().flat_map(|model| [3, 16, 20, 65].map(|depth| (model, depth)))
    {
        let [reference, code] =
            pair(standards::CCSDS_E8, model).map(|code| code.shortened(70).unwrap());
        check_erased_rows(&code, depth, 2);
        check_agreement(
            &Interleaved::new(reference, depth).unwrap(),
            &Interleaved::new(code, depth).unwrap(),
            2,
        );
    }
}
