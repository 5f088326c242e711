//! Whether another process is still there.

#[cfg(unix)]
pub(crate) fn is_alive(id: u32) -> bool {
    use nix::errno::Errno;
    use nix::sys::signal::kill;
    use nix::unistd::Pid;

    // With no signal, this only asks. Another user's process gives another error.
    kill(Pid::from_raw(id.cast_signed()), None) != Err(Errno::ESRCH)
}

#[cfg(windows)]
#[allow(unsafe_code)]
pub(crate) fn is_alive(id: u32) -> bool {
    use windows_sys::Win32::Foundation::{CloseHandle, ERROR_INVALID_PARAMETER, WAIT_OBJECT_0};
    use windows_sys::Win32::System::Threading::{
        OpenProcess, PROCESS_SYNCHRONIZE, WaitForSingleObject,
    };

    // SAFETY: the call takes no pointers, and any id is allowed.
    let process = unsafe { OpenProcess(PROCESS_SYNCHRONIZE, 0, id) };
    if process.is_null() {
        let cause = std::io::Error::last_os_error().raw_os_error();
        return cause != Some(ERROR_INVALID_PARAMETER.cast_signed());
    }
    // SAFETY: the handle is open, and is not used after it is closed.
    unsafe {
        let has_ended = WaitForSingleObject(process, 0) == WAIT_OBJECT_0;
        CloseHandle(process);
        !has_ended
    }
}
