"""A program as a function: started once, and asked one line at a time."""

import os
import selectors
import shlex
import signal
import subprocess
from contextlib import suppress
from typing import Any

from poisson_conformance.errors import UsageError
from poisson_conformance.subjects.failures import Lost, shortened
from poisson_conformance.subjects.protocol import GREETING, Replies, quoted, request_line

_BLOCK = 1 << 16
_LONGEST_REPLY = 1 << 28  # bytes
_TAIL = 2000


def words_of(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise UsageError(
            f"Cannot split the command {command!r} into words: {error}. Close each quote."
        ) from None
    if not words:
        raise UsageError(
            'The command is empty. Give a program and its arguments, such as "Rscript sample.R".'
        )
    return words


def ending(status: int | None, errors: bytes) -> str:
    """How a process ended, with the last of what it wrote to standard error."""
    how = "closed its output" if status is None else f"exited with status {status}"
    if status is not None and status < 0:
        how = f"was killed by signal {-status} ({signal.strsignal(-status)})"
    last = " ".join(errors.decode("utf-8", "replace").strip().splitlines()[-3:])
    return f"{how}. Its last words: {shortened(last)}" if last else f"{how}."


class Program:
    def __init__(self, command: str, folder: str, own_group: bool) -> None:
        """`own_group` puts it in a process group of its own, so that its children can be ended with it."""
        pipe, self._own_group = subprocess.PIPE, own_group
        try:
            self._process = subprocess.Popen(
                words_of(command),
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                cwd=folder if os.path.isdir(folder) else None,
                start_new_session=own_group,
            )
        except OSError as error:
            raise Lost(
                f"The program {words_of(command)[0]!r} did not start: {error.strerror}. Check its path."
            ) from None
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._in, self._out, self._err = (
            stream.fileno() for stream in (self._process.stdin, self._process.stdout, self._process.stderr)
        )
        os.set_blocking(self._in, False)
        self._selector = selectors.DefaultSelector()
        for descriptor in (self._out, self._err):
            self._selector.register(descriptor, selectors.EVENT_READ)
        self._errors = b""

    def greet(self) -> None:
        try:
            line = self._exchange(b"")
        except Lost as lost:
            raise Lost(f"Waiting for the greeting '{GREETING}', the suite {lost}") from None
        if line.removeprefix(b"\xef\xbb\xbf").split() != GREETING.encode().split():
            raise Lost(f"The program did not greet: its first line is {quoted(line)}, not '{GREETING}'.")

    def ask(self, keywords: dict[str, Any], order: tuple[str, ...], replies: Replies) -> Any:
        if any(key.fd == self._out for key, _ in self._selector.select(0)) and (
            line := os.read(self._out, _BLOCK)
        ):
            raise Lost(
                f"found output that was not asked for: {quoted(line)}. Print one line for each request."
            )
        return replies.read(self._exchange(request_line(keywords, order)), keywords.get("times"))

    def _send(self, unsent: memoryview) -> memoryview:
        try:
            return unsent[os.write(self._in, unsent) :]
        except BlockingIOError:
            return unsent
        except BrokenPipeError:  # the end of its output will tell how it ended
            return unsent[:0]

    def _exchange(self, request: bytes) -> bytes:
        """Write and read together, so that neither side can block the other."""
        unsent, blocks, size = self._send(memoryview(request)), [], 0
        if unsent:
            self._selector.register(self._in, selectors.EVENT_WRITE)
        while True:
            for key, _ in self._selector.select():
                if key.fd == self._in:
                    if not (unsent := self._send(unsent)):
                        self._selector.unregister(self._in)
                elif key.fd == self._err:
                    self._read_errors()
                elif not (block := os.read(self._out, _BLOCK)):
                    raise Lost(f"got no reply: the program {self._ending()}")
                else:
                    last, newline, rest = block.partition(b"\n")
                    blocks.append(last)
                    if rest or (newline and unsent):
                        raise Lost(
                            f"got more than one line: {quoted(blocks[0])}, then {quoted(rest)}. "
                            "Print one for each request, and anything else to standard error."
                        )
                    if newline:
                        return b"".join(blocks)
                    if (size := size + len(block)) > _LONGEST_REPLY:
                        raise Lost(f"got over {_LONGEST_REPLY >> 20} MB of output with no end of line.")

    def _read_errors(self) -> None:
        if block := os.read(self._err, _BLOCK):
            self._errors = (self._errors + block)[-_TAIL:]
        else:
            self._selector.unregister(self._err)

    def _ending(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2)
        if any(key.fd == self._err for key, _ in self._selector.select(0)):
            self._read_errors()
        return ending(self._process.poll(), self._errors)

    def close(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            if self._own_group:
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._selector.close()
        with self._process:  # closes its pipes and waits
            pass
