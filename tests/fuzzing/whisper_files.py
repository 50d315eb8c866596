"""The published files of a tiny Whisper model, converted as for `check --listen`. This needs that extra."""

import functools
import json
import shutil

from fuzzing.mutations import with_odd_json
from fuzzing.target import Target

from booktts.checks import whisper
from booktts.core import home

WIDTH = 4
SIDES = ("encoder", "decoder")
SETTINGS = {
    "config": {f"{side}_{size}": 1 for side in SIDES for size in ("layers", "attention_heads")} | {"vocab_size": WIDTH},
    "generation_config": {"suppress_tokens": [1], "begin_suppress_tokens": [0], "lang_to_id": {"<|en|>": 2}},
    "tokenizer": {"model": {"vocab": {"a": 0, "b": 1}}, "added_tokens": [{"id": 2, "content": "<|en|>"}]},
    "preprocessor_config": {},
}


def table():
    """Every tensor has the same numbers."""
    parts = [f"{kind}_attn.{part}_proj" for kind in ("self", "encoder") for part in ("q", "k", "v", "out")]
    parts += ["fc1", "fc2", "self_attn_layer_norm", "encoder_attn_layer_norm", "final_layer_norm"]
    names = ["embed_positions", "embed_tokens", "layer_norm", "conv1", "conv2", *(f"layers.0.{one}" for one in parts)]
    tensors = {}
    for name in (f"model.{side}.{name}" for side in SIDES for name in names):
        for kind, axes in ("weight", 1 if "norm" in name else 3 if "conv" in name else 2), ("bias", 1):
            tensors[f"{name}.{kind}"] = {"dtype": "F32", "shape": [WIDTH] * axes, "data_offsets": [0, 4 * WIDTH**axes]}
    return json.dumps(tensors).encode()


def safetensors(listed):
    return len(listed).to_bytes(8, "little") + listed + b"\0\0\x80\x3f" * WIDTH**3


def convert(sound, path, chance):
    try:
        whisper._converted(path.parent)
    finally:
        shutil.rmtree(home.cache_folder() / "whisper", ignore_errors=True)
        path.write_bytes(sound)


def targets(folder):
    files = {f"{name}.json": json.dumps(values).encode() for name, values in SETTINGS.items()}
    for name, content in (files | {"model.safetensors": (weights := safetensors(table()))}).items():
        (folder / name).write_bytes(content)
    for name in "config.json", "generation_config.json", "tokenizer.json":
        yield Target(name, files[name], functools.partial(convert, files[name]), with_odd_json)
    use = functools.partial(convert, weights)
    yield Target("model.safetensors", weights, use, lambda _, chance: safetensors(with_odd_json(table(), chance)))
