//! Encoding and correcting with Linux's BCH library, on a word that holds its data and then its ECC.

use std::ptr::null;

use bchlib_sys::{bch_control, decode_bch, encode_bch, init_bch};

/// A codec over the default polynomial, or null.
#[unsafe(no_mangle)]
pub extern "C" fn open_codec(m: i32, t: i32) -> *mut bch_control {
    // SAFETY: the library checks its parameters.
    unsafe { init_bch(m, t, 0) }
}

/// # Safety
/// `codec` is from [`open_codec`], and `word` has room for `len` bytes and their ECC.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn encode(codec: *mut bch_control, word: *mut u8, len: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        word.add(len).write_bytes(0, (*codec).ecc_bytes as usize);
        encode_bch(codec, word, len as u32, word.add(len));
    }
}

/// The library only locates errors, so this flips them. Negative on failure.
///
/// # Safety
/// As [`encode`], and `positions` has room for t numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn correct(
    codec: *mut bch_control,
    word: *mut u8,
    len: usize,
    positions: *mut u32,
) -> i32 {
    // SAFETY: the caller's promise; the positions that come back lie within the word.
    unsafe {
        let count = decode_bch(codec, word, len as u32, word.add(len), null(), null(), positions);
        for &bit in std::slice::from_raw_parts(positions, count.max(0) as usize) {
            *word.add(bit as usize / 8) ^= 1 << (bit % 8);
        }
        count
    }
}
