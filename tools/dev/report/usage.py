"""Measures the processor time and the memory that a command takes."""

import os
import platform
import re
import resource
import signal
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A command that runs away is stopped before it takes the machine with it.
ADDRESS_SPACE = 6 << 30


@dataclass(frozen=True)
class Usage:
    milliseconds: float
    # Peak resident size.
    mebibytes: float
    # Negative for a signal.
    status: int
    messages: str

    @property
    def ran_out_of_time(self) -> bool:
        return self.status == -signal.SIGXCPU


def measure(command: Sequence[str | Path], seconds: int = 600) -> Usage:
    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                          errors="replace", preexec_fn=set_limits) as child:
        assert child.stderr
        messages = child.stderr.read()
        _, status, used = os.wait4(child.pid, 0)
    return Usage(1000 * (used.ru_utime + used.ru_stime), used.ru_maxrss / 1024,
                 os.waitstatus_to_exitcode(status), messages)


def processor() -> str:
    info = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", info, re.MULTILINE))
    name: str = fields.get("model name", platform.machine())
    if "cpu family" in fields:
        name += f" (family {fields['cpu family']}, model {fields.get('model', '?')})"
    return name
