//! A confined process, and asking it one thing at a time under limits.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

use super::layers::Layers;
use super::memory::Watch;
use super::{NoReply, RunError, Sandbox, confine, kernel, locate};

/// How long to wait for the child before looking at the clock.
const POLL_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
/// Limits are on processor time, so that a busy machine changes no mark. A process that only
/// waits is stopped after this many times its limit.
const WAIT_FACTOR: u32 = 5;
/// How much is kept of what the child prints during one request.
const KEPT_BYTES: usize = 2048;

impl From<ExitStatus> for NoReply {
    fn from(status: ExitStatus) -> Self {
        status.code().map_or(NoReply::Signalled(status.signal().unwrap_or(0)), NoReply::Exited)
    }
}

/// Dropping it kills the process and all that it started.
pub struct Process<'a> {
    sandbox: &'a Sandbox,
    child: Child,
    /// How it ended, once it has been killed.
    end: Option<NoReply>,
    /// Present where the system refuses a limit on memory.
    memory: Option<Watch>,
    requests: PipeWriter,
    answers: Inflow,
    /// Standard output and standard error together.
    printed: Inflow,
    /// The processor time that has been charged to the sandbox so far.
    charged: Duration,
}

/// What has come out of one pipe.
struct Inflow {
    /// `None` once the other end is closed.
    pipe: Option<PipeReader>,
    bytes: Vec<u8>,
    /// The count since the last request, whether or not the bytes were kept.
    count: usize,
}

impl Inflow {
    fn new(pipe: PipeReader) -> io::Result<Self> {
        rustix::io::ioctl_fionbio(&pipe, true)?;
        Ok(Inflow { pipe: Some(pipe), bytes: Vec::new(), count: 0 })
    }

    /// Takes what is waiting and keeps up to `room` bytes in all. Says whether anything was.
    fn take(&mut self, room: usize) -> bool {
        let mut chunk = [0; 1 << 14];
        let Some(Ok(length)) = self.pipe.as_mut().map(|pipe| pipe.read(&mut chunk)) else {
            return false;
        };
        if length == 0 {
            self.pipe = None;
        }
        self.count += length;
        self.bytes.extend(&chunk[..length.min(room.saturating_sub(self.bytes.len()))]);
        length > 0
    }

    fn line(&mut self) -> Option<String> {
        let end = self.bytes.iter().position(|&byte| byte == b'\n')?;
        let line: Vec<u8> = self.bytes.drain(..=end).collect();
        Some(String::from_utf8_lossy(&line[..end]).into_owned())
    }
}

impl<'a> Process<'a> {
    /// Starts a program from the grader's `PATH`, or one in the folder if its name has a slash.
    pub fn start(sandbox: &'a Sandbox, argv: &[String]) -> Result<Self, RunError> {
        let (name, arguments) = argv.split_first().ok_or(RunError::Fault("no command".into()))?;
        let local = name.contains('/');
        let program = if local { Some(sandbox.folder().join(name)) } else { locate(name) };
        let started = program.ok_or(io::ErrorKind::NotFound.into());
        started.and_then(|program| Self::spawn(sandbox, &program, arguments)).map_err(|cause| {
            let reason = format!("cannot start `{name}`: {cause}");
            let missing =
                local && !name.starts_with('/') && cause.kind() == io::ErrorKind::NotFound;
            if missing { RunError::NotLoaded(reason) } else { RunError::Fault(reason) }
        })
    }

    fn spawn(sandbox: &'a Sandbox, program: &std::path::Path, args: &[String]) -> io::Result<Self> {
        let (their_requests, requests) = io::pipe()?;
        let (answers, their_answers) = io::pipe()?;
        let (printed, their_output) = io::pipe()?;
        rustix::io::ioctl_fionbio(&requests, true)?;
        let (answers, printed) = (Inflow::new(answers)?, Inflow::new(printed)?);
        let mut command = Command::new(program);
        command.args(args).stdin(Stdio::null());
        command.stdout(their_output.try_clone()?).stderr(their_output);
        let channels = [their_requests.into(), their_answers.into()];
        // A program in the folder is reached through the folder, which goes to its user.
        let installed = Some(program).filter(|program| !program.starts_with(sandbox.folder()));
        let layers = Layers::for_program(installed, &sandbox.policy);
        layers.check(&sandbox.policy).map_err(io::Error::other)?;
        confine::confine(&mut command, program, sandbox, &layers, channels)?;
        let child = command.spawn()?;
        sandbox.layers.replace(layers.names());
        let (memory, charged) = (layers.watches_memory().then(Watch::new), Duration::ZERO);
        Ok(Process { sandbox, child, end: None, memory, requests, answers, printed, charged })
    }

    /// Sends `request`, which may be empty, and waits for one line in answer.
    pub fn ask(
        &mut self,
        request: &[u8],
        limit: Duration,
    ) -> Result<Result<String, NoReply>, RunError> {
        let left = self.sandbox.time_left();
        if left.is_zero() {
            return Err(RunError::OutOfTime);
        }
        self.printed.bytes.clear();
        (self.printed.count, self.answers.count) = (0, 0);
        let started = Instant::now();
        let reply = self.wait_for_line(request, limit.min(left), started);
        let used = self.time_used(started);
        self.charged = kernel::processor_time(self.child.id()).unwrap_or(self.charged);
        self.sandbox.spent.set(self.sandbox.spent.get() + used);
        if !matches!(reply, Ok(Ok(_))) {
            self.kill()?;
        }
        if reply == Ok(Err(NoReply::TimedOut)) && left < limit {
            Err(RunError::OutOfTime)
        } else {
            reply
        }
    }

    /// The start of what the process printed during the last request.
    pub fn printed(&self) -> String {
        String::from_utf8_lossy(&self.printed.bytes).trim().to_owned()
    }

    fn wait_for_line(
        &mut self,
        mut unsent: &[u8],
        limit: Duration,
        started: Instant,
    ) -> Result<Result<String, NoReply>, RunError> {
        let most_kib = self.sandbox.quota.output_kib;
        let most_bytes = most_kib.saturating_mul(1024);
        let mut ended = false;
        loop {
            self.sandbox.policy.check_interrupt()?;
            unsent = self.send(unsent);
            self.wait_for_pipes(!unsent.is_empty());
            let answering = self.answers.take(usize::MAX);
            let printing = self.printed.take(KEPT_BYTES);
            if self.printed.count.max(self.answers.count) > most_bytes {
                return Ok(Err(NoReply::TooMuchOutput(most_kib)));
            }
            // What was printed before the answer belongs to this request, so it is read first.
            if !printing && let Some(line) = self.answers.line() {
                return Ok(Ok(line));
            }
            if self.time_used(started) >= limit {
                return Ok(Err(NoReply::TimedOut));
            }
            let (id, most_mib) = (self.child.id(), self.sandbox.quota.memory_mib);
            if self.memory.as_mut().is_some_and(|watch| watch.finds_above(id, most_mib)) {
                return Ok(Err(NoReply::OutOfMemory(most_mib)));
            }
            if !answering && !printing {
                if ended {
                    return Ok(Err(self.kill()?));
                }
                // One more round, for what it wrote just before it ended.
                ended = self.has_ended();
            }
        }
    }

    /// Writes what the pipe will take, and gives the rest.
    fn send<'r>(&mut self, unsent: &'r [u8]) -> &'r [u8] {
        match self.requests.write(unsent) {
            Ok(length) => &unsent[length..],
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => &[],
            Err(_) => unsent,
        }
    }

    fn wait_for_pipes(&self, sending: bool) {
        if self.answers.bytes.contains(&b'\n') {
            return;
        }
        let open = [&self.answers.pipe, &self.printed.pipe].into_iter().flatten();
        let mut pipes: Vec<_> = open.map(|pipe| PollFd::new(pipe, PollFlags::IN)).collect();
        pipes.extend(sending.then(|| PollFd::new(&self.requests, PollFlags::OUT)));
        // A wait that a signal cuts short only brings the next round forward.
        let _ = poll(&mut pipes, Some(&POLL_INTERVAL));
    }

    fn time_used(&self, started: Instant) -> Duration {
        match kernel::processor_time(self.child.id()) {
            Some(total) => total.saturating_sub(self.charged).max(started.elapsed() / WAIT_FACTOR),
            None => started.elapsed(),
        }
    }

    /// Leaves the process unreaped, so that its number still names its group and no other.
    fn has_ended(&self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(waitid(WaitId::Pid(Pid::from_child(&self.child)), options), Ok(None))
    }

    fn kill(&mut self) -> io::Result<NoReply> {
        if let Some(end) = self.end {
            return Ok(end);
        }
        // The group may be empty by now, or the system may have refused to make it.
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        // Waiting for a process that could not be killed would stop the whole batch. Its limit
        // on processor time ends it instead.
        let is_ending = self.child.kill().is_ok() || self.has_ended();
        let end = if is_ending { self.child.wait()?.into() } else { NoReply::TimedOut };
        Ok(*self.end.insert(end))
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        let _ = self.kill();
    }
}
