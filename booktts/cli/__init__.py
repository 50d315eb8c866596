"""Argument parsing and printing. Commands import what they run only when they run, so that `--help` is instant."""

import gc
import io
import os
import sys

from booktts.core.errors import BookTTSError, UsageError


def program() -> None:
    """What the `booktts` command runs."""
    # Our matrices are small. On a busy machine, threads that wait for each other make a build several times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # imports and books make many objects, and little garbage
    if sys.argv[1:2] == ["make"] and (os.cpu_count() or 1) > 1:  # it loads while the command line is read
        from booktts.render.worker import start_early

        start_early()
    try:
        main()
    finally:
        gc.freeze()  # collecting the dictionaries' objects at exit takes longer than a short job


def main() -> None:
    """Run the command line, with each error as one message and an exit status."""
    from booktts.cli.app import app
    from booktts.cli.printing import tell

    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        if len(sys.argv) > 1 and "." in sys.argv[1] and os.path.isfile(sys.argv[1]):
            raise UsageError(f'Give a command before the file. To turn it into audio: booktts make "{sys.argv[1]}"')
        app(prog_name="booktts")
    except BookTTSError as error:
        tell(str(error))
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        tell(f"{error.filename or 'A file'}: {error.strerror or error}.")
        sys.exit(1)
