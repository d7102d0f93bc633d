"""`railspec preview` as a process, for tests and benchmarks."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection


class Served:
    def __init__(self, port):
        self.port, self.address, self._version = port, f"http://127.0.0.1:{port}/", ""

    def get(self, path, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def next_page(self):
        for _question in range(4):
            news = json.loads(self.get(f"/changes?after={self._version}")[1])
            self._version = news["version"]
            if news["page"]:
                return news["page"]
        raise AssertionError("no new page came")


@contextmanager
def served(file, *options, python=(sys.executable,)):
    command = [*python, "-m", "railspec", "preview", file, "--no-browser", *options]
    # Python under Wine starts only with pipes for all three.
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, **pipes, encoding="utf-8") as process:
        try:
            yield Served(int(re.search(r"127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]))
        finally:
            process.terminate()
