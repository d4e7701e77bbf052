//! Headless Chromium, driven through the DevTools protocol on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::process::{Pid, Signal, geteuid, kill_process_group};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: &[&str] = &[
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];

pub struct Browser {
    process: Child,
    requests: ChildStdin,
    replies: Receiver<Value>,
    session: Value,
    sent: u64,
    /// Every address that a page has asked for.
    pub fetched: Vec<String>,
    _profile: TempDir,
}

impl Browser {
    /// `None` if Chromium is not installed.
    pub fn start() -> Option<Self> {
        if !crate::support::installed("chromium") {
            return None;
        }
        let profile = TempDir::new().expect("a folder for the profile");
        // Chromium speaks the protocol on descriptors 3 and 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS)
            .args(geteuid().is_root().then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .env("TMPDIR", profile.path())
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Chromium starts");
        let requests = process.stdin.take().expect("a pipe");
        let messages = BufReader::new(process.stdout.take().expect("a pipe")).split(0);
        let (sender, replies) = channel();
        std::thread::spawn(move || {
            let mut parsed = messages.map_while(|bytes| serde_json::from_slice(&bytes.ok()?).ok());
            parsed.try_for_each(|message: Value| sender.send(message))
        });
        let (session, fetched) = (Value::Null, Vec::new());
        let mut browser =
            Browser { process, requests, replies, session, sent: 0, fetched, _profile: profile };
        browser.attach();
        Some(browser)
    }

    fn attach(&mut self) {
        let target = self.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attach = json!({ "targetId": target["targetId"], "flatten": true });
        self.session = self.call("Target.attachToTarget", attach)["sessionId"].take();
        for domain in ["Runtime.enable", "Network.enable"] {
            self.call(domain, json!({}));
        }
        self.resize(1440, 810);
    }

    /// Sends a command and waits for its result. An exception in the page fails the test.
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        let mut request = json!({ "id": self.sent, "method": method, "params": params });
        if !self.session.is_null() {
            request["sessionId"] = self.session.clone();
        }
        self.requests.write_all(format!("{request}\0").as_bytes()).expect("Chromium listens");
        loop {
            let mut reply = self.replies.recv_timeout(PATIENCE).expect("Chromium answers");
            assert!(reply["method"] != "Runtime.exceptionThrown", "the page threw: {reply}");
            self.fetched.extend(reply["params"]["request"]["url"].as_str().map(str::to_owned));
            if reply["id"] == self.sent {
                assert!(reply["error"].is_null(), "{method} failed: {reply}");
                return reply["result"].take();
            }
        }
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let metrics =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    /// Loads a page afresh; `link` is what follows its name in the address.
    pub fn open(&mut self, page: &Path, link: &str) {
        self.open_until(page, link, ".rule");
    }

    /// Loads a page afresh, and waits for an element that matches a selector.
    pub fn open_until(&mut self, page: &Path, link: &str, selector: &str) {
        for url in ["about:blank".to_owned(), format!("file://{}{link}", page.display())] {
            self.call("Page.navigate", json!({ "url": url }));
        }
        self.until(&format!(
            "location.protocol === 'file:' && document.querySelector('{selector}') !== null"
        ));
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let params =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let mut reply = self.call("Runtime.evaluate", params);
        assert!(reply["exceptionDetails"].is_null(), "`{expression}` threw: {reply}");
        reply["result"]["value"].take()
    }

    pub fn until(&mut self, condition: &str) {
        let pause = Duration::from_millis(20);
        for _ in 0..PATIENCE.as_millis() / pause.as_millis() {
            if self.eval(condition) == true {
                return;
            }
            std::thread::sleep(pause);
        }
        panic!("`{condition}` never came true");
    }

    /// The text of each element that matches a selector and is on show.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let shown = format!(
            "[...document.querySelectorAll({})].filter(e => e.checkVisibility())",
            json!(selector)
        );
        serde_json::from_value(self.eval(&format!("{shown}.map(e => e.textContent)")))
            .expect("texts")
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.texts(selector).join("\n")
    }

    /// Presses a key, by its name in the DOM.
    pub fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Enter" => (13, "\r"),
            "Tab" => (9, ""),
            _ if key.len() == 1 => (key.to_uppercase().as_bytes()[0], key),
            _ => (0, ""),
        };
        for (kind, text) in [("keyDown", text), ("keyUp", "")] {
            let event =
                json!({ "type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code });
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    /// Clicks the middle of an element with the mouse, so it must be in sight and uncovered.
    pub fn click(&mut self, selector: &str) {
        let found = format!("document.querySelector({}).getBoundingClientRect()", json!(selector));
        let middle = self.eval(&format!("(r => [r.x + r.width / 2, r.y + r.height / 2])({found})"));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": middle[0], "y": middle[1], "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.process), Signal::KILL);
        let _ = self.process.wait();
    }
}
