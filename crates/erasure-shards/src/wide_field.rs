//! The tables of GF(65536). They take a millisecond to build, so all codecs share them.

use algebraic_decoder::choice::shards::fusion;
use gf_core::{Field, Gf};
use gf_simd::arch::Backend;
use gf_simd::fft::Transformer;

const POLYNOMIAL: u32 = 0x1002d;

/// Each is b² + b of the next. Wide symbols and points are coordinates in this basis.
const CANTOR_BASIS: [u16; 16] = [
    0x0001, 0xacca, 0x3c0e, 0x163e, 0xc582, 0xed2e, 0x914c, 0x4012, 0x6c98, 0x10d8, 0x6a72, 0xb900,
    0xfdb8, 0xfb34, 0xff38, 0x991e,
];

/// Evaluates to a clone of what the expression first gave. Without atomics it is built each time.
macro_rules! once {
    ($kind:ty, $slots:expr, $slot:expr, $build:expr) => {{
        #[cfg(target_has_atomic = "ptr")]
        {
            use once_cell::race::OnceBox;
            static SLOTS: [OnceBox<$kind>; $slots] = [const { OnceBox::new() }; $slots];
            SLOTS[$slot].get_or_init(|| alloc::boxed::Box::new($build)).clone()
        }
        #[cfg(not(target_has_atomic = "ptr"))]
        $build
    }};
}

pub fn field() -> Gf<u16> {
    let build = || {
        Gf::with_polynomial(1 << 16, POLYNOMIAL).expect("it is primitive").in_basis(&CANTOR_BASIS)
    };
    once!(Gf<u16>, 1, 0, build())
}

/// The CPU has the back end.
pub fn transformer(backend: Backend) -> Transformer {
    let fuses = fusion();
    let build = || {
        Transformer::for_pairs(backend, field().borrowed().tables(), fuses).expect("the CPU has it")
    };
    once!(Transformer, 2 * Backend::COUNT, 2 * backend as usize + usize::from(fuses), build())
}
