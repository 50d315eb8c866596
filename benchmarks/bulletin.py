"""A two-minute bulletin, from command to published feed, with its news fetched from a server on this machine.

Run nothing else meanwhile. Each run has new stories, so none of them comes from the cache. For Linux and macOS.
"""

import argparse
import datetime
import functools
import http.server
import json
import os
import statistics
import tempfile
import threading
from pathlib import Path
from xml.sax.saxutils import escape

from measuring import BOOKTTS, generated_book, run, show

JOB = """
name = "morning"
output = "out"
[news]
feeds = ["http://127.0.0.1:{port}/news.rss"]
minutes = 2.2
headline_voice = "en-john"
[weather]
file = "weather.csv"
[podcast]
title = "Morning news"
base_url = "https://example.org/morning/"
"""
ITEM = "<item><title>{}</title><description>{}</description></item>"
STORIES = 12  # more than fit


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass

    def do_GET(self) -> None:
        del self.headers["If-Modified-Since"]  # the feed may change twice in a second
        super().do_GET()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    paragraphs = [one for one in generated_book().split("\n\n") if len(one) > 100]
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), []
        os.environ |= {"BOOKTTS_HOME": str(folder / "home"), "no_proxy": "127.0.0.1"}
        server = http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=name))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        (folder / "job.toml").write_text(JOB.format(port=server.server_port))
        for number in range(repeats + 1):  # the first unpacks the voices
            texts = paragraphs[number * STORIES :][:STORIES]
            items = "".join(ITEM.format(escape(" ".join(text.split()[:6])), escape(text)) for text in texts)
            (folder / "news.rss").write_text(f'<rss version="2.0"><channel>{items}</channel></rss>', "utf-8")
            (folder / "weather.csv").write_text(f"date,sky,low,high\n{datetime.date.today()},clear,{number},20")
            made = run(*BOOKTTS, "run", folder / "job.toml", "--json")
            start = run(*BOOKTTS, "say", "Good morning.", "-o", folder / "say.wav")
            runs.append((json.loads(made.out)["seconds"], made.seconds, made.cpu, start.seconds))
    audio, seconds, cpu, said = map(statistics.median, zip(*runs[1:], strict=True))
    show(f"a bulletin of {audio:.0f} s, from command to feed", f"{seconds:.1f} s ({cpu:.1f} s of CPU)")
    show("  beside its own length", f"{audio / seconds:.0f} x real time")
    show("  beside `booktts say` of two words, which is start-up", f"{seconds / said:.2f} x as long")


if __name__ == "__main__":
    main()
