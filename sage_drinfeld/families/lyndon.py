r"""
Lyndon words in lexicographic order: counting them, finding one by its position, and listing them.

A *Lyndon word* is one that precedes all its other rotations. Its *position* is the number of Lyndon
words of its length that precede it.

Let `u` be a prefix of a Lyndon word. Call *escape* a proper prefix of `u`, followed by a letter
greater than the next letter of `u`. A Lyndon word begins with something greater than `u` exactly
if, written round a circle, it is a chain of escapes. Let `a_i` escapes have length `i`. Then the
number `s_d` of such circles of length `d`, with a marked start, is

.. MATH::

    s_d = d \, a_d + \sum_{i<d} a_i \, s_{d-i}.

Möbius inversion then counts those Lyndon words. So the word at any position can be found by
bisection, and a worker can list its own range of words without the earlier ones.

EXAMPLES::

    sage: from sage_drinfeld.families.lyndon import Words, position_of, word_count
    sage: word_count(2r, 4r), position_of(2r, [0r, 0r, 1r, 1r])
    (3, 1)
    sage: Words(2r, 4r, 1r).take(2r).T.tolist()
    [[0, 0, 1, 1], [0, 1, 1, 1]]
"""

from bisect import bisect_right
from functools import lru_cache
from operator import mul

import numpy as np

from ..arithmetic.arrays import Digits, digit_type
from ..support.compiled import load

kernel = load("families._lyndon")


def word_count(q: int, n: int) -> int:
    """Return the number of Lyndon words of length ``n`` over ``range(q)``."""
    return _primitive([q**d for d in range(n + 1)])


def position_of(q: int, word: list[int]) -> int:
    """Return the number of Lyndon words of its length that precede this one."""
    return word_count(q, len(word)) - 1 - _greater(q, len(word), tuple(word))


def word_at(q: int, n: int, position: int) -> list[int]:
    """Return the Lyndon word of length ``n`` over ``range(q)`` that has this position."""
    later = word_count(q, n) - 1 - position
    # Long words begin with a long run of zeros, which is found at once.
    word = [0] * bisect_right(range(1, n), later, key=lambda k: _greater(q, n, (0,) * k))
    period = 1
    for k in range(len(word), n):
        # A letter below the one a period back would make some rotation smaller.
        least = low = word[k - period] if k else 0
        high = q - 1
        while low < high:
            middle = (low + high) // 2
            if _greater(q, n, (*word, middle)) <= later:
                high = middle
            else:
                low = middle + 1
        word.append(low)
        period = k + 1 if low > least else period
    return word


class Words:
    """The Lyndon words of length ``n`` over ``range(q)``, from some position on."""

    def __init__(self, q: int, n: int, position: int) -> None:
        self._q, self._word = q, word_at(q, n, position)

    def take(self, count: int) -> Digits:
        """Return the next ``count`` words, in an array indexed by the letter and then the word."""
        following = kernel.following if kernel and self._q <= 2**32 else _following
        words, self._word = following(self._word, self._q - 1, count)
        return words


def _following(word: list[int], last_letter: int, count: int) -> tuple[Digits, list[int]]:
    """Return ``count`` words from ``word`` on, and the next, by Duval's method."""
    n, words = len(word), []
    for _ in range(count):
        words.append(word)
        while word:
            word = (word * (n // len(word) + 1))[:n]
            while word and word[-1] == last_letter:
                word.pop()
            if word:
                word[-1] += 1
            if len(word) == n:
                break
    return np.array(words, digit_type(last_letter + 1)).T, word


# The words of one run share long prefixes.
@lru_cache(4096)
def _greater(q: int, n: int, prefix: tuple[int, ...]) -> int:
    """Return the number of Lyndon words that begin with something greater than the prefix."""
    escapes = [q - 1 - letter for letter in prefix] + [0] * (n - len(prefix))
    circles = [0]
    for d in range(1, n + 1):
        circles.append(d * escapes[d - 1] + sum(map(mul, escapes, reversed(circles))))
    return _primitive(circles)


def _primitive(circles: list[int]) -> int:
    """
    Count the circular words of length ``n`` that no rotation fixes, by Möbius inversion.

    ``circles[d]`` counts those of length ``d`` with a marked start, for each ``d`` up to ``n``.
    """
    n = len(circles) - 1
    exact: dict[int, int] = {}  # by their least period
    for d in range(1, n + 1):
        if n % d == 0:
            exact[d] = circles[d] - sum(count for t, count in exact.items() if d % t == 0)
    return exact[n] // n
