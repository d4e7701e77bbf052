//! Whether Gradescope's default image, Ubuntu 22.04 on x86-64, can run a binary.

/// The minor version of that image's C library.
const IMAGE_GLIBC: u32 = 35;

pub fn is_for_x86_64_linux(binary: &[u8]) -> bool {
    const MACHINE: std::ops::Range<usize> = 18..20;
    binary.starts_with(b"\x7fELF") && binary.get(MACHINE) == Some(&[0x3e, 0])
}

pub fn library_warning(binary: &[u8]) -> Option<String> {
    let needed = newest_glibc(binary).filter(|&minor| minor > IMAGE_GLIBC)?;
    Some(format!(
        "this denota asks for glibc 2.{needed}, and Gradescope's default image has 2.{IMAGE_GLIBC}; \
         choose a newer base image there, or give a static build with --binary"
    ))
}

/// The versions that a binary asks for are among its dynamic strings, which linkers put early.
fn newest_glibc(binary: &[u8]) -> Option<u32> {
    let strings = binary[..binary.len().min(1 << 20)].split(|&byte| byte == 0);
    let minor = |string: &[u8]| {
        let version = str::from_utf8(string.strip_prefix(b"GLIBC_2.")?).ok()?;
        version.split('.').next()?.parse().ok()
    };
    strings.filter_map(minor).max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_c_library_is_noticed() {
        assert_eq!(library_warning(b"\0GLIBC_2.2.5\0GLIBC_2.34\0"), None);
        assert!(library_warning(b"\0GLIBC_2.39\0GLIBC_2.4\0").unwrap().contains("glibc 2.39"));
    }
}
