//! Starts a program that the host never sees: it gets no `SIGCHLD`, and `wait` finds no child.

use std::env;
use std::ffi::OsStr;
#[cfg(windows)]
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::os::descriptor::Checked;

/// A running program. Its exit status cannot be had, so what it says and writes must tell how it went.
pub struct Detached {
    input: Checked<File>,
    /// Its standard output and standard error.
    output: Checked<File>,
}

impl Detached {
    /// A bare name is looked for on `PATH`. The program gets neither the shim nor our variables.
    pub fn start(program: impl AsRef<Path>, arguments: &[impl AsRef<OsStr>]) -> io::Result<Self> {
        let path = locate(program.as_ref()).ok_or(ErrorKind::NotFound)?;
        let is_ours =
            |name: &OsStr| name == "LD_PRELOAD" || name.as_encoded_bytes().starts_with(b"INKGL_");
        let variables = Vec::from_iter(env::vars_os().filter(|it| !is_ours(&it.0)));
        let arguments = Vec::from_iter(arguments.iter().map(|it| it.as_ref().to_owned()));
        let [input, output] = launch(&path, &arguments, &variables)?.map(Checked::new);
        Ok(Self { input, output })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.input.write_all(bytes)
    }

    /// Ends the program's input, waits for its end, and returns all that it has said.
    pub fn finish(self) -> String {
        let (Self { input, output }, mut said) = (self, Vec::new());
        drop(input);
        let _ = output.get().and_then(|mut it| it.read_to_end(&mut said));
        String::from_utf8_lossy(&said).trim().into()
    }
}

fn locate(program: &Path) -> Option<PathBuf> {
    if program.is_absolute() {
        return program.is_file().then(|| program.into());
    }
    let name = program.with_extension(env::consts::EXE_EXTENSION);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&name)).find(|it| it.is_file())
}

/// Windows has neither signals nor `wait` for any child.
#[cfg(windows)]
fn launch(
    path: &Path,
    arguments: &[OsString],
    variables: &[(OsString, OsString)],
) -> io::Result<[File; 2]> {
    use std::os::windows::io::OwnedHandle;
    use std::os::windows::process::CommandExt;
    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    let ((its_input, input), (output, its_output)) = (io::pipe()?, io::pipe()?);
    let mut command = std::process::Command::new(path);
    command
        .args(arguments)
        .env_clear()
        .envs(variables.iter().cloned())
        .creation_flags(CREATE_NO_WINDOW);
    command.stdin(its_input).stdout(its_output.try_clone()?).stderr(its_output).spawn()?;
    Ok([OwnedHandle::from(input).into(), OwnedHandle::from(output).into()])
}

#[cfg(unix)]
use unix::launch;

#[cfg(unix)]
mod unix {
    use std::ffi::{CString, OsString, c_char, c_int, c_void};
    use std::fs::File;
    use std::os::fd::{AsRawFd, OwnedFd};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
    use std::{io, mem, ptr};

    use crate::os::descriptor::out_of_the_way;
    use crate::os::process::platform::without_signals;

    const STACK_WORDS: usize = 4096;
    /// Both clones use the host's memory while their parent waits, so nothing is copied.
    const BORROWING: c_int = libc::CLONE_VM | libc::CLONE_VFORK;
    const SIGNALS: std::ops::RangeInclusive<c_int> = 1..=64;

    /// All that the clones need, made beforehand since they must not allocate.
    struct Launch {
        arguments: Vec<*const c_char>,
        variables: Vec<*const c_char>,
        /// What become its descriptors 0, 1 and 2.
        streams: [c_int; 3],
        second_stack: *mut c_void,
        error: AtomicI32,
    }

    /// The first clone has no exit signal, so only a wait for such clones finds it. It starts the second
    /// and ends, which leaves the program an orphan.
    pub fn launch(
        path: &Path,
        arguments: &[OsString],
        variables: &[(OsString, OsString)],
    ) -> io::Result<[File; 2]> {
        let words = [path.as_os_str()].into_iter().chain(arguments.iter().map(|it| &**it));
        let words = words.map(|it| CString::new(it.as_bytes())).collect::<Result<Vec<_>, _>>()?;
        let pairs = variables
            .iter()
            .map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat());
        let pairs = pairs.map(CString::new).collect::<Result<Vec<_>, _>>()?;
        let pointers =
            |all: &[CString]| all.iter().map(|it| it.as_ptr()).chain([ptr::null()]).collect();
        let pipe = || {
            io::pipe()
                .map(|(reader, writer)| [OwnedFd::from(reader), writer.into()].map(out_of_the_way))
        };
        let ([its_input, input], [output, its_output]) = (pipe()?, pipe()?);
        let mut stacks = [(); 2].map(|()| vec![0u128; STACK_WORDS]);
        let [first_stack, second_stack] =
            stacks.each_mut().map(|it| it.as_mut_ptr_range().end.cast());
        let launch = Launch {
            arguments: pointers(&words),
            variables: pointers(&pairs),
            streams: [&its_input, &its_output, &its_output].map(|it| it.as_raw_fd()),
            second_stack,
            error: AtomicI32::new(0),
        };
        // SAFETY: this thread waits in `clone` until both clones are done with `launch` and their stacks.
        without_signals(|| unsafe {
            // A program that says more than the pipe holds must not wait for us while we wait for it.
            libc::fcntl(its_output.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK);
            match libc::clone(
                start_orphan,
                first_stack,
                BORROWING,
                (&raw const launch).cast_mut().cast(),
            ) {
                -1 => _ = launch.fail(),
                first => _ = libc::waitpid(first, ptr::null_mut(), libc::__WCLONE),
            }
        });
        match launch.error.into_inner() {
            0 => Ok([input.into(), output.into()]),
            error => Err(io::Error::from_raw_os_error(error)),
        }
    }

    impl Launch {
        fn fail(&self) -> c_int {
            self.error
                .store(io::Error::last_os_error().raw_os_error().unwrap_or(libc::EIO), SeqCst);
            1
        }
    }

    extern "C" fn start_orphan(argument: *mut c_void) -> c_int {
        // SAFETY: the argument is the `Launch` of a thread that waits for us.
        unsafe {
            let launch = &*argument.cast::<Launch>();
            match libc::clone(execute, launch.second_stack, BORROWING | libc::SIGCHLD, argument) {
                -1 => launch.fail(),
                _ => 0,
            }
        }
    }

    extern "C" fn execute(argument: *mut c_void) -> c_int {
        // SAFETY: as in `start_orphan`. The descriptors and the signal handlers are this clone's own copies.
        unsafe {
            let launch = &*argument.cast::<Launch>();
            libc::setsid();
            (0..).zip(launch.streams).for_each(|(number, stream)| _ = libc::dup2(stream, number));
            if libc::syscall(libc::SYS_close_range, 3, u32::MAX, 0) != 0 {
                (3..libc::FD_SETSIZE as c_int).for_each(|number| _ = libc::close(number));
            }
            SIGNALS.for_each(|signal| _ = libc::signal(signal, libc::SIG_DFL));
            libc::sigprocmask(libc::SIG_SETMASK, &mem::zeroed(), ptr::null_mut());
            libc::execve(launch.arguments[0], launch.arguments.as_ptr(), launch.variables.as_ptr());
            launch.fail()
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_program_reads_and_answers_and_is_not_our_child() {
        let mut shell =
            Detached::start("sh", &["-c", "read word; echo $word; grep PPid /proc/$$/status >&2"])
                .unwrap();
        shell.write(b"hello\n").unwrap();
        let said = shell.finish();
        let parent = said.strip_prefix("hello\nPPid:\t").unwrap_or_else(|| panic!("{said}"));
        assert_ne!(parent, std::process::id().to_string());
    }

    #[test]
    fn a_program_that_cannot_start_gives_the_reason() {
        let kind = |name| Detached::start(name, &[""]).err().map(|it| it.kind());
        assert_eq!(kind("no-such-program"), Some(ErrorKind::NotFound));
        assert_eq!(kind("/etc/passwd"), Some(ErrorKind::PermissionDenied));
    }
}
