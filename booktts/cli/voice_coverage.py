"""`booktts voice script` and `booktts voice inspect`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from booktts.cli.declare import Json
from booktts.cli.printing import show, show_json
from booktts.cli.voice_build import Units
from booktts.errors import BookTTSError, UsageError

Texts = Annotated[
    list[Path] | None, typer.Option("--from", metavar="FILE", help="A book or text to use instead of our sentences.")
]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw plots into a .png, .svg or .pdf file.")]
_TARGETS = {"halfphone": 95.0, "diphone": 99.9, "syllable": 95.0, "word": 100.0}
_NAMES = {"halfphone": "phone pairs and triples", "word": "words and word pairs"}
_MILESTONES = (10, 50, 100, 400, 1200)


def script(
    lang: Annotated[str, typer.Option(metavar="L", help="The language to record.")],
    texts: Texts = None,
    template: Annotated[
        str | None, typer.Option(metavar="FILE", help='Cover a weather template or job; "weather" is the built-in one.')
    ] = None,
    units: Annotated[Units | None, typer.Option(help="The kind of voice to record.  [default: halfphone]")] = None,
    coverage: Annotated[
        float | None, typer.Option(metavar="PERCENT", min=1, max=100, help="Of the units in running text.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write the script here.")
    ] = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Write the shortest script to read aloud for a new voice.

    Example: booktts voice script --lang ro -o script.txt
    """
    if template and (texts or units):
        raise UsageError("A template's script covers its own words. Give --template without --from and --units.")
    if output and output.resolve() in [path.resolve() for path in texts or [Path(template or "")]]:
        raise UsageError(f"{output} is the text to choose from. Write the script to another file.")
    from booktts import atomic
    from booktts.jobs import voice_text
    from booktts.voicebank import coverage as covering
    from booktts.voicebank import plots

    figure = plot and plots.new_figure(plot)
    if template:
        sentences = voice_text.from_template(template, lang)
    else:
        sentences = voice_text.from_files(texts, lang) if texts else voice_text.our_own(lang)
    if not sentences:
        raise BookTTSError(f'booktts has no sentences of its own in the language "{lang}". Give a text with --from.')
    kind = "word" if template else str(units or "halfphone")
    picks = covering.shortest_script(sentences, kind, coverage or _TARGETS[kind])
    syllables = covering.frequency(sentences, "syllable")
    lines = "".join(f"{pick.sentence.text}\n" for pick in picks)
    if output:
        atomic.make_folder(output.parent)
        atomic.write_bytes(output, lines.encode())
    if plot:
        plots.draw_script(figure, picks, syllables)
        plots.save(figure, plot)
    report = {
        "units": kind,
        "minutes": round(picks[-1].minutes, 2),
        "percent": round(picks[-1].percent, 2),
        "sentences": [
            {"text": one.text, "minutes": round(minutes, 2), "percent": round(percent, 2)}
            for one, minutes, percent in picks
        ],
        "syllables": [
            {"syllable": syllable, "count": count, "percent": round(percent, 2)}
            for (syllable, count), percent in zip(syllables.most_common(), covering.curve(syllables), strict=True)
        ],
    }
    if as_json:
        show_json(report)
    elif output:
        show(f"{output}: {_summary(report)}")
    else:
        show(lines.rstrip())
        print(_summary(report), file=sys.stderr)


def inspect(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A unit voice's name or file.")],
    texts: Texts = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Show what a voice covers, what it lacks, and what to record next.

    Example: booktts voice inspect en-john --plot john.png
    """
    from booktts.jobs import voice_text
    from booktts.voicebank import catalogue, contents, plots, storage

    figure = plot and plots.new_figure(plot)
    name, path, header = catalogue.find(name)
    corpus = storage.load(path).corpus
    text = voice_text.from_files(texts, header.language) if texts else voice_text.our_own(header.language)
    fields = "language units licence credit source speaker gender age dialect style".split()
    about = {"name": name, "path": str(path), "bytes": path.stat().st_size}
    about |= {field: getattr(header, field) for field in fields}
    report = contents.survey(header, corpus, text)
    if plot:
        plots.draw_voice(figure, corpus, report, text)
        plots.save(figure, plot)
    if as_json:
        show_json(about | report)
        return
    about["speech"] = f"{report['minutes']:.1f} minutes"
    about["pitch"] = report["pitch"] and "{1:.0f} Hz (mostly {0:.0f} to {2:.0f})".format(*report["pitch"])
    show("\n".join(f"{field:<9} {value}" for field, value in about.items() if value))
    show("\nCoverage of running text" if text else "\nGive a text with --from to measure coverage.")
    for kind, found in report["coverage"].items():
        share = f"{found['percent']:6.1f} %" if text else ""
        show(f"  {_NAMES.get(kind, kind + 's'):<26}{share}{found['have']:>7} recorded")
        if found["missing"]:
            show(f"    {found['lacking']} missing, the commonest first: {', '.join(found['missing'][:15])}")
    if report["record_next"]:
        show("\n  ".join(["\nRecord next", *report["record_next"]]))


def _summary(report: dict[str, Any]) -> str:
    sentences, syllables, kind = report["sentences"], report["syllables"], report["units"]
    steps = [sentences[index] for index in sorted({(len(sentences) - 1) * part // 5 for part in range(1, 6)})]
    sizes = [size for size in _MILESTONES if size < len(syllables)] + [len(syllables)]
    return (
        f"{len(sentences)} sentences, about {report['minutes']:.1f} minutes, cover {report['percent']:.1f} % "
        f"of the {_NAMES.get(kind, kind + 's')} in running text.\n"
        "Coverage by minutes read: "
        + ", ".join(f"{one['minutes']:.1f}: {one['percent']:.1f} %" for one in steps)
        + "\n"
        "Syllable frequency: " + ", ".join(f"{one['syllable']} {one['count']}" for one in syllables[:10]) + "\n"
        "Coverage by the commonest syllables: "
        + ", ".join(f"{size}: {syllables[size - 1]['percent']:.1f} %" for size in sizes)
    )
