"""A model's one-dimensional convolutions as two-dimensional ones of height 1.

They are most of its work, and onnxruntime has its fast kernels, on a blocked layout, only for images. Changing the
layout takes time too, so a signal stays an image from one convolution to the next.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from onnx import GraphProto, ModelProto, NodeProto, TensorProto, helper, numpy_helper

_HEIGHT = "booktts/height"
_FIRST_OPSET = 13  # in which Squeeze takes its axes as an input


def make_planar(model: ModelProto) -> None:
    """Rewrite the model, which then computes the same but for rounding."""
    if any(not one.domain and one.version < _FIRST_OPSET for one in model.opset_import):
        return
    graph = model.graph
    rewriter = _Rewriter(graph)
    for node in graph.node:
        rewriter.add(node)
    used = {*_inputs(rewriter.nodes), *(one.name for one in graph.output)}
    graph.ClearField("node")
    graph.node.extend(node for node in rewriter.nodes if node.op_type != "Squeeze" or node.output[0] in used)


def _inputs(nodes: Iterable[NodeProto]) -> Iterator[str]:
    for node in nodes:
        yield from node.input
        for attribute in node.attribute:  # a loop's body may read any value outside it
            yield from _inputs(attribute.g.node)


class _Rewriter:
    def __init__(self, graph: GraphProto) -> None:
        self.nodes: list[NodeProto] = []
        self._graph = graph
        floats = (one for one in graph.initializer if one.data_type == TensorProto.FLOAT)
        self._weights = {one.name: tuple(one.dims) for one in floats if len(one.dims) == 3}
        self._channels: dict[str, int] = {}  # of the signals that are computed as images
        self._images: set[str] = set()
        graph.initializer.append(numpy_helper.from_array(np.array([2], np.int64), _HEIGHT))

    def add(self, node: NodeProto) -> None:
        attributes = {one.name: helper.get_attribute_value(one) for one in node.attribute}
        kind, inputs, result = node.op_type, node.input, node.output[0]
        if kind == "Conv" and inputs[1] in self._weights:
            for name in attributes.keys() & {"kernel_shape", "strides", "dilations"}:
                attributes[name] = [1, *attributes[name]]
            if "pads" in attributes:
                attributes["pads"] = [0, attributes["pads"][0], 0, attributes["pads"][1]]
            self._compute(node, [*map(self._image, inputs[:2]), *inputs[2:]], self._weights[inputs[1]][0], attributes)
        elif kind == "ConvTranspose" and inputs[1] in self._weights and attributes.get("group", 1) == 1:
            self.nodes.append(node)
            self._channels[result] = self._weights[inputs[1]][1]
            self.nodes.append(helper.make_node("Unsqueeze", [result, _HEIGHT], [f"{result}/plain"]))
            self._copy(f"{result}/plain", _twin(result), self._channels[result])
            self._images.add(result)
        elif kind == "Add" and all(one in self._channels for one in inputs):
            self._compute(node, list(map(_twin, inputs)), max(self._channels[one] for one in inputs), attributes)
        elif kind == "LeakyRelu" and inputs[0] in self._channels:
            self._copy(_twin(inputs[0]), f"{result}/copy", self._channels[inputs[0]])
            self._compute(node, [f"{result}/copy"], self._channels[inputs[0]], attributes)
        else:
            self.nodes.append(node)

    def _compute(self, node: NodeProto, inputs: Sequence[str], channels: int, attributes: dict[str, Any]) -> None:
        result = node.output[0]
        self.nodes.append(helper.make_node(node.op_type, inputs, [_twin(result)], **attributes))
        self.nodes.append(helper.make_node("Squeeze", [_twin(result), _HEIGHT], [result]))
        self._channels[result] = channels
        self._images.add(result)

    def _image(self, name: str) -> str:
        if name not in self._images:
            self.nodes.append(helper.make_node("Unsqueeze", [name, _HEIGHT], [_twin(name)]))
            self._images.add(name)
        return _twin(name)

    def _copy(self, source: str, result: str, channels: int) -> None:
        """A convolution that changes nothing. It gives the blocked layout, and an activation after it keeps that."""
        ones = numpy_helper.from_array(np.ones((channels, 1, 1, 1), np.float32), f"{result}/ones")
        self._graph.initializer.append(ones)
        self.nodes.append(helper.make_node("Conv", [source, ones.name], [result], group=channels))


def _twin(name: str) -> str:
    return f"{name}/planar"
