"""A template that would not end is stopped, and any other says what plain Jinja would."""

from concurrent.futures import ThreadPoolExecutor

import jinja2
import pytest

from booktts.core.errors import BookTTSError
from booktts.jobs.bulletins.templates import Sandboxed

GROWING = "{%% set n = namespace(v=%s) %%}{%% for _ in range(99) %%}{%% set n.v = %s %%}{%% endfor %%}{{ n.v }}"


def template(folder, text):
    (folder / "t.j2").write_text(text, "utf-8")
    return Sandboxed(folder / "t.j2", lambda value: value)


@pytest.mark.parametrize(
    "text",
    [
        "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
        "{% set all = range(99999)|list %}{% for a in all %}{% for b in all|select %}{% endfor %}{% endfor %}",
        "{% for a in range(99999) %}" + "words " * 200 + "{% endfor %}",
        "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
        "{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(50) }}",
        "{% for a in [1] recursive %}{{ loop([1]) }}{% endfor %}",
        "{{ 9 ** (9 ** 9) }}",
        "{{ 9 ** 9 ** 9 ** 9 }}",
        '{{ "x" * 10**10 }}',
        "{{ 10**10 * [1] }}",
        '{{ "x"|center(width=10**10) }}',
        '{{ "x".ljust(10**10) }}',
        "{{ 1|round(10**10, 'ceil') }}",
        GROWING % ("'x'", "n.v ~ n.v"),
        GROWING % ("9", "n.v * n.v"),
        GROWING % ("[]", "[n.v, n.v]"),
    ],
    ids=lambda text: text[-60:],
)
def test_a_template_without_end_is_stopped_even_in_a_thread(tmp_path, text):
    error = r"t\.j2, line 2: the template computes far more .* Look for"
    with ThreadPoolExecutor() as threads, pytest.raises(BookTTSError, match=error):
        threads.submit(lambda: template(tmp_path, f"Hello\n{text}").paragraphs()).result()


def test_counting_changes_no_words_and_starts_anew_each_time(tmp_path):
    text = """{% macro box(a, b=2) %}{{ caller(a * b) }} {{ varargs|sum }}{% endmacro %}
        {% call(n) box(3, 4, 5) %}{{ n ** 2 }}{% endcall %} {% filter upper|center(9) %}a{% endfilter %}
        {% set said | title %}b c{% endset %} {{ said[2:] }} {% set x, y = 1, 2 %} {{ "%d" % 10**12 }} {{ 2 ** -1 }}
        {% for k, v in {"a": [x, y]}.items() if v %}{{ k ~ loop.index }}{% else %}no{% endfor %}
        {% for a in [[1], 2] recursive %}{{ loop(a) if a is iterable else a }}{% endfor %}
        {{ missing is defined }} {{ missing|default(1.26)|round(precision=1) }} {% with z = -x %}{{ z }}{% endwith %}
        {% for a in range(50000) %}{% if not a %}once{% endif %}{% endfor %}"""
    own, plain = template(tmp_path, text), " ".join(jinja2.Template(text).render().split())
    assert [own.paragraphs() for _ in range(3)] == [[plain]] * 3
