//! Any binary BCH code: the contract, and back end against back end.

#![no_main]

use bch::BinaryBuilder;
use block_code::testing::Reach;
use fuzz::{Damage, check_decoders};
use gf_core::{Backend, Gf};

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Option<u16>, bool, Damage)| {
    let (m, t, data_bits, inverted, damage) = input;
    let field = Gf::new(8 << (m % 8)).expect("a field");
    let mut builder = BinaryBuilder::new(field, usize::from(t % 80)).inverted(inverted);
    if let Some(bits) = data_bits {
        builder = builder.data_bits(usize::from(bits % 1024));
    }
    let codes: Vec<_> = Backend::available()
        .filter_map(|backend| builder.clone().backend(backend).build().ok())
        .collect();
    check_decoders(&codes, Reach::Bounded, &damage);
});
