//! What can be checked of the caller's pointers.

use crate::status::Failure;

pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure::argument(format!("{name} is NULL")))
}

/// Refuses what cannot be an array of this length.
pub(crate) fn check<T>(start: *const T, length: usize, name: &str) -> Result<(), Failure> {
    let fault = match length {
        0 => return Ok(()),
        _ if start.is_null() => "is NULL",
        _ if !start.is_aligned() => "is not aligned",
        _ if length > isize::MAX as usize / size_of::<T>() => "is longer than any array",
        _ => return Ok(()),
    };
    Err(Failure::argument(format!("{name} {fault}")))
}

/// # Safety
/// The contract.
pub(crate) unsafe fn array<'a, T>(
    start: *const T,
    length: usize,
    name: &str,
) -> Result<&'a [T], Failure> {
    check(start, length, name)?;
    // SAFETY: the contract, and the check above.
    Ok(if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, length) } })
}
