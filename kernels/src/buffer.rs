//! Zeroed storage that starts on a cache line.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

const LINE: usize = 64;

/// A slice of plain data that starts on a cache line.
///
/// It lies inside an ordinary `Vec`, because the allocator hands those out zeroed without touching
/// their pages, which it does not for over-aligned types. Nor may those go on the heap at all:
/// glibc 2.36 fails to reuse their places, so that memory grows with each group of primes.
pub struct Buffer<T> {
    words: Vec<u64>,
    start: usize,
    len: usize,
    item: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    /// `len` zeros.
    pub fn zeros(len: usize) -> Self {
        const { assert!(align_of::<T>() <= LINE && size_of::<T>() > 0) };
        let bytes = len.checked_mul(size_of::<T>()).expect("a buffer's size fits a usize");
        let words = vec![0; bytes.div_ceil(8) + LINE / 8];
        let start = words.as_ptr().addr().wrapping_neg() % LINE;
        Self { words, start, len, item: PhantomData }
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `zeros` left room for `len` items after `start`, which is aligned for `T`, and
        // any bytes are a valid `Pod`.
        unsafe {
            std::slice::from_raw_parts(self.words.as_ptr().byte_add(self.start).cast(), self.len)
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`, and the borrow of `self` is unique.
        unsafe {
            let first = self.words.as_mut_ptr().byte_add(self.start);
            std::slice::from_raw_parts_mut(first.cast(), self.len)
        }
    }
}
