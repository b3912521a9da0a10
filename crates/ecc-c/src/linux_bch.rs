//! The calls of Linux's BCH library.

use std::ffi::{c_int, c_uint};

use bch::gf_core::{Field, Gf};
use bch::{BinaryBch, BinaryBuilder, prelude::*};

use crate::{free_handle, guarded, into_handle, slice, slice_mut};

const MAX_T: usize = 64;
const MAX_ECC_BYTES: usize = 15 * MAX_T / 8;

const EINVAL: c_int = 22;
const EBADMSG: c_int = if cfg!(target_vendor = "apple") {
    94
} else if cfg!(target_os = "freebsd") {
    89
} else if cfg!(windows) {
    104
} else {
    74
};

/// The header declares all but the last field.
#[repr(C)]
pub struct Control {
    m: c_uint,
    n: c_uint,
    t: c_uint,
    ecc_bits: c_uint,
    ecc_bytes: c_uint,
    prim_poly: c_uint,
    code: BinaryBch,
}

impl Control {
    fn new(m: c_int, t: c_int, polynomial: c_uint, swap_bits: bool) -> Option<Self> {
        let [Ok(m @ 5..=15), Ok(t @ 1..=MAX_T)] = [m, t].map(usize::try_from) else { return None };
        let n = Some((1 << m) - 1).filter(|&n| m * t < n)?;
        let builder = match polynomial {
            0 => bch::standards::linux(m, t).ok()?,
            _ => BinaryBuilder::new(Gf::with_generator(1 << m, polynomial, 2).ok()?, t)
                .nominal_parity(true),
        };
        let code = builder.reflected(swap_bits).build().ok()?;
        let [m, n, t, ecc_bits, ecc_bytes] =
            [m, n, t, code.parity_len(), code.parity_bytes()].map(|number| number as c_uint);
        Some(Self { m, n, t, ecc_bits, ecc_bytes, prim_poly: code.root_field().polynomial(), code })
    }
}

#[unsafe(no_mangle)]
extern "C" fn bch_init(m: c_int, t: c_int, polynomial: c_uint, swap_bits: bool) -> *mut Control {
    into_handle(|| Control::new(m, t, polynomial, swap_bits))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bch_free(control: *mut Control) {
    // SAFETY: the header asks for a live handle or null.
    unsafe { free_handle(control) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bch_encode(
    control: Option<&Control>,
    data: *const u8,
    len: c_uint,
    ecc: *mut u8,
) {
    guarded((), || {
        let code = &control?.code;
        // SAFETY: the header asks for arrays of these lengths.
        let (data, ecc) =
            unsafe { (slice(data, len as usize)?, slice_mut(ecc, code.parity_bytes())?) };
        code.encode_more_bytes(data, ecc).ok()
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bch_decode(
    control: Option<&Control>,
    data: *const u8,
    len: c_uint,
    received: *const u8,
    computed: *const u8,
    syndromes: *const c_uint,
    locations: *mut c_uint,
) -> c_int {
    guarded(-EINVAL, || {
        let code = &control.filter(|_| !locations.is_null())?.code;
        let (len, t, ecc_len) =
            (Some(len as usize).filter(|&len| len <= code.k() / 8)?, code.t(), code.parity_bytes());
        let mut next = 0;
        let mut report = |byte: usize, mask: u8| {
            // SAFETY: the header asks for t entries, and no more errors are found.
            unsafe { locations.add(next).write(8 * byte as c_uint + mask.trailing_zeros()) };
            next += 1;
        };
        // SAFETY: the header asks for arrays of these lengths, or null.
        let (syndromes, received, computed) = unsafe {
            (slice(syndromes, 2 * t), slice(received, ecc_len), slice(computed, ecc_len))
        };
        let outcome = if let Some(given) = syndromes {
            let narrow: [u16; 2 * MAX_T] = std::array::from_fn(|at| {
                given.get(at).map_or(0, |&value| value.try_into().unwrap_or(u16::MAX))
            });
            code.locate_by_syndromes(&narrow[..2 * t], len, t, &mut report)
        } else if let Some(computed) = computed {
            let difference = &mut [0; MAX_ECC_BYTES][..ecc_len];
            difference.copy_from_slice(computed);
            difference
                .iter_mut()
                .zip(received.unwrap_or(&[]))
                .for_each(|(byte, other)| *byte ^= other);
            code.locate_by_difference(difference, len, t, &mut report)
        } else {
            // SAFETY: where the data is needed, the header asks for `len` bytes or null.
            code.locate_bytes(unsafe { slice(data, len)? }, received?, t, &mut report)
        };
        match outcome {
            Ok(count) => Some(count as c_int),
            Err(error) => error.is_uncorrectable().then_some(-EBADMSG),
        }
    })
}

// The names that these had before Linux 5.8.

#[unsafe(no_mangle)]
extern "C" fn init_bch(m: c_int, t: c_int, polynomial: c_uint) -> *mut Control {
    bch_init(m, t, polynomial, false)
}

macro_rules! older_name {
    ($old:ident = $new:ident($($argument:ident: $kind:ty),*) $(-> $output:ty)?) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $old($($argument: $kind),*) $(-> $output)? {
            // SAFETY: the header asks the same of both.
            unsafe { $new($($argument),*) }
        }
    };
}

older_name!(free_bch = bch_free(control: *mut Control));
older_name!(encode_bch = bch_encode(control: Option<&Control>, data: *const u8, len: c_uint, ecc: *mut u8));
older_name!(decode_bch = bch_decode(
    control: Option<&Control>, data: *const u8, len: c_uint, received: *const u8, computed: *const u8,
    syndromes: *const c_uint, locations: *mut c_uint
) -> c_int);
