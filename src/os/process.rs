//! This process: leaving the shell that started it, stopping, and what it can load.

use std::sync::atomic::{AtomicBool, Ordering};

/// The way to let the shell have its prompt back. Until it is used, the process that the shell
/// started waits, and then ends with the editor's status.
#[derive(Default)]
pub struct Detacher {
    #[cfg(unix)]
    parent: Option<std::io::PipeWriter>,
}

#[cfg(unix)]
impl Detacher {
    /// Forks, and returns in the child. There must be no other thread yet.
    pub fn fork() -> Detacher {
        use std::io::Read;
        let Ok((mut reader, writer)) = std::io::pipe() else { return Detacher::default() };
        // SAFETY: the process has one thread, so the child may do anything.
        let child = match unsafe { libc::fork() } {
            -1 => return Detacher::default(),
            0 => return Detacher { parent: Some(writer) },
            child => child,
        };
        drop(writer);
        let mut status = 0;
        if reader.read_exact(&mut [0]).is_err() {
            // SAFETY: `status` is a valid place for the result.
            unsafe { libc::waitpid(child, &mut status, 0) };
        }
        std::process::exit(if libc::WIFEXITED(status) { libc::WEXITSTATUS(status) } else { 1 })
    }

    pub fn detach(self) {
        use std::io::Write;
        if let Some(mut parent) = self.parent {
            // SAFETY: takes no arguments, and only moves this process to a session of its own.
            unsafe { libc::setsid() };
            let _ = parent.write_all(&[0]);
        }
    }
}

#[cfg(not(unix))]
impl Detacher {
    pub fn fork() -> Detacher {
        Detacher::default()
    }

    pub fn detach(self) {}
}

/// Stops this process and its group, and returns when the shell resumes them.
pub fn suspend() {
    // SAFETY: all zeroes are the default action, and the one that was there is put back.
    #[cfg(unix)]
    unsafe {
        let (default, mut own) = (std::mem::zeroed::<libc::sigaction>(), std::mem::zeroed());
        // The others of the group first. A signal to this very thread then stops it before it goes on.
        libc::sigaction(libc::SIGTSTP, &default, &raw mut own);
        libc::signal(libc::SIGTSTP, libc::SIG_IGN);
        libc::kill(0, libc::SIGTSTP);
        libc::sigaction(libc::SIGTSTP, &default, std::ptr::null_mut());
        libc::raise(libc::SIGTSTP);
        libc::sigaction(libc::SIGTSTP, &own, std::ptr::null_mut());
    }
}

/// Whether a shared library is installed. It stays loaded.
#[cfg(feature = "gui")]
pub fn can_load(library: &str) -> bool {
    #[cfg(unix)]
    // SAFETY: the name is a valid C string, and only well-known system libraries are named.
    return std::ffi::CString::new(library)
        .is_ok_and(|name| !unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) }.is_null());
    #[cfg(not(unix))]
    return library.is_empty();
}

#[cfg(not(unix))]
pub fn user() -> u32 {
    0
}

#[cfg(unix)]
pub fn user() -> u32 {
    // SAFETY: takes no arguments and cannot fail.
    unsafe { libc::geteuid() }
}

pub fn is_root() -> bool {
    #[cfg(unix)]
    return user() == 0;
    #[cfg(not(unix))]
    return false;
}

/// Whether a file belongs to the user that this process runs as.
pub fn owns(file: &std::path::Path) -> bool {
    #[cfg(unix)]
    return file.metadata().is_ok_and(|file| std::os::unix::fs::MetadataExt::uid(&file) == user());
    #[cfg(not(unix))]
    return file.exists();
}

/// From now on SIGUSR1 wakes the editor, and does not end it.
pub fn catch_user_signal() {
    #[cfg(unix)]
    {
        static CAUGHT: std::sync::Once = std::sync::Once::new();
        CAUGHT.call_once(|| {
            let Ok(mut signals) = signal_hook::iterator::Signals::new([libc::SIGUSR1]) else { return };
            std::thread::spawn(move || {
                signals.forever().for_each(|_| {
                    USER_SIGNAL.store(true, Ordering::Relaxed);
                    super::stream::wake();
                })
            });
        });
    }
}

static USER_SIGNAL: AtomicBool = AtomicBool::new(false);

/// Whether SIGUSR1 has come since the last call.
pub fn take_user_signal() -> bool {
    USER_SIGNAL.swap(false, Ordering::Relaxed)
}

/// Calls `end` when the process is asked to end, by SIGTERM or SIGHUP.
pub fn on_termination(end: impl Fn() + Send + 'static) {
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([libc::SIGTERM, libc::SIGHUP]) {
        std::thread::spawn(move || signals.forever().for_each(|_| end()));
    }
    #[cfg(not(unix))]
    drop(end);
}

/// From now on a limit on the size of files makes a write fail, and does not end the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(libc::SIGXFSZ, std::sync::Arc::new(AtomicBool::new(false)));
}

/// From now on an abort waits while another thread has this flag up, though not for ever.
pub fn delay_abort_while(is_busy: &'static AtomicBool) {
    #[cfg(unix)]
    let wait = move || {
        for _ in (0..3000).take_while(|_| is_busy.load(Ordering::Relaxed)) {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    };
    // SAFETY: the action only reads an atomic and sleeps, which a signal handler may do.
    #[cfg(unix)]
    let _ = unsafe { signal_hook::low_level::register(libc::SIGABRT, wait) };
    #[cfg(not(unix))]
    let _ = is_busy;
}

/// Whether a process of this machine still runs. Where that cannot be told, it may.
pub fn is_alive(id: u64) -> bool {
    #[cfg(unix)]
    return libc::pid_t::try_from(id).is_ok_and(|id| {
        // SAFETY: signal 0 is not sent; it only asks.
        id > 0
            && (unsafe { libc::kill(id, 0) } == 0
                || std::io::Error::last_os_error().raw_os_error() == Some(libc::EPERM))
    });
    #[cfg(not(unix))]
    return id > 0;
}
