"""A model's one-dimensional convolutions as two-dimensional ones of height 1.

They are most of its work, and onnxruntime has its fast kernels, on a blocked layout, only for images. Changing the
layout takes time too, so a signal stays an image from one convolution to the next.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from booktts.engines.neural.onnx_file import Attribute, Graph, Node, needed

_HEIGHT = "booktts/height"
_FIRST_OPSET = 13  # in which Squeeze takes its axes as an input


def make_planar(graph: Graph) -> None:
    """Rewrite the graph, which then computes the same except for rounding."""
    if graph.opsets[""] < _FIRST_OPSET:
        return
    rewriter = _Rewriter(graph)
    for node in graph.nodes:
        rewriter.add(node)
    graph.nodes = needed(rewriter.nodes, graph.outputs)


class _Rewriter:
    def __init__(self, graph: Graph) -> None:
        self.nodes: list[Node] = []
        self._graph = graph
        floats = ((name, one) for name, one in graph.constants.items() if one.dtype == np.float32)
        self._weights = {name: one.shape for name, one in floats if len(one.shape) == 3}
        self._channels: dict[str, int] = {}  # of the signals that are computed as images
        self._images: set[str] = set()
        graph.add_constant(_HEIGHT, np.array([2], np.int64))

    def add(self, node: Node) -> None:
        attributes = dict(node.attributes)
        kind, inputs, result = node.kind, node.inputs, node.outputs[0]
        if kind == "Conv" and inputs[1] in self._weights:
            for name, sizes in node.attributes.items():
                if isinstance(sizes, list):  # the kernel's shape, strides, dilations and pads
                    attributes[name] = [0, sizes[0], 0, sizes[1]] if name == "pads" else [1, *sizes]
            self._compute(node, [*map(self._image, inputs[:2]), *inputs[2:]], self._weights[inputs[1]][0], attributes)
        elif kind == "ConvTranspose" and inputs[1] in self._weights and attributes.get("group", 1) == 1:
            self.nodes += [node, Node("Unsqueeze", [result, _HEIGHT], [f"{result}/plain"])]
            self._channels[result] = self._weights[inputs[1]][1]
            self._copy(f"{result}/plain", _twin(result), self._channels[result])
            self._images.add(result)
        elif kind == "Add" and all(one in self._channels for one in inputs):
            self._compute(node, list(map(_twin, inputs)), max(self._channels[one] for one in inputs), attributes)
        elif kind == "LeakyRelu" and inputs[0] in self._channels:
            self._copy(_twin(inputs[0]), f"{result}/copy", self._channels[inputs[0]])
            self._compute(node, [f"{result}/copy"], self._channels[inputs[0]], attributes)
        else:
            self.nodes.append(node)

    def _compute(self, node: Node, inputs: Sequence[str], channels: int, attributes: Mapping[str, Attribute]) -> None:
        result = node.outputs[0]
        self.nodes.append(Node(node.kind, inputs, [_twin(result)], attributes))
        self.nodes.append(Node("Squeeze", [_twin(result), _HEIGHT], [result]))
        self._channels[result] = channels
        self._images.add(result)

    def _image(self, name: str) -> str:
        if name not in self._images:
            self.nodes.append(Node("Unsqueeze", [name, _HEIGHT], [_twin(name)]))
            self._images.add(name)
        return _twin(name)

    def _copy(self, source: str, result: str, channels: int) -> None:
        """A convolution that changes nothing. It gives the blocked layout, and an activation after it keeps that."""
        ones = self._graph.add_constant(f"{result}/ones", np.ones((channels, 1, 1, 1), np.float32))
        self.nodes.append(Node("Conv", [source, ones], [result], {"group": channels}))


def _twin(name: str) -> str:
    return f"{name}/planar"
