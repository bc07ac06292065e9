//! The back ends, and the choice between them at run time.

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod longs;
pub(crate) mod portable;

use std::fmt;
use std::sync::OnceLock;

/// A back end that this CPU can run. Only detection makes one, so holding one makes its calls safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernels(pub(crate) Backend);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512<false>),
    #[cfg(target_arch = "x86_64")]
    Avx512Vnni(avx512::Avx512<true>),
}

/// Evaluates `$body` with `$s` bound to the back end and its target features on.
/// With `else`, the portable back end evaluates that instead.
macro_rules! dispatch {
    ($kernels:expr, |$s:ident| $body:expr) => {
        $crate::backend::dispatch!($kernels, |$s| $body, else {
            let $s = $crate::backend::portable::Portable;
            $body
        })
    };
    ($kernels:expr, |$s:ident| $body:expr, else $portable:expr) => {
        match $kernels.0 {
            $crate::backend::Backend::Portable => $portable,
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Backend::Avx2($s) => $crate::backend::avx2::enter!($s, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Backend::Avx512($s) => $crate::backend::avx512::enter!($s, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Backend::Avx512Vnni($s) => $crate::backend::avx512::enter!(vnni $s, $body),
        }
    };
}
pub(crate) use dispatch;

/// Evaluates `$body` in a function `$name` that has these target features, of which `$s` must be
/// the `$Proof`. The function is declared inside its kernel, so a profile shows the kernel's name.
#[cfg(target_arch = "x86_64")]
macro_rules! with_features {
    ($name:ident, $features:literal, $s:ident: $Proof:ty, $body:expr) => {{
        #[target_feature(enable = $features)]
        fn $name<R>(_: $Proof, kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        let kernel = $crate::backend::once(
            #[inline(always)]
            || $body,
        );
        // SAFETY: a `$Proof` exists, so its `detect` found these features.
        unsafe { $name($s, kernel) }
    }};
}
#[cfg(target_arch = "x86_64")]
pub(crate) use with_features;

/// Makes a closure `FnOnce` and no more. Any other is called through a shim that the compiler may
/// leave out of line, without the target features: each intrinsic is then a call.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn once<R, F: FnOnce() -> R>(kernel: F) -> F {
    kernel
}

/// Why no back end could be chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IsaError(String);

impl fmt::Display for IsaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for IsaError {}

impl Kernels {
    /// The fastest back end, or the one that `LEVERRIER_ISA` names. The choice is made once.
    ///
    /// # Errors
    /// If the variable names none that this CPU has, or the back end fails its known-answer check.
    #[inline]
    pub fn detect() -> Result<Self, IsaError> {
        static CHOICE: OnceLock<Result<Kernels, IsaError>> = OnceLock::new();
        let choose = || {
            let name = std::env::var_os("LEVERRIER_ISA").unwrap_or_default();
            Self::named(&name.to_string_lossy())
        };
        CHOICE.get_or_init(choose).clone()
    }

    /// The back end with this name, or the fastest for an empty name, after its check.
    fn named(name: &str) -> Result<Self, IsaError> {
        let all = Self::available();
        let Some(&kernels) = all.iter().rfind(|k| name.is_empty() || k.name() == name) else {
            let mut names: Vec<_> = all.iter().map(|k| k.name()).collect();
            names.dedup();
            return Err(IsaError(format!(
                "LEVERRIER_ISA is {name:?}, but this CPU has only {}",
                names.join(", ")
            )));
        };
        if !crate::check::passes(kernels) {
            return Err(IsaError(format!(
                "the {} kernels fail their known-answer check on this CPU; \
                 choose others with LEVERRIER_ISA",
                kernels.name()
            )));
        }
        Ok(kernels)
    }

    /// Every back end that this CPU can run, the fastest last.
    pub fn available() -> Vec<Self> {
        let found = [
            Some(Backend::Portable),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Backend::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Backend::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Backend::Avx512Vnni),
        ];
        found.into_iter().flatten().map(Self).collect()
    }

    /// `portable`, `avx2` or `avx512`.
    #[inline]
    pub fn name(self) -> &'static str {
        match self.0 {
            Backend::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(_) | Backend::Avx512Vnni(_) => "avx512",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_chooses_that_back_end_or_lists_the_others() {
        for kernels in Kernels::available() {
            assert_eq!(Kernels::named(kernels.name()).unwrap().name(), kernels.name());
        }
        let message = Kernels::named("neon9").unwrap_err().to_string();
        assert!(message.contains("neon9") && message.contains("portable"), "{message}");
    }
}
