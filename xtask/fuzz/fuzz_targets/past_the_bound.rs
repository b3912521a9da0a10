//! The soft and the joint decoders give a codeword, or leave the buffer alone.

#![no_main]

use std::sync::LazyLock;

use block_code::prelude::*;
use block_code::testing::Reach;
use burst::Joint;
use fuzz::{Damage, check_decoders};
use golay::standards::GOLAY24_C75;
use reed_solomon::{Builder, gf_core::Gf};
use soft_decision::{Chase, ErasureTrials, MaximumLikelihood, SoftDecode};

type Decoder = Box<dyn SoftDecode<Symbol = u8> + Send + Sync>;

static DECODERS: LazyLock<[Decoder; 3]> = LazyLock::new(|| {
    [
        Box::new(MaximumLikelihood::new(&GOLAY24_C75).expect("a short code")),
        Box::new(Chase::new(GOLAY24_C75, 4).expect("a binary code")),
        Box::new(ErasureTrials::new(GOLAY24_C75).expect("a binary code")),
    ]
});

libfuzzer_sys::fuzz_target!(|input: ([f32; 24], u8, u8, Damage)| {
    let (confidences, k, depth, damage) = input;
    for decoder in &*DECODERS {
        let mut word: [u8; 24] = [9; 24];
        match decoder.decode_soft(&confidences, &mut word) {
            Ok(decision) => {
                assert!(GOLAY24_C75.is_codeword(&word) == Ok(true) && decision.margin >= 0.0)
            }
            Err(_) => assert!(word == [9; 24]),
        }
    }
    let code =
        Builder::new(Gf::<u8>::new(16).expect("a field"), 15, 1 + usize::from(k % 14)).build();
    let joint = Joint::new(code.expect("valid lengths"), 1 + usize::from(depth % 6));
    check_decoders(&[joint.expect("a valid depth")], Reach::Extended, &damage);
});
