//! The fields of Linux and DVB-S2 as constants, named by their degree so that only the one that a
//! program asks for is computed and linked.

use gf_core::{ConstField, Gf};

#[derive(Debug)]
pub struct Degree<const M: usize>;

pub trait HasField {
    const FIELD: Gf<u16>;
}

macro_rules! fields {
    ($($m:literal: $polynomial:literal),*) => {$(
        impl HasField for Degree<$m> {
            const FIELD: Gf<u16> = Gf::from_const(ConstField::<u16, { 1 << $m }, $polynomial>::new());
        }
    )*};
}

fields!(4: 0x13, 5: 0x25, 6: 0x43, 7: 0x83, 8: 0x11d, 9: 0x211, 10: 0x409, 11: 0x805, 12: 0x1053, 13: 0x201b, 14: 0x402b, 15: 0x8003, 16: 0x1002d);
