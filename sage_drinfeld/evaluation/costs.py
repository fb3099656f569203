"""
Choosing how to find the Frobenius polynomial of a module of rank ``r``, over a field of degree
``n``. No choice can change a result.
"""

from functools import lru_cache

from ..arithmetic.thresholds import STEP_COST, Costs, companion_plan, conjugation_plan


@lru_cache(256)
def stride(costs: Costs, q: int, n: int, r: int, batch: int) -> int | None:
    """
    Return the best number of baby steps, or ``None`` if single steps cost less.

    There are ``batch`` modules of rank ``r``, over a field of degree ``n`` over ``GF(q)``.
    """
    entry = batch * (costs.sum + costs.prepare + costs.term * r)
    norm = batch * (costs.product + costs.prepare) if q > 2 else 0

    def single(count: int) -> float:
        if costs.prepare:
            return count * (
                entry * r + batch * (costs.product + r * costs.prepare) + costs.call + norm
            )
        # Schoolbook products skip zeros: those of z, and a whole column if that is gamma.
        return count * (entry * (r - 1 / 2) + batch * costs.sum + norm)

    def conjugations(power: int, calls: int, rows: int) -> float:
        return conjugation_plan(costs, q, power, calls * rows * batch, calls)[1] if calls else 0

    def cost(s: int) -> float:
        count, j = divmod(n, s)
        baby = companion_plan(costs, s, r, batch)[1] + conjugations(1, s + j, r + 2)
        giant = count * (entry * r * r + costs.call + STEP_COST) + conjugations(
            s, 2 * count - 2, r * r // 2 + 1
        )
        powers = min(s / r, 2 * r * (s / r) ** 0.5) * costs.product
        evaluation = count * (powers + batch * r * r * (costs.sum + s / r * costs.term))
        fixed = 12 * (costs.call + STEP_COST)
        return baby + single(j) + giant + evaluation + (s + count) * norm + fixed

    single_steps = single(n) + conjugations(1, n, r + 1)
    if single_steps < 40 * (costs.call + STEP_COST):
        return None
    # Balancing s^2 against r^2 n / s puts the best stride within a small factor of this one.
    scale = (r * r * n) ** (1 / 3)
    even = {n // max(1, round(n / (scale * c))) for c in (1, 1.3, 1.6, 2, 2.5, 3.2, 4, 5)}
    best = min(
        even | {s - s % 2**k for s in even for k in range(1, (s // (3 * r)).bit_length())}, key=cost
    )
    return best if best < n and 1.15 * cost(best) < single_steps else None


def prefers_reciprocal(n: int, r: int) -> bool:
    """
    Tell whether the rank is so far above ``n`` that ``reciprocal.py`` is faster.

    It uses a matrix of size ``n`` over a ring ``r/n`` times as large, and not one of size ``r``.
    """
    return (r // n + 1) * n**2 < 2 * r**2 and n < r
