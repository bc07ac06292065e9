//! The registers that hold the floating-point mode on each target.
//!
//! No block here is `nomem`, so the compiler keeps loads, stores and calls on their side of it.
//! `FOREIGN` lists the three directed roundings, then flushing, then traps and mixtures.

pub(super) use target::{ARE_KNOWN, State};

/// MXCSR. Compiled Rust does no arithmetic in the x87 unit, whose state is left alone.
#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod target {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub const ARE_KNOWN: bool = true;
    const FLAGS: u32 = 0x3f;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct State(u32);

    impl State {
        pub const DEFAULT: Self = Self(0x1f80);
        pub const FOREIGN: &[Self] =
            &[Self(0x3f80), Self(0x5f80), Self(0x7f80), Self(0x9fc0), Self(0), Self(0xc044)];

        #[inline(always)]
        pub fn read() -> Self {
            let mut word = MaybeUninit::<u32>::uninit();
            // SAFETY: the instruction fills the four bytes of `word`, and changes nothing else.
            Self(unsafe {
                asm!("stmxcsr [{}]", in(reg) word.as_mut_ptr(), options(nostack, preserves_flags));
                word.assume_init()
            })
        }

        #[inline(always)]
        pub fn write(self) {
            // SAFETY: a state was read from the register or is listed above, so no reserved bit is
            // set. A foreign one is written only to hand the thread to the code that chose it.
            unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.0, options(nostack)) };
        }

        #[inline(always)]
        pub fn is_default(self) -> bool {
            self.0 & !FLAGS == Self::DEFAULT.0
        }
    }
}

/// FPCR and FPSR.
#[cfg(target_arch = "aarch64")]
mod target {
    use std::arch::asm;

    pub const ARE_KNOWN: bool = true;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct State {
        control: u64,
        status: u64,
    }

    impl State {
        pub const DEFAULT: Self = Self { control: 0, status: 0 };
        pub const FOREIGN: &[Self] = &[
            Self { control: 1 << 22, status: 0 },
            Self { control: 2 << 22, status: 0 },
            Self { control: 3 << 22, status: 0 },
            Self { control: 1 << 24, status: 0 },
            // A processor without traps ignores their bits.
            Self { control: 0xd << 22 | 0x9f00, status: 2 },
        ];

        #[inline(always)]
        pub fn read() -> Self {
            let (control, status);
            // SAFETY: any program may read these registers.
            unsafe {
                asm!(
                    "mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status,
                    options(nostack, preserves_flags),
                );
            }
            Self { control, status }
        }

        #[inline(always)]
        pub fn write(self) {
            // A write to either register may drain the pipeline.
            let now = Self::read();
            // SAFETY: a state was read from the registers or is listed above, so no reserved bit is
            // set. A foreign one is written only to hand the thread to the code that chose it.
            unsafe {
                if now.control != self.control {
                    asm!("msr fpcr, {}", in(reg) self.control, options(nostack));
                }
                if now.status != self.status {
                    asm!("msr fpsr, {}", in(reg) self.status, options(nostack));
                }
            }
        }

        #[inline(always)]
        pub fn is_default(self) -> bool {
            self.control == 0
        }
    }
}

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "x86", target_feature = "sse2"),
    target_arch = "aarch64"
)))]
mod target {
    pub const ARE_KNOWN: bool = false;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct State;

    impl State {
        pub const DEFAULT: Self = Self;
        pub const FOREIGN: &[Self] = &[];

        pub fn read() -> Self {
            Self
        }

        pub fn write(self) {}

        pub fn is_default(self) -> bool {
            true
        }
    }
}
