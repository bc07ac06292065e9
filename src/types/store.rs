//! A list that needs no allocation while it is short.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// The elements of a result. For a 2 x 2 matrix, an allocation would take most of a job's time.
#[derive(Clone)]
pub(crate) enum Store<T, const K: usize> {
    /// The first so many of these.
    Inline([T; K], usize),
    Heap(Vec<T>),
}

impl<T, const K: usize> Store<T, K> {
    #[inline]
    pub fn into_vec(self) -> Vec<T> {
        match self {
            Self::Inline(elements, length) => elements.into_iter().take(length).collect(),
            Self::Heap(elements) => elements,
        }
    }
}

impl<T, const K: usize> FromIterator<T> for Store<T, K> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::Heap(elements.into_iter().collect())
    }
}

impl<T, const K: usize> Deref for Store<T, K> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Inline(elements, length) => &elements[..K.min(*length)],
            Self::Heap(elements) => elements,
        }
    }
}

impl<T, const K: usize> DerefMut for Store<T, K> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Inline(elements, length) => &mut elements[..K.min(*length)],
            Self::Heap(elements) => elements,
        }
    }
}

impl<T: PartialEq, const K: usize> PartialEq for Store<T, K> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq, const K: usize> Eq for Store<T, K> {}

impl<T: Hash, const K: usize> Hash for Store<T, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<T: fmt::Debug, const K: usize> fmt::Debug for Store<T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
