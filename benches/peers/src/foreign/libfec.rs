//! Phil Karn's libfec, loaded at run time.

use std::ffi::{OsStr, c_int, c_void};

use libloading::Library;

pub const INSTALL: &str = "apt-get install libfec-dev";

type Init = unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int) -> *mut c_void;
type Encode<S> = unsafe extern "C" fn(*mut c_void, *const S, *mut S);
type Decode<S> = unsafe extern "C" fn(*mut c_void, *mut S, *mut c_int, c_int) -> c_int;

/// A type that libfec takes symbols in, and the suffix of its functions for that type.
pub trait Symbol: Copy {
    const SUFFIX: &str;
}

impl Symbol for u8 {
    const SUFFIX: &str = "char";
}

impl Symbol for u32 {
    const SUFFIX: &str = "int";
}

/// A code whose first root is 1.
pub struct Libfec<S> {
    handle: *mut c_void,
    n: usize,
    k: usize,
    encode: Encode<S>,
    decode: Decode<S>,
    /// The decoder writes all the positions that it finds here.
    positions: Vec<c_int>,
    _library: Library,
}

impl<S: Symbol> Libfec<S> {
    /// `None` if the library is not installed.
    pub fn new(polynomial: u32, n: usize, k: usize) -> Option<Self> {
        Self::in_library(&libloading::library_filename("fec"), polynomial, n, k)
    }

    /// From any library that has its calls.
    pub fn in_library(path: &OsStr, polynomial: u32, n: usize, k: usize) -> Option<Self> {
        let (bits, name) = (polynomial.ilog2(), |verb: &str| format!("{verb}_rs_{}", S::SUFFIX));
        let (parity, padding) = ((n - k) as c_int, (1 << bits) - 1 - n as c_int);
        // SAFETY: the types are those of fec.h, and the library stays loaded beside its functions.
        unsafe {
            let library = Library::new(path).ok()?;
            let init: Init = *library.get(name("init").as_bytes()).ok()?;
            let encode = *library.get(name("encode").as_bytes()).ok()?;
            let decode = *library.get(name("decode").as_bytes()).ok()?;
            let handle = init(bits as c_int, polynomial as c_int, 0, 1, parity, padding);
            assert!(!handle.is_null());
            Some(Self {
                handle,
                n,
                k,
                encode,
                decode,
                positions: vec![0; n - k],
                _library: library,
            })
        }
    }

    pub fn encode(&self, word: &mut [S]) {
        let (data, parity) = word[..self.n].split_at_mut(self.k);
        // SAFETY: both parts have the lengths of the code.
        unsafe { (self.encode)(self.handle, data.as_ptr(), parity.as_mut_ptr()) }
    }

    pub fn correct(&mut self, word: &mut [S], erasures: &[usize]) -> bool {
        let listed = &mut self.positions[..erasures.len()];
        listed.iter_mut().zip(erasures).for_each(|(slot, &position)| *slot = position as c_int);
        let (word, positions) = (word[..self.n].as_mut_ptr(), self.positions.as_mut_ptr());
        // SAFETY: the word has n symbols, and the list n - k slots.
        unsafe { (self.decode)(self.handle, word, positions, erasures.len() as c_int) >= 0 }
    }
}
