//! Products of small Reed-Solomon codes: the contract, up to the full distance and beyond.

#![no_main]

use block_code::testing::Reach;
use burst::Product;
use fuzz::{Damage, check_decoders};
use gf_core::Gf;

libfuzzer_sys::fuzz_target!(|input: ([(u8, u8); 2], Damage)| {
    let build = |(n, k): (u8, u8)| {
        reed_solomon::Builder::new(
            Gf::<u8>::new(16).ok()?,
            usize::from(n % 16),
            usize::from(k % 16),
        )
        .build()
        .ok()
    };
    if let [Some(rows), Some(columns)] = input.0.map(build) {
        check_decoders(
            &[Product::new(rows, columns).expect("one alphabet")],
            Reach::Extended,
            &input.1,
        );
    }
});
