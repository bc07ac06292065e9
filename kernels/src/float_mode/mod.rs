//! A thread's floating-point mode: its rounding, its flushing of subnormals, its traps and its
//! sticky flags.
//!
//! Every reduction here rounds by adding a constant, and so do the long products of `dashu`. Both
//! are exact only in the default mode, which a host such as an interval library may have left.

mod registers;

use std::cell::Cell;
use std::hint::black_box;
use std::marker::PhantomData;

use registers::State;

thread_local! {
    /// The foreign mode that a [`DefaultMode`] has replaced on this thread.
    static REPLACED: Cell<Option<State>> = const { Cell::new(None) };
}

/// Keeps its thread in the default mode, and when dropped restores the mode and the flags that it
/// found. Guards are dropped in the reverse order of their making.
#[must_use]
pub struct DefaultMode {
    found: State,
    thread: PhantomData<*const ()>,
}

impl DefaultMode {
    /// Whether this target can change the mode. Elsewhere the guards do nothing.
    pub const IS_SETTABLE: bool = registers::ARE_KNOWN;

    /// Starts the guard. In the default mode it only reads a register.
    #[inline(always)]
    pub fn enter() -> Self {
        let found = State::read();
        if !found.is_default() {
            replace(found);
        }
        Self { found, thread: PhantomData }
    }

    /// Whether a guard is enough to give this thread the default rounding and subnormals.
    #[inline(always)]
    pub fn is_attainable() -> bool {
        Self::IS_SETTABLE || computes_by_default()
    }
}

impl Drop for DefaultMode {
    #[inline(always)]
    fn drop(&mut self) {
        // To write the flags back costs less than to see whether they have changed.
        if self.found.is_default() { self.found.write() } else { reinstate(self.found) }
    }
}

#[cold]
#[inline(never)]
fn replace(foreign: State) {
    State::DEFAULT.write();
    REPLACED.set(Some(foreign));
}

#[cold]
#[inline(never)]
fn reinstate(foreign: State) {
    REPLACED.set(None);
    foreign.write();
}

/// Whether sums round to the nearest and subnormals survive.
fn computes_by_default() -> bool {
    let [one, tiny, least] = black_box([1.0, f64::MIN_POSITIVE, f64::from_bits(1)]);
    one + tiny == one && one - tiny == one && (least + least).to_bits() == 2
}

/// A mode with its flags, in which to run code of the caller's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FloatMode(State);

impl FloatMode {
    /// The mode of this thread outside any [`DefaultMode`].
    #[inline]
    pub fn of_caller() -> Self {
        Self(REPLACED.get().unwrap_or_else(State::read))
    }

    /// Whether it is the default mode, with whatever flags.
    #[inline]
    pub fn is_default(self) -> bool {
        self.0.is_default()
    }

    /// Puts this thread in the mode. Dropping the guard undoes that, and any change made since.
    #[inline]
    pub fn enter(self) -> ModeGuard {
        let found = State::read();
        let replaced = REPLACED.take();
        if found != self.0 {
            self.0.write();
        }
        ModeGuard { found, replaced, thread: PhantomData }
    }

    /// The mode and the flags that this thread has now.
    pub fn current() -> Self {
        Self(State::read())
    }

    /// For tests: the default with no flag raised, and each way to depart from it.
    pub fn samples() -> impl Iterator<Item = Self> {
        [State::DEFAULT].into_iter().chain(State::FOREIGN.iter().copied()).map(Self)
    }
}

/// The guard of [`FloatMode::enter`].
#[must_use]
pub struct ModeGuard {
    found: State,
    replaced: Option<State>,
    thread: PhantomData<*const ()>,
}

impl Drop for ModeGuard {
    #[inline]
    fn drop(&mut self) {
        if State::read() != self.found {
            self.found.write();
        }
        REPLACED.set(self.replaced);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guard_gives_the_default_mode_and_restores_mode_and_flags() {
        for mode in FloatMode::samples() {
            let host = mode.enter();
            let before = FloatMode::current();
            let guard = DefaultMode::enter();
            let is_right = black_box(computes_by_default());
            black_box(black_box(0.0) / black_box(0.0));
            drop(DefaultMode::enter());
            let callback = FloatMode::of_caller().enter();
            drop(DefaultMode::enter());
            let seen = FloatMode::current();
            drop(callback);
            let (resumed, caller) = (FloatMode::current(), FloatMode::of_caller());
            drop(guard);
            let after = FloatMode::current();
            drop(host);
            assert!(is_right && resumed.is_default(), "{mode:?}");
            assert!(mode.is_default() || (seen, caller) == (before, before), "{mode:?}");
            assert_eq!(after, before);
        }
    }

    #[test]
    fn arithmetic_shows_each_rounding_and_flushing() {
        for (k, mode) in FloatMode::samples().take(5).enumerate() {
            let host = mode.enter();
            let is_default = black_box(computes_by_default());
            drop(host);
            assert_eq!(is_default, k == 0, "{mode:?}");
        }
    }
}
