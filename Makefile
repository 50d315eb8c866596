# Each target installs what it needs into .venv first.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo demo-ro test lint bench voices

demo: .venv/installed
	$(BIN)/booktts make examples/lighthouse.txt -o out/lighthouse.m4b

demo-ro: .venv/installed
	$(BIN)/booktts make examples/farul.txt -o out/farul.m4b

test: .venv/installed-test
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports
	$(BIN)/python .ci/reference.py --check

bench: .venv/installed-bench
	$(BIN)/python -m compileall -q booktts
	$(BIN)/python benchmarks/speed.py $(BENCH)

# KOKORO_VOICES is the folder voices/ of the npm package kokoro-js.
voices: .venv/installed
	$(BIN)/python training/romanian_voices.py "$(KOKORO_VOICES)"
	$(BIN)/booktts voice distil hibari:heart --lang en --name en-heart -o voices/en-heart.voice
	$(BIN)/booktts voice distil piper:en_US-ljspeech-medium --lang en --name en-ljspeech -o voices/en-ljspeech.voice
	$(BIN)/booktts voice distil piper:en_US-john-medium --lang en --name en-john -o voices/en-john.voice

.venv/installed: pyproject.toml booktts/dsp/compiling.py $(wildcard booktts/*/*.[ch])
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-%: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
