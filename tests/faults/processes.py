"""Real servers on loopback, and a visitor who speaks to them as the browser does."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from threading import Thread
from urllib.request import ProxyHandler, Request, build_opener

from tbdash.pages.form import to_form

_web = build_opener(ProxyHandler({}))


@contextmanager
def started(arguments, announcement, **environment):
    """A Python process, with what it announced on standard error. It is killed on leaving."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(
        command, env=os.environ | environment, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            said = []
            for line in process.stderr:
                said.append(line)
                if found := re.search(announcement, line):
                    Thread(target=process.stderr.read, daemon=True).start()  # a full pipe would block it
                    yield process, found[1]
                    return
            raise RuntimeError(f"{command} did not start:\n{''.join(said)}")
        finally:
            process.kill()


def dashboard_server(cache):
    return started(
        ["-m", "tbdash", "--port", 0, "--no-browser"], r"(http://\S+)", TBDASH_CACHE_DIR=str(cache)
    )


class Visitor:
    def __init__(self, address, name):
        self.address, self.name, self.serials = address, name, count(1)

    def answers(self, scenario):
        """Each answer about the Explore page, to the last."""
        question = {
            "page": "explore",
            "form": to_form(scenario),
            "visitor": self.name,
            "serial": next(self.serials),
        }
        answer = {"drawn": [], "done": False}
        while not answer["done"]:
            content = json.dumps(question | {"drawn": answer["drawn"]}).encode()
            with _web.open(
                Request(f"{self.address}api/view", content, {"Content-Type": "application/json"}), timeout=120
            ) as reply:
                answer = json.load(reply)
            if "error" in answer:
                raise RuntimeError(answer["error"])
            yield answer
