from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fuzzing.mutations import mutated

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests" / "fixtures"


class Target(NamedTuple):
    """A kind of file: a sound sample of it, and what the product does with one."""

    name: str  # its path in the scratch folder
    sample: str | bytes | dict | Callable  # a function, if it is slow to make
    use: Callable  # takes the path and a random.Random
    mutate: Callable = mutated
    share: float = 1  # of the rounds; less for a slow one
    label: str = ""  # names it and its seeds, if its path is a hash that differs from run to run
