//! Any text is a polynomial or an error, and a polynomial reads back from how it is printed.
#![no_main]

use catalogue::expression::polynomial;
use gf_core::{Gf, Notation};

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let field = Gf::<u8>::new([2, 3, 9, 16][usize::from(input.0 % 4)]).expect("the field exists");
    if let Ok(read) = polynomial(&field, input.1) {
        let printed = read.display(Notation::Power).to_string();
        assert_eq!(polynomial(&field, &printed).ok(), Some(read));
    }
});
