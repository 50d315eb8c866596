"""Whisper's published safetensors to CTranslate2's form. CTranslate2's own converter would need PyTorch."""

import json
import shutil
import struct
from pathlib import Path
from typing import Annotated, Any, TypedDict

import numpy as np
from ctranslate2.specs import WhisperSpec
from numpy.typing import NDArray

from booktts.core import records

_TYPES = {"F32": "<f4", "F16": "<f2"}
_Few = Annotated[int, lambda count: 0 < count < 1000]


class _Config(TypedDict):
    encoder_layers: _Few
    encoder_attention_heads: _Few
    decoder_layers: _Few
    decoder_attention_heads: _Few
    vocab_size: Annotated[int, lambda count: count < 10**6]


class _Weights:
    """A safetensors file: the length of a JSON table, the table, and the numbers."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            (length,) = struct.unpack("<Q", file.read(8).ljust(8))
            self._table = json.loads(file.read(min(length, 10**8)))
        self._numbers = np.memmap(path, np.uint8, "r", 8 + length)

    def __getitem__(self, name: str) -> NDArray[np.float32]:
        entry = self._table[f"model.{name}"]
        numbers = self._numbers[slice(*entry["data_offsets"])].view(_TYPES[entry["dtype"]])
        return np.array(numbers, np.float32).reshape(entry["shape"])

    def linear(self, layer: Any, *names: str) -> None:
        """Several projections of one input are stacked into one. Whisper's keys have no bias."""
        weights = [self[f"{name}.weight"] for name in names]
        biases = [
            np.zeros(len(weight), np.float32) if name.endswith("k_proj") else self[f"{name}.bias"]
            for name, weight in zip(names, weights, strict=True)
        ]
        layer.weight, layer.bias = np.concatenate(weights), np.concatenate(biases)

    def norm(self, layer: Any, name: str) -> None:
        layer.gamma, layer.beta = self[f"{name}.weight"], self[f"{name}.bias"]

    def attention(self, layer: Any, name: str, *groups: str) -> None:
        for projection, group in zip(layer.linear, [*(one.split() for one in groups), ["out"]], strict=True):
            self.linear(projection, *(f"{name}.{part}_proj" for part in group))
        self.norm(layer.layer_norm, f"{name}_layer_norm")


def convert(source: Path, folder: Path) -> None:
    """Write the model at `source` into `folder`."""
    config: Any = records.parsed(_Config, (source / "config.json").read_bytes())
    generation, tokenizer = (
        json.loads((source / f"{name}.json").read_bytes()) for name in ("generation_config", "tokenizer")
    )
    weights = _Weights(source / "model.safetensors")
    spec = WhisperSpec(
        *(config[f"{side}_{size}"] for side in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    )
    for side, stack in ("encoder", spec.encoder), ("decoder", spec.decoder):
        stack.position_encodings.encodings = weights[f"{side}.embed_positions.weight"]
        weights.norm(stack.layer_norm, f"{side}.layer_norm")
        for number, layer in enumerate(stack.layer):
            name = f"{side}.layers.{number}"
            weights.attention(layer.self_attention, f"{name}.self_attn", "q k v")
            if side == "decoder":
                weights.attention(layer.attention, f"{name}.encoder_attn", "q", "k v")
            weights.linear(layer.ffn.linear_0, f"{name}.fc1")
            weights.linear(layer.ffn.linear_1, f"{name}.fc2")
            weights.norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")
    weights.linear(spec.encoder.conv1, "encoder.conv1")
    weights.linear(spec.encoder.conv2, "encoder.conv2")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = weights["decoder.embed_tokens.weight"]

    tokens = {number: token for token, number in tokenizer["model"]["vocab"].items()}
    tokens |= {token["id"]: token["content"] for token in tokenizer["added_tokens"]}
    # Older tokenizers leave the time stamps out. They come last, 20 ms apart.
    stamps = [f"<|{step / 50:.2f}|>" for step in range(config["vocab_size"] - len(tokens))]
    spec.register_vocabulary([tokens[number] for number in range(len(tokens))] + stamps)
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())
    spec.config.alignment_heads = generation.get("alignment_heads", [])
    spec.validate()
    spec.optimize("int8")
    spec.save(str(folder))
    for name in "tokenizer.json", "preprocessor_config.json":
        shutil.copyfile(source / name, folder / name)
