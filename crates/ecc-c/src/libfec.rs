//! The Reed-Solomon calls of libfec.

use std::ffi::{c_int, c_uint};
use std::sync::LazyLock;

use reed_solomon::block_code::internal::Locating;
use reed_solomon::gf_core::{Element, Field, Gf};
use reed_solomon::standards::{CCSDS_DUAL_BASIS, CCSDS_E16, CCSDS_E16_CONVENTIONAL};
use reed_solomon::{Builder, ReedSolomon, prelude::*};
use smallvec::SmallVec;

use crate::{free_handle, guarded, into_handle, slice, slice_mut};

const FAILED: c_int = -1;
const CCSDS_PARITY: usize = 32;

pub struct Codec<E: Element> {
    /// `None` if it has no roots, which libfec allows.
    code: Option<ReedSolomon<Gf<E>>>,
    data_len: usize,
    parity_len: usize,
}

/// The integer that C holds a symbol in, and the one that the code does.
trait Held: Copy + PartialEq {
    type Element: Element;

    /// Lends `work` the symbols as elements, and keeps what it leaves unless it fails.
    fn as_elements<R>(
        symbols: &mut [Self],
        work: impl FnOnce(&mut [Self::Element]) -> Option<R>,
    ) -> Option<R>;

    fn encode(
        code: &ReedSolomon<Gf<Self::Element>>,
        data: &[Self],
        parity: &mut [Self],
    ) -> Option<()>;
}

impl Held for u8 {
    type Element = u8;

    fn as_elements<R>(symbols: &mut [u8], work: impl FnOnce(&mut [u8]) -> Option<R>) -> Option<R> {
        work(symbols)
    }

    fn encode(code: &ReedSolomon, data: &[u8], parity: &mut [u8]) -> Option<()> {
        code.encode_shortened_split(data, parity).ok()
    }
}

fn narrowed(symbols: &[c_uint]) -> Option<SmallVec<[u16; 1024]>> {
    let mut elements = SmallVec::from_elem(0, symbols.len());
    elements.iter_mut().zip(symbols).for_each(|(element, &symbol)| *element = symbol as u16);
    (symbols.iter().fold(0, |any, symbol| any | symbol) <= u16::MAX.into()).then_some(elements)
}

impl Held for c_uint {
    type Element = u16;

    fn as_elements<R>(
        symbols: &mut [c_uint],
        work: impl FnOnce(&mut [u16]) -> Option<R>,
    ) -> Option<R> {
        let mut elements = narrowed(symbols)?;
        let outcome = work(&mut elements)?;
        symbols.iter_mut().zip(&elements).for_each(|(symbol, &element)| *symbol = element.into());
        Some(outcome)
    }

    fn encode(code: &ReedSolomon<Gf<u16>>, data: &[c_uint], parity: &mut [c_uint]) -> Option<()> {
        let mut elements = SmallVec::<[u16; 64]>::from_elem(0, parity.len());
        code.encode_shortened_split(&narrowed(data)?, &mut elements).ok()?;
        parity.iter_mut().zip(elements).for_each(|(symbol, element)| *symbol = element.into());
        Some(())
    }
}

impl<E: Element> Codec<E> {
    fn new(parameters: [c_int; 6]) -> Option<Self> {
        let [Ok(bits @ 1..=16), Ok(polynomial), Ok(first), Ok(step @ 1..), Ok(roots), Ok(pad)] =
            parameters.map(u32::try_from)
        else {
            return None;
        };
        let q = 1 << bits;
        let field = Gf::<E>::with_generator(q, q | (polynomial % q), 2.min(q - 1)).ok()?;
        let n = (field.q() - 1).checked_sub(pad).filter(|&n| n > roots && first < q && step < q)?
            as usize;
        let data_len = n - roots as usize;
        let builder = Builder::new(field, n, data_len).first_root(first).root_step(step);
        Some(Self {
            code: (roots > 0).then(|| builder.build()).transpose().ok()?,
            data_len,
            parity_len: roots as usize,
        })
    }

    /// # Safety
    /// Each pointer is null, or has as many symbols as the word has of its kind.
    unsafe fn encode<T: Held<Element = E>>(
        &self,
        pad: c_int,
        data: *const T,
        parity: *mut T,
    ) -> Option<()> {
        let data_len = self.data_len.checked_sub(pad.try_into().ok()?)?;
        // SAFETY: the caller's promise.
        let (data, parity) =
            unsafe { (slice(data, data_len)?, slice_mut(parity, self.parity_len)?) };
        T::encode(self.code.as_ref()?, data, parity)
    }

    /// # Safety
    /// `word` is null or has the word, and `positions` is null or has an entry for each root.
    unsafe fn decode<T: Held<Element = E>>(
        &self,
        pad: c_int,
        word: *mut T,
        positions: *mut c_int,
        erased: c_int,
    ) -> Option<c_int> {
        let data_len = self.data_len.checked_sub(pad.try_into().ok()?).filter(|&len| len > 0)?;
        // SAFETY: the caller's promise.
        let word = unsafe { slice_mut(word, data_len + self.parity_len)? };
        let Some(code) = &self.code else { return Some(0) };
        let correct = |word: &mut [E], erasures: &[usize]| {
            if positions.is_null() {
                return code.correct_shortened(word).ok();
            }
            let mut next = positions;
            // SAFETY: it is not null, and no more symbols change than there are roots.
            let list = move |position: usize| unsafe {
                next.write(position as c_int);
                next = next.add(1);
            };
            code.correct_and_locate(word, erasures, list).ok()
        };
        let with_erasures = |word: &mut [E]| {
            let count = usize::try_from(erased).ok().filter(|&count| count <= self.parity_len)?;
            // SAFETY: there are no more of them than roots, and the caller has set them.
            let given = unsafe { slice(positions, count)? };
            // A negative position becomes one past the word.
            let erasures: SmallVec<[usize; 64]> = given.iter().map(|&at| at as usize).collect();
            correct(word, &erasures)
        };
        T::as_elements(word, |word| {
            match if erased == 0 { correct(word, &[]) } else { with_erasures(word) } {
                Some(changed) => Some(changed as c_int),
                // An intact word passes, whatever its erasures are.
                None => code.is_shortened_codeword(word).ok()?.then_some(0),
            }
        })
    }
}

macro_rules! general_calls {
    ($held:ty, $element:ty, $init:ident, $free:ident, $encode:ident, $decode:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $init(
            bits: c_int,
            polynomial: c_int,
            first: c_int,
            step: c_int,
            roots: c_int,
            pad: c_int,
        ) -> *mut Codec<$element> {
            into_handle(|| Codec::new([bits, polynomial, first, step, roots, pad]))
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $free(handle: *mut Codec<$element>) {
            // SAFETY: the header asks for a live handle or null.
            unsafe { free_handle(handle) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $encode(
            codec: Option<&Codec<$element>>,
            data: *const $held,
            parity: *mut $held,
        ) {
            // SAFETY: the header asks for arrays of these lengths.
            guarded((), || unsafe { codec?.encode(0, data, parity) })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $decode(
            codec: Option<&Codec<$element>>,
            word: *mut $held,
            positions: *mut c_int,
            erased: c_int,
        ) -> c_int {
            // SAFETY: the header asks for arrays of these lengths.
            guarded(FAILED, || unsafe { codec?.decode(0, word, positions, erased) })
        }
    };
}

general_calls!(u8, u8, init_rs_char, free_rs_char, encode_rs_char, decode_rs_char);
general_calls!(c_uint, u16, init_rs_int, free_rs_int, encode_rs_int, decode_rs_int);

macro_rules! ccsds_calls {
    ($codec:ident, $builder:expr, $encode:ident, $decode:ident) => {
        static $codec: LazyLock<Codec<u8>> = LazyLock::new(|| Codec {
            code: Some($builder.build().expect("the standard is a code")),
            data_len: 255 - CCSDS_PARITY,
            parity_len: CCSDS_PARITY,
        });

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $encode(data: *const u8, parity: *mut u8, pad: c_int) {
            // SAFETY: the header asks for arrays of these lengths.
            guarded((), || unsafe { $codec.encode(pad, data, parity) })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $decode(
            word: *mut u8,
            positions: *mut c_int,
            erased: c_int,
            pad: c_int,
        ) -> c_int {
            // SAFETY: the header asks for arrays of these lengths.
            guarded(FAILED, || unsafe { $codec.decode(pad, word, positions, erased) })
        }
    };
}

ccsds_calls!(CONVENTIONAL, CCSDS_E16_CONVENTIONAL, encode_rs_8, decode_rs_8);
ccsds_calls!(DUAL, CCSDS_E16, encode_rs_ccsds, decode_rs_ccsds);

/// From the dual basis to the conventional one, and back.
const BASIS_TABLES: [[u8; 256]; 2] = {
    let (mut from_dual, mut to_dual) = ([0; 256], [0; 256]);
    let mut dual: usize = 1;
    while dual < 256 {
        from_dual[dual] =
            from_dual[dual & (dual - 1)] ^ CCSDS_DUAL_BASIS[dual.trailing_zeros() as usize];
        to_dual[from_dual[dual] as usize] = dual as u8;
        dual += 1;
    }
    [from_dual, to_dual]
};

#[unsafe(export_name = "Tal1tab")]
static FROM_DUAL: [u8; 256] = BASIS_TABLES[0];
#[unsafe(export_name = "Taltab")]
static TO_DUAL: [u8; 256] = BASIS_TABLES[1];
