"""Measures the language server on a generated Lily project, beside `polylect check`. Linux only.

An edit is a changed line, a request for completion, and the diagnostics that follow. Times are CPU
time. The status is 1 if the server's memory grows.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# Memory may grow by this factor between the first tenth of the edits and the last.
MAX_GROWTH = 1.1
CLASSES_PER_MODULE = 20

UNIT = """\
### An account, number {n}.
class Account{n}(public var @owner: String, private var @cents: Integer) {{
    private var @history: List[Integer] = []

    ### Adds `amount`, unless that would overdraw it.
    public define book(amount: Integer): Boolean {{
        if @cents + amount < 0: {{
            return false
        }}
        @cents += amount
        @history.push(amount)
        return true
    }}

    public define report: String {{
        var credits = @history.select(|entry| entry > 0).map(|entry| entry.to_s())
        return "{{}}: {{}}".format(@owner, credits.join(", "))
    }}
}}

define open{n}(owner: String): Option[Account{n}] {{
    var account = Account{n}(owner, {n})
    return (account.book(-5) ? Some(account) : None)
}}

"""


def write_project(folder: Path, modules: int) -> int:
    """Writes a main file that imports all modules, and gives the number of lines."""
    body = "".join(UNIT.format(n=n) for n in range(CLASSES_PER_MODULE))
    main = ""
    for module in range(modules):
        (folder / f"part{module}.lily").write_text(body)
        main += f'import part{module}\nprint(part{module}.open9("a").unwrap().report())\n'
    (folder / "main.lily").write_text(main)
    return modules * body.count("\n") + main.count("\n")


def check_time(command: str, path: Path) -> float:
    def once() -> float:
        process = subprocess.Popen([command, "check", path])
        _, process.returncode, usage = os.wait4(process.pid, 0)
        assert process.returncode == 0, "the project has errors"
        return usage.ru_utime + usage.ru_stime

    return statistics.median(once() for _ in range(11))


class Server:
    """A language server, and as much of a client as this needs."""

    def __init__(self, command: str) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([command, "lsp"], stdin=pipe, stdout=pipe)

    def send(self, **message: object) -> None:
        assert self.process.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> dict[str, Any]:
        assert self.process.stdout is not None
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        message: dict[str, Any] = json.loads(self.process.stdout.read(length))
        return message

    def ask(self, method: str, params: object) -> list[Any]:
        self.send(id=1, method=method, params=params)
        while "id" not in (message := self.receive()):
            pass
        return list(message["result"] or [])

    def cpu_time(self) -> float:
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def memory(self) -> int:
        pages = Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE")


def edit(server: Server, uri: str, version: int) -> None:
    """Gives a function a new line, with a name that was never used before."""
    typed = f"    var name{version} = account.owner.upper()"
    line = {"start": {"line": 22, "character": 0}, "end": {"line": 22, "character": 999}}
    document = {"uri": uri, "version": version}
    change = {"textDocument": document, "contentChanges": [{"range": line, "text": typed}]}
    server.send(method="textDocument/didChange", params=change)
    cursor = {"line": 22, "character": typed.rindex(".") + 1}
    items = server.ask("textDocument/completion", {"textDocument": document, "position": cursor})
    assert any(item["label"] == "upper" for item in items)
    # Quick fixes need the diagnostics, and do not wait for a pause as publishing does.
    request = {"textDocument": document, "range": line, "context": {"diagnostics": []}}
    assert server.ask("textDocument/codeAction", request), "the new variable is unused"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of `polylect`")
    parser.add_argument("--modules", type=int, default=40, help="of 500 lines each")
    parser.add_argument("--edits", type=int, default=10_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = write_project(folder, options.modules)
        whole, entry = (
            check_time(options.command, path) for path in (folder, folder / "main.lily")
        )

        server = Server(options.command)
        server.ask("initialize", {"capabilities": {}, "rootUri": folder.as_uri()})
        path = folder / f"part{options.modules // 2}.lily"
        text = path.read_text().replace("    return (account", "\n    return (account", 1)
        document = {"uri": path.as_uri(), "languageId": "lily", "version": 0, "text": text}
        server.send(method="textDocument/didOpen", params={"textDocument": document})
        edit(server, path.as_uri(), 1)
        before = server.cpu_time()
        memory = []
        for version in range(2, options.edits + 2):
            edit(server, path.as_uri(), version)
            memory.append(server.memory())
        each = (server.cpu_time() - before) / options.edits
        server.ask("shutdown", None)
        server.send(method="exit")
        server.process.wait()

    tenth = max(1, len(memory) // 10)
    first, last = max(memory[:tenth]), max(memory[-tenth:])
    print(f"{lines} lines, {options.edits} edits, {each * 1000:.1f} ms each")
    print(f"check of the folder:    {whole * 1000:.1f} ms, an edit is {each / whole:.2f} of it")
    print(f"check of the main file: {entry * 1000:.1f} ms, an edit is {each / entry:.2f} of it")
    print(f"memory: {first / 2**20:.1f} MiB in the first tenth, {last / 2**20:.1f} MiB in the last")
    return int(last > first * MAX_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
