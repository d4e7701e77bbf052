//! A prompt on a pseudo-terminal of its own, typed at as a person would.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    process: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    /// What has been shown and not yet looked at.
    unread: Vec<u8>,
    prompt: String,
}

impl Terminal {
    /// Starts `denota repl` in `home`, which also takes its history, and waits for the prompt.
    /// `None` without `setsid`, which makes the terminal the one whose Ctrl-C reaches it.
    pub fn start(language: &str, home: &Path) -> Option<Self> {
        if !crate::support::installed("setsid") {
            return None;
        }
        let (keyboard, line) = pseudo_terminal().expect("a pseudo-terminal");
        let end = || line.try_clone().expect("another descriptor");
        let process = Command::new("setsid")
            .args(["--ctty", env!("CARGO_BIN_EXE_denota"), "repl", "--lang", language])
            .envs([("TERM", "xterm"), ("NO_COLOR", "1")])
            .env("XDG_STATE_HOME", home)
            .current_dir(home)
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .spawn()
            .expect("the prompt starts");
        let mut shown = keyboard.try_clone().expect("another descriptor");
        let (sender, screen) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = shown.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let prompt = format!("{language}> ");
        let mut terminal = Terminal { process, keyboard, screen, unread: Vec::new(), prompt };
        terminal.answer();
        Some(terminal)
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).expect("the terminal takes keys");
    }

    /// Types keys and Enter, and passes over their echo.
    pub fn send(&mut self, keys: &str) {
        self.press(&format!("{keys}\r"));
        self.until("\n");
    }

    /// Types a line, and gives what is printed before the next prompt.
    pub fn enter(&mut self, keys: &str) -> String {
        self.send(keys);
        self.answer()
    }

    pub fn answer(&mut self) -> String {
        self.until(&self.prompt.clone())
    }

    /// What is shown before `mark` next is, without escape sequences.
    pub fn until(&mut self, mark: &str) -> String {
        loop {
            if let Some(at) =
                self.unread.windows(mark.len()).position(|part| part == mark.as_bytes())
            {
                let seen: Vec<u8> = self.unread.drain(..at + mark.len()).take(at).collect();
                return without_escapes(&String::from_utf8_lossy(&seen));
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("no `{mark}` in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    /// Presses Ctrl-C until the phrase that is running stops.
    pub fn interrupt(&mut self) -> String {
        let modes = |keyboard: &File| tcgetattr(keyboard).expect("the modes").local_modes;
        // The editor turns signals off while it reads, and one press may come before the run starts.
        while modes(&self.keyboard).contains(LocalModes::ISIG) && self.unread_lacks("interrupted") {
            self.press("\x03");
            self.unread.extend(self.screen.recv_timeout(PATIENCE).expect("the echo"));
            std::thread::sleep(Duration::from_millis(500));
            self.unread.extend(self.screen.try_iter().flatten());
        }
        self.answer()
    }

    fn unread_lacks(&self, text: &str) -> bool {
        !String::from_utf8_lossy(&self.unread).contains(text)
    }

    /// Presses Ctrl-D, and gives the exit code.
    pub fn leave(mut self) -> Option<i32> {
        self.press("\x04");
        self.process.wait().expect("the prompt ends").code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The side that a person sits at, and the side that a program does.
fn pseudo_terminal() -> std::io::Result<(File, File)> {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
    rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC)?;
    grantpt(&master)?;
    unlockpt(&master)?;
    tcsetwinsize(&master, Winsize { ws_row: 40, ws_col: 160, ws_xpixel: 0, ws_ypixel: 0 })?;
    let name = ptsname(&master, Vec::new())?;
    let path = std::ffi::OsStr::from_bytes(name.as_bytes());
    let line =
        rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;
    Ok((master.into(), line.into()))
}

fn without_escapes(shown: &str) -> String {
    let mut parts = shown.split("\x1b[");
    let first = parts.next();
    let others = parts.filter_map(|part| Some(part.split_once(char::is_alphabetic)?.1));
    first.into_iter().chain(others).collect::<String>().replace('\r', "").trim().to_owned()
}
