"""What ONNX Runtime does for hibari: products of whole numbers, and decoders that are not like ours."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from booktts.dsp.kernel import Floats
from booktts.dsp.quantised import Matrix, Product
from booktts.engines.neural.onnx_file import Graph, Node, needed


def product_by(matrix: Matrix) -> Product:
    """It uses the instructions that newer processors have for this, such as VNNI, AMX and Arm's dot products."""
    graph = Graph()
    inputs = graph.add_input("levels", "uint8", ["rows", len(matrix)]), graph.add_constant("matrix", matrix)
    graph.nodes.append(Node("MatMulInteger", inputs, ["sums"]))
    graph.add_output("sums", "int32")
    session = _session(graph)
    return lambda levels: session.run(["sums"], {"levels": levels})[0]


class MakersDecoder:
    """The decoder cut out of the maker's graph as it is, for a voice whose decoder has more parts than ours."""

    def __init__(self, whole: Graph) -> None:
        graph = _decoder_in(whole)
        self._inputs, self._session = list(graph.inputs), _session(graph)

    def __call__(self, text: Floats, symbols: NDArray[np.intp], pitch: Floats, energy: Floats) -> Floats:
        feed = dict(zip(self._inputs, (text[symbols].T[None], pitch[None], energy[None]), strict=True))
        spectra: Floats = self._session.run(None, feed)[0].reshape(len(pitch), -1)
        return spectra


def _decoder_in(whole: Graph) -> Graph:
    """Its inputs are text features [1, channels, frames], then pitch and energy [1, frames]."""
    makers = {name: node for node in whole.nodes for name in node.outputs}
    text = next(node for node in whole.nodes if "m.dec_in.weight" in node.inputs).inputs[0]
    while makers[text].kind in ("Concat", "Add"):
        text = makers[text].inputs[0]
    pitch = makers[makers["f0"].inputs[0]]  # and its twin picks the energy from the same pair of tracks
    twin = next(node for node in whole.nodes if node.inputs[:1] == pitch.inputs[:1] and node is not pitch)
    given = text, "f0", next(node for node in whole.nodes if twin.outputs[0] in node.inputs).outputs[0]
    spectra = ["lh", "theta", "ln", "lr", "phi"]
    graph = Graph(needed(whole.nodes, spectra, given), whole.constants, opsets=whole.opsets, rest=whole.rest)
    graph.nodes.append(Node("Concat", spectra, ["booktts/joined"], {"axis": 1}))
    graph.nodes.append(Node("Transpose", ["booktts/joined"], ["booktts/spectra"], {"perm": [0, 2, 1]}))
    graph.add_output("booktts/spectra")
    for name in given:
        graph.add_input(name, "float32")
    return graph


def _session(graph: Graph) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    options.log_severity_level = 4
    options.enable_mem_pattern = False  # no two sentences have one length
    return onnxruntime.InferenceSession(graph.encoded(), options, providers=["CPUExecutionProvider"])
