//! The BCH calls of our C library, used as Linux's are.

use std::ffi::{c_int, c_uint, c_void};
use std::path::Path;
use std::ptr::null;

use anyhow::{Result, ensure};
use libloading::Library;

type Decode = unsafe extern "C" fn(
    *mut c_void,
    *const u8,
    c_uint,
    *const u8,
    *const u8,
    *const c_uint,
    *mut c_uint,
) -> c_int;

pub struct OurBch {
    handle: *mut c_void,
    ecc_bytes: usize,
    decode: Decode,
    positions: Vec<c_uint>,
    _library: Library,
}

impl OurBch {
    pub fn new(path: &Path, m: usize, t: usize) -> Result<Self> {
        // SAFETY: the types are those of bch.h, and the library stays loaded beside its functions.
        unsafe {
            let library = Library::new(path)?;
            let init: extern "C" fn(c_int, c_int, c_uint, bool) -> *mut c_void =
                *library.get(b"bch_init")?;
            let (handle, decode) =
                (init(m as c_int, t as c_int, 0, false), *library.get(b"bch_decode")?);
            ensure!(!handle.is_null(), "there is no code with m = {m}, t = {t}");
            Ok(Self {
                handle,
                ecc_bytes: (m * t).div_ceil(8),
                decode,
                positions: vec![0; t],
                _library: library,
            })
        }
    }

    pub fn correct(&mut self, word: &mut [u8]) -> bool {
        let (data, ecc) = word.split_at(word.len() - self.ecc_bytes);
        let positions = self.positions.as_mut_ptr();
        // SAFETY: the ECC has its length, and there are t slots for positions.
        let count = unsafe {
            (self.decode)(
                self.handle,
                data.as_ptr(),
                data.len() as c_uint,
                ecc.as_ptr(),
                null(),
                null(),
                positions,
            )
        };
        self.positions[..count.max(0) as usize]
            .iter()
            .for_each(|&bit| word[bit as usize / 8] ^= 1 << (bit % 8));
        count >= 0
    }
}
