//! The choice of an instruction set, which an operation makes once.

use std::cell::Cell;

use fearless_simd::Level;
#[cfg(target_arch = "aarch64")]
use fearless_simd::Neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
use fearless_simd::WasmSimd128;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use fearless_simd::{Avx2, Avx512, Sse4_2};

use super::PLAIN;

/// An instruction set that this processor has, with the token that proves it.
///
/// Each has a byte shuffle. Without one a node is searched more quickly by plain code, so SSE2 counts as none.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each is named for its instruction set")]
pub enum Vectors {
    None,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Sse(Sse4_2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Wasm(WasmSimd128),
}

thread_local! {
    static CHOSEN: Cell<Option<Vectors>> = const { Cell::new(None) };
}

impl Vectors {
    /// Each choice that this processor and this build have, from the best down to none.
    pub fn all() -> impl Iterator<Item = Self> {
        let level = Level::new();
        let found = [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_avx512().map(Self::Avx512),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_avx2().map(Self::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_sse4_2().map(Self::Sse),
            #[cfg(target_arch = "aarch64")]
            level.as_neon().map(Self::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            level.as_wasm_simd128().map(Self::Wasm),
            level.is_fallback().then_some(Self::None),
        ];
        let are_used = !PLAIN && !cfg!(feature = "portable");
        found.into_iter().flatten().filter(move |_| are_used).chain([Self::None])
    }

    /// The choice for a new collection.
    pub fn best() -> Self {
        CHOSEN.get().or_else(|| Self::all().next()).unwrap_or(Self::None)
    }

    /// Makes this the choice of the collections that this thread makes from now on. It is for tests and benchmarks.
    pub fn choose(self) {
        CHOSEN.set(Some(self));
    }

    /// The name of the instruction set.
    pub fn name(self) -> &'static str {
        match self {
            Self::None if PLAIN => "plain",
            Self::None => "portable",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse(_) => "SSE",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "NEON",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Wasm(_) => "128-bit SIMD",
        }
    }
}

/// Compiles `$work` once for each instruction set, and runs the copy for `$vectors`, or else `$plain`.
///
/// Whatever `$work` hands the token to must be `#[inline(always)]`, or start with [`with_token`]. Otherwise it is
/// compiled without the instructions, and runs slowly.
#[doc(hidden)]
#[macro_export]
macro_rules! with_vectors {
    ($vectors:expr, $simd:ident => $work:expr, else $plain:expr) => {{
        use $crate::__private::kernel::{PLAIN, Vectors};
        // The test is constant, so a build without optimisation compiles no vector code.
        if PLAIN {
            $plain
        } else {
            match $vectors {
                Vectors::None => $crate::__private::kernel::apart(move || $plain),
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                Vectors::Sse($simd) => $crate::with_token!($simd => $work),
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                Vectors::Avx2($simd) => $crate::with_token!($simd => $work),
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                Vectors::Avx512($simd) => $crate::with_token!($simd => $work),
                #[cfg(target_arch = "aarch64")]
                Vectors::Neon($simd) => $crate::with_token!($simd => $work),
                #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
                Vectors::Wasm($simd) => $crate::with_token!($simd => $work),
            }
        }
    }};
}

/// As [`with_vectors`], for work that needs only the kernels of [`Lanes`](super::Lanes), which plain code has too.
#[doc(hidden)]
#[macro_export]
macro_rules! with_lanes {
    ($vectors:expr, $lanes:ident => $work:expr) => {
        $crate::with_vectors!($vectors, $lanes => $work, else {
            let $lanes = $crate::__private::kernel::Plain;
            $work
        })
    };
}

/// As [`with_lanes`], for generic code. A debug build chooses at each kernel instead: it would compile each copy slowly, and
/// run it more slowly still.
#[doc(hidden)]
#[macro_export]
macro_rules! specialised {
    ($vectors:expr, $lanes:ident => $work:expr) => {{
        #[cfg(not(debug_assertions))]
        let result = $crate::with_lanes!($vectors, $lanes => $work);
        #[cfg(debug_assertions)]
        let result = {
            let $lanes = $vectors;
            $work
        };
        result
    }};
}

/// Compiles `$work` with the instructions of the token `$simd`.
#[doc(hidden)]
#[macro_export]
macro_rules! with_token {
    ($simd:ident => $work:expr) => {
        $crate::__private::kernel::Simd::vectorize(
            $simd,
            #[inline(always)]
            move || $work,
        )
    };
}

/// Keeps the plain copy of some work out of its caller, whose large frame every other copy would pay for.
#[inline(never)]
pub fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}
