//! What an integer matrix may be made of.

use std::borrow::Cow;

use super::Integer;

/// An entry of an integer matrix: every primitive integer type, and [`Integer`].
///
/// The trait is sealed, and has no stable methods.
pub trait Entry: Sync + sealed::Convert {}

mod sealed {
    #[doc(hidden)]
    pub trait Convert {
        /// The value, if it fits an `i64`.
        fn to_word(&self) -> Option<i64>;
        /// The value, if it fits an `i128`.
        fn to_double_word(&self) -> Option<i128>;
        fn as_integer(&self) -> super::Cow<'_, super::Integer>;
    }
}

macro_rules! primitive_entries {
    ($($word:ty)*) => {$(
        impl Entry for $word {}

        impl sealed::Convert for $word {
            #[inline]
            fn to_word(&self) -> Option<i64> {
                i64::try_from(*self).ok()
            }

            #[inline]
            fn to_double_word(&self) -> Option<i128> {
                i128::try_from(*self).ok()
            }

            #[inline]
            fn as_integer(&self) -> Cow<'_, Integer> {
                Cow::Owned(Integer::from(*self))
            }
        }
    )*};
}
primitive_entries!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Entry for Integer {}

impl sealed::Convert for Integer {
    #[inline]
    fn to_word(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    #[inline]
    fn to_double_word(&self) -> Option<i128> {
        i128::try_from(&self.0).ok()
    }

    #[inline]
    fn as_integer(&self) -> Cow<'_, Integer> {
        Cow::Borrowed(self)
    }
}
