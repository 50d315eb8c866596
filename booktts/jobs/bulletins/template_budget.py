"""A limit on a template's work. It is counted and not timed, so it is the same on every system and in any thread."""

from collections.abc import Callable
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer

_BUDGET = 10_000_000  # a character costs 1
_STEP, _ITEM = 50, 10  # the cost of an expression, and of each value in a list
_LONGEST_NUMBER = 1024  # bits
# These make as much as a number tells them to, so they pay beforehand.
_SIZED_BY_NUMBER = frozenset("batch center expandtabs indent lipsum ljust rjust round slice zfill".split())


class OverBudgetError(Exception):
    """The template has done all the work that it may."""


class Budgeted(ImmutableSandboxedEnvironment):
    """Every value that a template computes, prints or loops over is paid for by its size."""

    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, finalize: Callable[[object], object]) -> None:
        super().__init__(undefined=jinja2.StrictUndefined, finalize=finalize)
        self.filters.update(_paid=self._paid, _prepaid=self._prepaid)
        self.refill()

    def refill(self) -> None:
        self._left = _BUDGET

    def compiled(self, source: str) -> jinja2.Template:
        return self.from_string(_Metering().visit(self.parse(source)).set_environment(self))

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**" and isinstance(left, int) and isinstance(right, int):
            self._check_number((left.bit_length() - 1) * right)
        for repeated, times in ((left, right), (right, left)) if operator == "*" else ():
            if isinstance(repeated, str | list | tuple) and isinstance(times, int):
                self._pay(len(repeated) * max(times, 0))
        return super().call_binop(context, operator, left, right)

    @jinja2.pass_context  # or Jinja would work out constants as it compiles
    def _paid(self, _: Context, value: object) -> object:
        self._pay(_STEP)
        waiting = [value]
        while waiting:
            one = waiting.pop()
            if isinstance(one, str | range):
                self._pay(len(one))
            elif isinstance(one, int):
                self._check_number(one.bit_length())
            elif isinstance(one, list | tuple | dict):
                self._pay(_ITEM * len(one))
                waiting += one.values() if isinstance(one, dict) else one
        return value

    def _prepaid(self, value: object) -> object:
        self._pay(_STEP * abs(value) if isinstance(value, int) else 0)
        return value

    def _check_number(self, bits: int) -> None:
        if bits > _LONGEST_NUMBER:
            raise OverBudgetError

    def _pay(self, cost: int) -> None:
        self._left -= cost
        if self._left < 0:
            raise OverBudgetError


class _Metering(NodeTransformer):
    """Puts each expression through the filter that pays for it."""

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        if isinstance(node, nodes.Filter | nodes.Call):
            called = node if isinstance(node, nodes.Filter) else node.node
            if getattr(called, "name", getattr(called, "attr", "")) in _SIZED_BY_NUMBER:
                node.args = [_through("_prepaid", one) for one in node.args]
                for keyword in node.kwargs:
                    keyword.value = _through("_prepaid", keyword.value)
        super().generic_visit(node)
        if isinstance(node, nodes.CallBlock):  # it must hold a bare call
            node.call = node.call.node  # type: ignore[assignment]
        is_value = isinstance(node, nodes.Expr) and not isinstance(node, nodes.Slice | nodes.NSRef)
        return _through("_paid", node) if is_value and getattr(node, "ctx", "load") == "load" else node


def _through(name: str, node: nodes.Node) -> nodes.Filter:
    return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)
