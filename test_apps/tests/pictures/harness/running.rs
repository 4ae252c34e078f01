//! A program that runs while a test works on it.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

pub struct Running {
    pub pid: i32,
    /// `timeout`, which leads the group of all that it started.
    child: Child,
    facts: Lines<BufReader<ChildStdout>>,
    stderr: Arc<Mutex<Vec<String>>>,
    stderr_reader: Option<JoinHandle<()>>,
}

impl Running {
    /// The command prints the program's id first.
    pub(super) fn start(command: &mut Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut facts = BufReader::new(child.stdout.take().unwrap()).lines();
        let pid = facts.next().unwrap().unwrap().parse().unwrap();
        let (pipe, stderr) =
            (BufReader::new(child.stderr.take().unwrap()), Arc::<Mutex<Vec<_>>>::default());
        let kept = stderr.clone();
        let read =
            move || pipe.lines().map_while(Result::ok).for_each(|it| kept.lock().unwrap().push(it));
        Self { pid, child, facts, stderr, stderr_reader: Some(thread::spawn(read)) }
    }

    /// The shim's lines on standard error so far, and any panic.
    pub fn warnings(&self) -> Vec<String> {
        let mut lines = self.stderr.lock().unwrap().clone();
        lines.retain(|line| line.contains("inkgl:") || line.contains("panicked"));
        lines
    }

    pub fn next_fact(&mut self) -> String {
        self.facts.next().expect("the program has ended").unwrap()
    }

    pub fn ask(&mut self, line: &str) -> String {
        writeln!(self.child.stdin.as_mut().unwrap(), "{line}").unwrap();
        self.next_fact()
    }

    pub fn signal(&self, signal: i32) {
        // SAFETY: the id is that of a program that this test started.
        unsafe { libc::kill(self.pid, signal) };
    }

    /// Lets it end, which it must do well. Gives its warnings.
    #[track_caller]
    pub fn end_with_warnings(mut self) -> Vec<String> {
        let status = self.child.wait().unwrap();
        self.stderr_reader.take().unwrap().join().unwrap();
        assert!(status.success(), "{status}\n{}", self.stderr.lock().unwrap().join("\n"));
        self.warnings()
    }

    #[track_caller]
    pub fn end(self) {
        assert_eq!(self.end_with_warnings(), [""; 0]);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            // SAFETY: the group is that of our own child, which has not been waited for.
            unsafe { libc::kill(-(self.child.id() as i32), libc::SIGTERM) };
            let _ = self.child.wait();
        }
    }
}
