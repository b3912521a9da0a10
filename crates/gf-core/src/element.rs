use core::fmt::{Debug, Display};
use core::hash::Hash;

use crate::internal::ByWidth;

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// An integer type that holds field elements: `u8`, `u16` or `u32`.
pub trait Element:
    Copy
    + Ord
    + Hash
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + Into<u32>
    + TryFrom<u32>
    + sealed::Sealed
    + 'static
{
    /// The additive identity of every field.
    const ZERO: Self;
    /// The multiplicative identity of every field.
    const ONE: Self;
    /// The width of the type.
    const BITS: u32;

    /// The low bits of an integer.
    fn truncate(value: u32) -> Self;

    /// The slice itself if this type is `u8`.
    #[doc(hidden)]
    fn as_u8(_: &[Self]) -> Option<&[u8]> {
        None
    }
    #[doc(hidden)]
    fn as_u8_mut(_: &mut [Self]) -> Option<&mut [u8]> {
        None
    }
    /// Does the work that is meant for this type.
    #[doc(hidden)]
    fn by_width<W: ByWidth>(work: W) -> W::Output<Self>;
}

macro_rules! element {
    ($integer:ty, $width:ident $(, $view:ident, $view_mut:ident)?) => {
        impl sealed::Sealed for $integer {}

        impl Element for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const BITS: u32 = <$integer>::BITS;

            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
            #[inline(always)]
            fn by_width<W: ByWidth>(work: W) -> W::Output<Self> {
                work.$width()
            }
            $(
            #[inline(always)]
            fn $view(slice: &[Self]) -> Option<&[Self]> {
                Some(slice)
            }
            #[inline(always)]
            fn $view_mut(slice: &mut [Self]) -> Option<&mut [Self]> {
                Some(slice)
            }
            )?
        }
    };
}

element!(u8, bytes, as_u8, as_u8_mut);
element!(u16, pairs);
element!(u32, quads);
