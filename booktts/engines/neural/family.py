"""What must be known of a kind of model to open one."""

from typing import NamedTuple


class Family(NamedTuple):
    name: str
    rounding: str  # the type of the node that gives each symbol its frames
    inputs: tuple[str, ...]
    planar: bool = False  # its convolutions run faster as two-dimensional ones
