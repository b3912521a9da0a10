//! Linux's BCH library, through the shared object that `linux-bch` builds.

use std::ffi::c_void;
use std::path::Path;

use anyhow::{Result, ensure};
use libloading::Library;

pub const INSTALL: &str = "apt-get install libclang-dev";

pub struct LinuxBch {
    handle: *mut c_void,
    ecc_bytes: usize,
    encode: unsafe extern "C" fn(*mut c_void, *mut u8, usize),
    correct: unsafe extern "C" fn(*mut c_void, *mut u8, usize, *mut u32) -> i32,
    positions: Vec<u32>,
    _library: Library,
}

impl LinuxBch {
    pub fn new(path: &Path, m: usize, t: usize) -> Result<Self> {
        // SAFETY: the types are those of `linux-bch`, which stays loaded beside its functions.
        unsafe {
            let library = Library::new(path)?;
            let open: extern "C" fn(i32, i32) -> *mut c_void = *library.get(b"open_codec")?;
            let (encode, correct) = (*library.get(b"encode")?, *library.get(b"correct")?);
            let (handle, ecc_bytes) = (open(m as i32, t as i32), (m * t).div_ceil(8));
            ensure!(!handle.is_null(), "Linux BCH refuses m = {m}, t = {t}");
            Ok(Self {
                handle,
                ecc_bytes,
                encode,
                correct,
                positions: vec![0; t],
                _library: library,
            })
        }
    }

    pub fn encode(&self, word: &mut [u8]) {
        let len = word.len().checked_sub(self.ecc_bytes).expect("a word holds its ECC");
        // SAFETY: the ECC fits after `len` bytes.
        unsafe { (self.encode)(self.handle, word.as_mut_ptr(), len) }
    }

    pub fn correct(&mut self, word: &mut [u8]) -> bool {
        let len = word.len().checked_sub(self.ecc_bytes).expect("a word holds its ECC");
        let positions = self.positions.as_mut_ptr();
        // SAFETY: the ECC fits after `len` bytes, and there are t slots for positions.
        unsafe { (self.correct)(self.handle, word.as_mut_ptr(), len, positions) >= 0 }
    }
}
