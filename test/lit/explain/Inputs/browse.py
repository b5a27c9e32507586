"""Usage: browse.py FOLDER < SCRIPT

Uses pages in FOLDER as a reader would, in headless Chromium. Each line of
SCRIPT that starts with "DO:" names a method of Reader and its arguments. Each
is echoed, followed by what it found. An error in a page is fatal, as is a
request for anything but the page.
"""

import base64
import json
import os
import pathlib
import shlex
import signal
import subprocess
import sys
import tempfile

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync
    --remote-debugging-pipe""".split()
TIME_LIMIT_SECONDS = 300
# The browser itself acts only on a key that has its code.
KEY_CODES = {"End": 35, "Home": 36}


class Browser:
    """One tab, driven by the DevTools protocol over a pipe."""

    def __init__(self, profile):
        flags = FLAGS + [f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        # Chromium reads commands from descriptor 3 and answers on 4.
        launch = 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
        self.process = subprocess.Popen(
            ["sh", "-c", launch, "sh", *flags, "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.unread = b""
        self.session = {}
        self.events = []

    def attach(self):
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(domain + ".enable")

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            if not more:
                sys.exit("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        event, details = message.get("method"), message.get("params")
        self.events.append(event)
        if event in ("Runtime.exceptionThrown", "Log.entryAdded"):
            sys.exit(f"the page has an error: {details}")
        if event == "Network.requestWillBeSent" and details["type"] != "Document":
            sys.exit(f"the page asks for {details['request']['url']}")
        return message

    def call(self, method, **params):
        command = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in (answer := self.receive()):
            pass
        if "error" in answer or "exceptionDetails" in answer["result"]:
            sys.exit(f"{method} failed: {answer}")
        return answer["result"]

    def load(self, url):
        self.events.clear()
        self.call("Page.navigate", url=url)
        while "Page.loadEventFired" not in self.events:
            self.receive()

    def evaluate(self, expression):
        answer = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        return answer["result"].get("value")

    def close(self):
        # It ends when its commands do.
        self.process.stdin.close()
        try:
            self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()


class Reader:
    def __init__(self, browser, folder):
        self.browser = browser
        self.folder = pathlib.Path(folder).resolve()

    def _settle(self):
        self.browser.evaluate("new Promise((done) => requestAnimationFrame(() => done()))")

    def _each(self, selector, body):
        every = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.browser.evaluate(f"{every}.map((e) => {body})")

    def screen(self, width, height, scheme="light"):
        self.browser.call(
            "Emulation.setDeviceMetricsOverride",
            width=int(width), height=int(height), deviceScaleFactor=1, mobile=False,
        )
        self.browser.call(
            "Emulation.setEmulatedMedia",
            features=[{"name": "prefers-color-scheme", "value": scheme}],
        )
        self._settle()

    def open(self, name, fragment=""):
        self.browser.load("about:blank")
        self.browser.load((self.folder / name).as_uri() + fragment)

    def _aim(self, selector, text):
        """A point in the first match that contains the text."""
        return self.browser.evaluate(f"""{{
            const target = [...document.querySelectorAll({json.dumps(selector)})]
                .find((e) => e.textContent.includes({json.dumps(text)}));
            target.scrollIntoView({{block: "nearest", inline: "start"}});
            const box = target.getClientRects()[0];
            [box.left + Math.min(box.width / 2, 100), box.top + box.height / 2];
        }}""")

    def _mouse(self, kind, x, y, count=1):
        self.browser.call(
            "Input.dispatchMouseEvent", type="mouse" + kind, x=x, y=y,
            button="left", clickCount=count,
        )

    def click(self, selector, text="", times=1):
        x, y = self._aim(selector, text)
        for count in range(1, int(times) + 1):
            self._mouse("Pressed", x, y, count)
            self._mouse("Released", x, y, count)
        self._settle()

    def drag(self, selector, text):
        x, y = self._aim(selector, text)
        self._mouse("Pressed", x - 40, y)
        self._mouse("Moved", x, y)
        self._mouse("Released", x, y)
        self._settle()

    def press(self, *keys):
        for key in keys:
            for kind in "keyDown", "keyUp":
                self.browser.call(
                    "Input.dispatchKeyEvent", type=kind, key=key,
                    windowsVirtualKeyCode=KEY_CODES.get(key, 0),
                )

    def wait(self, condition):
        self.browser.evaluate(f"""new Promise((done) => {{
            const look = () => ({condition}) ? done() : requestAnimationFrame(look);
            look();
        }})""")

    def run(self, name):
        """Runs a script that lies beside this one."""
        script = pathlib.Path(__file__).with_name(name)
        self.browser.evaluate(script.read_text(encoding="utf-8"))

    def back(self):
        self.browser.evaluate("""new Promise((done) => {
            addEventListener("popstate", () => done(), {once: true});
            history.back();
        })""")

    def read(self, selector):
        for text in self._each(selector, "e.innerText ?? e.textContent"):
            print(" ".join(text.split()))

    def count(self, selector):
        print(len(self._each(selector, "0")), "found")

    def evaluate(self, expression):
        print(json.dumps(self.browser.evaluate(expression)))

    def save(self, selector, name):
        """Writes the text of each match as one line of a file."""
        lines = self._each(selector, "e.textContent")
        (self.folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")

    def screenshot(self, name):
        picture = self.browser.call("Page.captureScreenshot")["data"]
        (self.folder / name).write_bytes(base64.b64decode(picture))


def main():
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("Chromium does not answer"))
    signal.alarm(TIME_LIMIT_SECONDS)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            browser.attach()
            reader = Reader(browser, sys.argv[1])
            for line in sys.stdin:
                if line.startswith("DO:"):
                    action, *arguments = shlex.split(line[3:])
                    print(">", action)
                    getattr(reader, action)(*arguments)
        finally:
            browser.close()


if __name__ == "__main__":
    main()
