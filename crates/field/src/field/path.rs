//! The instruction sets that kernels exist for.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::FieldError;

/// An instruction set for the bulk operations. All paths give the same results.
///
/// ```
/// use agcodes_field::{Field8, KernelPath};
///
/// for path in KernelPath::supported() {
///     assert_eq!(Field8::new(49)?.with_kernel_path(path)?.kernel_path(), path);
/// }
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KernelPath {
    /// `portable`: plain Rust, on any processor.
    Portable,
    /// `avx2`: x86-64 with AVX2, BMI1 and BMI2.
    Avx2,
    /// `avx512`: x86-64 with AVX-512 (F, BW, VBMI and IFMA), GFNI and VPCLMULQDQ as well, as in
    /// Ice Lake, Zen 4 and their successors.
    Avx512,
    /// `neon`: little-endian AArch64.
    Neon,
}

impl KernelPath {
    const ALL: [Self; 4] = [Self::Portable, Self::Avx2, Self::Avx512, Self::Neon];

    /// The path that new fields take: the one named by the environment variable
    /// `AGCODES_KERNEL`, or the fastest if that is unset, empty or `auto`. It is read once.
    ///
    /// # Errors
    /// If the variable names no path, or one that this machine cannot run.
    pub fn active() -> Result<Self, FieldError> {
        static ACTIVE: OnceLock<Result<KernelPath, FieldError>> = OnceLock::new();
        let setting = || std::env::var_os("AGCODES_KERNEL").unwrap_or_default();
        ACTIVE.get_or_init(|| setting().to_string_lossy().parse()).clone()
    }

    /// The paths that this machine can run, from the portable one to the fastest.
    pub fn supported() -> Vec<Self> {
        Self::ALL.into_iter().filter(|path| path.is_supported()).collect()
    }

    /// The name that `AGCODES_KERNEL` and [`FromStr`] take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }

    fn is_supported(self) -> bool {
        match self {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => {
                is_x86_feature_detected!("avx2")
                    && is_x86_feature_detected!("bmi1")
                    && is_x86_feature_detected!("bmi2")
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                Self::Avx2.is_supported()
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512vbmi")
                    && is_x86_feature_detected!("avx512ifma")
                    && is_x86_feature_detected!("gfni")
                    && is_x86_feature_detected!("vpclmulqdq")
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => std::arch::is_aarch64_feature_detected!("neon"),
            _ => false,
        }
    }

    /// This path, if the machine can run it.
    pub(crate) fn checked(self) -> Result<Self, FieldError> {
        if self.is_supported() {
            Ok(self)
        } else {
            Err(FieldError::UnsupportedKernel { name: self.name(), supported: supported_names() })
        }
    }
}

fn supported_names() -> String {
    KernelPath::supported().iter().map(|path| path.name()).collect::<Vec<_>>().join(", ")
}

/// Reads the name of a path that this machine can run, in any case. `auto` and the empty string
/// mean the fastest.
impl FromStr for KernelPath {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let name = text.trim().to_ascii_lowercase();
        if name.is_empty() || name == "auto" {
            return Ok(Self::supported().pop().unwrap_or(Self::Portable));
        }
        match Self::ALL.into_iter().find(|path| path.name() == name) {
            Some(path) => path.checked(),
            None => {
                Err(FieldError::UnknownKernel { name: text.into(), supported: supported_names() })
            }
        }
    }
}

impl fmt::Display for KernelPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
